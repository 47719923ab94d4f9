// Exports of well-known tools. Their column names state no units, axes or time scale, but their documents do.
import type { GpsTime } from "../../earth/time.ts";
import { type CalendarTime, gpsTimeOf, isCalendarTime } from "../calendar.ts";
import { bareName } from "../csv_cells.ts";
import { countedTime, fromUtc, TIME_COLUMNS } from "../time_stamps.ts";
import type { ImuFormat } from "./format.ts";

/** A time stamp in UTC that is spread over several columns. */
export interface SplitStamp {
  readonly indices: readonly number[];
  time(parts: readonly number[]): GpsTime | undefined;
}

/** What a header implies. It holds only where neither the file nor the configuration says otherwise. */
export interface Layout {
  readonly name: string;
  readonly defaults: ImuFormat;
  readonly splitStamp?: SplitStamp;
  /** The rate of a counter that serves as the time. */
  readonly ticksPerS?: number;
}

/** ROS (REP 103 and 145) and Xsens agree on these. EuRoC leaves the axes open, but most of its writers follow ROS. */
const SI_Z_UP: ImuFormat = { axes: "forward-left-up", accelerometerUnit: "m/s^2", gyroUnit: "rad/s" };
const XSENS_UTC = ["year", "month", "day", "hour", "minute", "second", "nano"].map((part) => `utc${part}`);

function xsensTime([year, month, day, hour, minute, second, nano]: readonly number[]): GpsTime | undefined {
  const date: CalendarTime = [year, month, day, hour, minute, second + nano / 1e9];
  return isCalendarTime(...date) && year < 2200 ? fromUtc(gpsTimeOf(...date), second === 60) : undefined;
}

function layoutOf(names: readonly string[]): Layout | undefined {
  const find = (pattern: string): number => names.findIndex((name) => new RegExp(`^(?:${pattern})$`).test(name));
  const all = (patterns: readonly string[]): number[] | undefined => {
    const indices = patterns.map(find);
    return indices.includes(-1) ? undefined : indices;
  };
  // A configuration counts columns from 1.
  const axes = (stem: string): number[] | undefined =>
    all([..."xyz"].map((axis) => stem.replace("?", axis)))?.map((i) => i + 1);

  const ros = { gyro: axes(".*angularvelocity?"), accelerometer: axes(".*linearacceleration?") };
  const stamp = find(".*headerstamp"), parts = all([".*stampsecs?", ".*stamp(?:nsecs?|nanosec)"]);
  if (ros.gyro && ros.accelerometer && (stamp >= 0 || parts)) {
    // `rostopic echo -p` writes nanoseconds; PlotJuggler writes the same stamp in seconds.
    const timeUnit = !parts && names[stamp].startsWith("field") ? "ns" : "s";
    return {
      name: "a ROS sensor_msgs/Imu export",
      defaults: { ...SI_Z_UP, timeScale: "unix", timeUnit, columns: { ...ros, time: (parts?.[0] ?? stamp) + 1 } },
      splitStamp: parts && { indices: parts, time: ([seconds, nano]) => countedTime(seconds + nano / 1e9, "unix") },
    };
  }
  const euroc = { gyro: axes("wrss?(?:rad.*)"), accelerometer: axes("arss?(?:ms.*)") };
  if (euroc.gyro && euroc.accelerometer) {
    return { name: "a EuRoC imu0/data.csv", defaults: { ...SI_Z_UP, timeScale: "unix", columns: euroc } };
  }
  const xsens = { gyro: axes("gyr?"), accelerometer: axes("acc?") };
  const utc = all(XSENS_UTC), counter = find("sampletimefine");
  if (!xsens.gyro || !xsens.accelerometer || (!utc && counter < 0)) return undefined;
  return {
    name: "an Xsens MT Manager export",
    defaults: { ...SI_Z_UP, columns: { ...xsens, time: (counter < 0 ? utc![0] : counter) + 1 } },
    splitStamp: utc && { indices: utc, time: xsensTime },
    ticksPerS: 1e4,
  };
}

/** The layout that a header is in, if it is a known one. */
export function recogniseLayout(header: readonly string[]): Layout | undefined {
  const names = header.map(bareName), layout = layoutOf(names);
  if (!layout) return undefined;
  // A column of times that the user has added is better than the layout's own, if it says as much about its scale.
  const { timeScale, timeUnit: _, columns, ...sensors } = layout.defaults;
  const isAdded = TIME_COLUMNS.some(([pattern, scale]) =>
    (scale || !timeScale) && names.some((name) => pattern.test(name))
  );
  return isAdded ? { name: layout.name, defaults: { ...sensors, columns: { ...columns, time: undefined } } } : layout;
}

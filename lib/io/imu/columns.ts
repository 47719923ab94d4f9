// Which column of an IMU file is which, and what its name says about it.
import { InputError } from "../../check/errors.ts";
import { suggest } from "../../check/suggest.ts";
import { bareName } from "../csv_cells.ts";
import { TIME_COLUMNS, WEEK_COLUMN } from "../time_stamps.ts";
import { excerpt } from "../text.ts";
import type { ColumnReference, ImuFormat } from "./format.ts";

/** A column that is used. */
export interface Column {
  readonly index: number;
  /** For messages. */
  readonly name: string;
  /** The unit in its name, as lower-case letters and digits; empty if there is none. */
  readonly unit: string;
}

export interface Columns {
  readonly time: Column;
  readonly week?: Column;
  readonly accelerometer: readonly Column[];
  readonly gyro: readonly Column[];
  /** The time scale that the names state. */
  readonly timeScale?: ImuFormat["timeScale"];
  /** Whether the sensor columns have navfault's own names, which stand for forward-right-down axes. */
  readonly hasOwnNames: boolean;
}

const ACCELEROMETER =
  "f|a|acc|accl|accel|accelerometer|(?:linear)?acceleration|specificforce|(?:d|delta)v(?:el|elocity)?";
const GYRO = "w|g|gyr|gyro|gyroscope|omega|rate|angular(?:rate|velocity)|(?:d|delta)(?:th|theta|ang|angle)";
const UNIT = "(|m?g|m(?:p|per)?s.*|rad.*|deg.*|dp[sh]|raw|lsb|counts?)";
const OWN_NAME = /^(f|w|dv|dtheta)[xyz]/;

function axisPatterns(stems: string): RegExp[] {
  return [..."xyz"].map((axis) => new RegExp(`^(?:imu)?(?:(?:${stems})${axis}|${axis}(?:${stems}))${UNIT}$`));
}

const SENSORS = { accelerometer: axisPatterns(ACCELEROMETER), gyro: axisPatterns(GYRO) };

/** How many cells name a sensor column, to tell the header from a title and to find its delimiter. */
export function countSensorNames(cells: readonly string[], wanted: ImuFormat["columns"] = {}): number {
  const given = [...wanted.accelerometer ?? [], ...wanted.gyro ?? []].map((name) => bareName(String(name)));
  const patterns = [...SENSORS.accelerometer, ...SENSORS.gyro];
  const isSensor = (name: string) => /[a-z]/.test(name) && (given.includes(name) || patterns.some((p) => p.test(name)));
  return cells.map(bareName).filter(isSensor).length;
}

/** Finds the columns in a header, which is empty for a file without one. */
export function findColumns(header: readonly string[], wanted: ImuFormat["columns"] = {}): Columns {
  const bare = header.map(bareName);
  const names = header.map((name) => name.trim());

  function at(index: number, patterns: readonly RegExp[]): Column {
    const known = patterns.map((pattern) => pattern.exec(bare[index] ?? "")?.[1]).find((unit) => unit !== undefined);
    const bracketed = /[[(]([^[(]*)[\])]$/.exec(names[index] ?? "")?.[1] ?? "";
    return { index, name: names[index] || `column ${index + 1}`, unit: known ?? bareName(bracketed) };
  }

  function only(what: string, matches: (index: number) => boolean): number | undefined {
    const [first, second] = [...bare.keys()].filter(matches);
    if (second === undefined) return first;
    throw new InputError(
      `both ${excerpt(names[first])} and ${excerpt(names[second])} could be ${what}; choose by number with "columns"`,
    );
  }

  function find(what: string, patterns: readonly RegExp[], reference?: ColumnReference): Column | undefined {
    if (typeof reference === "number") return at(reference - 1, patterns);
    if (reference === undefined) {
      const index = only(what, (i) => patterns.some((pattern) => pattern.test(bare[i])));
      return index === undefined ? undefined : at(index, patterns);
    }
    const index = only(what, (i) => names[i].toLowerCase() === reference.trim().toLowerCase());
    if (index === undefined) {
      throw new InputError(`there is no column ${excerpt(reference)}; ${suggest(reference, names)}`);
    }
    return at(index, patterns);
  }

  function missing(what: string, example: string): never {
    const among = names.length === 0 ? "" : ` among ${names.slice(0, 20).map(excerpt).join(", ")}`;
    throw new InputError(`found no column for ${what}${among}; name it like ${example}, or set "columns"`);
  }

  const sensor = (kind: keyof typeof SENSORS, example: string): Column[] =>
    [..."xyz"].map((axis, i) => {
      const what = `the ${kind}'s ${axis} axis`;
      const patterns = wanted[kind] ? SENSORS[kind] : [SENSORS[kind][i]];
      return find(what, patterns, wanted[kind]?.[i]) ?? missing(what, example.replace("?", axis));
    });
  const [accelerometer, gyro] = [sensor("accelerometer", "f?_mps2"), sensor("gyro", "w?_radps")];
  const week = find("the GPS week", [WEEK_COLUMN], wanted.week);
  const timePatterns = TIME_COLUMNS.map(([pattern]) => pattern);
  const best = wanted.time === undefined
    ? timePatterns.filter((p) => bare.some((name) => p.test(name))).slice(0, 1)
    : [];
  const time = find("the time", best.length > 0 ? best : timePatterns, wanted.time) ?? missing("the time", "tow_s");
  const named = TIME_COLUMNS.find(([pattern]) => pattern.test(bare[time.index] ?? ""))?.[1];

  const used = [time, ...week ? [week] : [], ...accelerometer, ...gyro];
  const twice = used.find((column, i) => used.findIndex(({ index }) => index === column.index) < i);
  if (twice) throw new InputError(`${excerpt(twice.name)} is used for two things; check "columns"`);
  return {
    time,
    week,
    accelerometer,
    gyro,
    timeScale: week && (named === undefined || named === "gps") ? "gps-week" : named,
    hasOwnNames: [...accelerometer, ...gyro].every(({ index }) => OWN_NAME.test(bare[index] ?? "")),
  };
}

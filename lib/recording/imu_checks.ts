// What gravity and the clocks say about how an IMU file was read.
import { InputError } from "../check/errors.ts";
import { STANDARD_GRAVITY_MPS2 as G } from "../earth/wgs84.ts";
import type { ImuLog } from "../ins/imu_log.ts";
import { SECONDS_PER_WEEK } from "../earth/time.ts";
import { quantile } from "../numeric/quantile.ts";
import { dot, norm, RADIANS_PER_DEGREE, type Vector3 } from "../numeric/vector3.ts";

const WINDOW_S = 1;
const MOST_WINDOWS = 200;
/** No common gyro measures more than 2000°/s, and nothing that navigates keeps up a quarter of that. */
const FASTEST_RADPS = 9;

/** The starts of short stretches spread over the log. */
function windows({ series: { timeS }, endS }: ImuLog): number[] {
  const spanS = endS - timeS[0], count = Math.max(1, Math.min(MOST_WINDOWS, Math.floor(spanS / WINDOW_S)));
  return Array.from({ length: count }, (_, i) => timeS[0] + i * spanS / count);
}

function checkGravity(forces: readonly Vector3[], stepS: number): void {
  const size = quantile(forces.map(norm), 0.5);
  const near = (expected: number): boolean => Math.abs(Math.log(size / expected)) < 0.2;
  if (size > 0.7 * G && size < 1.6 * G) return;
  const causes: [number, string][] = [
    [1, 'the values look like g; set imu.accelerometerUnit to "g"'],
    [1000, 'the values look like mg; set imu.accelerometerUnit to "mg"'],
    [
      G * stepS,
      'the values look like increments; set imu.accelerometerUnit to "m/s" and imu.gyroUnit to "rad" or "deg"',
    ],
    [G / stepS, 'the values look like rates, not increments; set imu.accelerometerUnit to "m/s^2"'],
    [G * G, 'the values look like m/s², not g; set imu.accelerometerUnit to "m/s^2"'],
    [G / 0.3048, "the values look like ft/s²; convert them to m/s²"],
  ];
  const likely = causes.filter(([expected]) => near(expected)).map(([, cause]) => cause).join(", or ") ||
    (size < G / 3
      ? "gravity looks removed; navfault needs the raw specific force"
      : "check imu.accelerometerUnit and imu.columns");
  throw new InputError(`the specific force is about ${+size.toPrecision(3)} m/s² where gravity gives 9.8: ${likely}`);
}

function checkGyros(log: ImuLog, starts: readonly number[]): void {
  const turnRadps = quantile(starts.map((fromS) => log.agitation(fromS, fromS + WINDOW_S).turnRadps), 0.9);
  // Held still in space by the right gyros, the specific force points one way all through a short stretch.
  const steadiness = (gyroScale: number): number =>
    quantile(starts.map((fromS) => norm(log.meanForce(fromS, fromS + 2 * WINDOW_S, gyroScale)) / G), 0.1);
  if (turnRadps < FASTEST_RADPS && !(steadiness(1) < 0.8 * steadiness(RADIANS_PER_DEGREE))) return;
  throw new InputError(
    `the gyros read ${+turnRadps.toPrecision(3)} rad/s, which the accelerometers do not bear out: the values look ` +
      'like degrees; set imu.gyroUnit to "deg/s"',
  );
}

function describeAxes(forces: readonly Vector3[]): string[] {
  const typical = [0, 1, 2].map((axis) => quantile(forces.map((force) => force[axis]), 0.5)) as unknown as Vector3;
  if (dot(typical, [0, 0, -1]) > Math.SQRT1_2 * norm(typical)) return [];
  const axis = typical.map(Math.abs).indexOf(Math.max(...typical.map(Math.abs))), reading = typical[axis];
  const likely = axis === 2
    ? "axes look forward-left-up (or right-forward-up)"
    : `${"xy"[axis]} looks to point ${reading > 0 ? "up" : "down"}`;
  return [
    `${"xyz"[axis]} reads ${reading > 0 ? "+" : ""}${
      reading.toFixed(1)
    } m/s² where a level forward-right-down IMU has ` +
    `z = -9.8: ${likely}; unless it is mounted so, set imu.axes, or the attitude and the lever arm will be wrong`,
  ];
}

/** Refuses units that cannot be right, and returns warnings about the axes. */
export function checkReadings(log: ImuLog): string[] {
  const { timeS } = log.series, starts = windows(log);
  const forces = starts.map((fromS) => log.meanForce(fromS, fromS + WINDOW_S / 4, 0));
  checkGravity(forces, (log.endS - timeS[0]) / (timeS.length - 1));
  checkGyros(log, starts);
  return describeAxes(forces);
}

function likelyOffset(offsetS: number, leapS: number): string {
  const weeks = Math.round(offsetS / SECONDS_PER_WEEK), hours = Math.round(offsetS / 1800) / 2;
  if (weeks !== 0 && Math.abs(offsetS - weeks * SECONDS_PER_WEEK) < 3600) {
    return `its week looks wrong by ${weeks}; set imu.timeOffsetS to ${-weeks * SECONDS_PER_WEEK}`;
  }
  if (hours !== 0 && Math.abs(hours) <= 14 && Math.abs(offsetS - 3600 * hours) < 300) {
    return `it looks stamped in local time; set imu.timeOffsetS to ${-3600 * hours}`;
  }
  if (Math.abs(offsetS + leapS) < 3) return `it looks stamped in UTC; set imu.timeOffsetS to ${leapS}`;
  return "check that the files belong together, and imu.timeScale, imu.timeUnit and imu.timeOffsetS";
}

function spoken(seconds: number): string {
  const [size, unit] = seconds < 600 ? [1, "s"] : seconds < 2 * 86400 ? [3600, "h"] : [86400, "days"];
  return `${(seconds / size).toFixed(1)} ${unit}`;
}

/** Refuses a log that misses the observations, which run from 0 to `durationS`, and warns of one that is displaced. */
export function checkTimeSpans(log: ImuLog, durationS: number, leapS: number): string[] {
  const fromS = log.series.timeS[0], { endS } = log;
  const starts = `the IMU data start ${spoken(Math.abs(fromS))} ${fromS < 0 ? "before" : "after"} the observations`;
  if (endS <= 0 || fromS >= durationS) {
    throw new InputError(`${starts} and do not overlap them: ${likelyOffset(fromS, leapS)}`);
  }
  const lateS = endS - durationS;
  if (leapS > 6 && Math.abs(fromS + leapS) < 3 && Math.abs(lateS + leapS) < 3) {
    return [`${starts} and end as much earlier: ${likelyOffset(fromS, leapS)}`];
  }
  const missedS = Math.max(0, fromS) + Math.max(0, -lateS);
  return missedS > 5
    ? [`the IMU data miss ${spoken(missedS)} of the observations, which were processed without them`]
    : [];
}

// What gravity and the clocks say about how an IMU file was read.
import { InputError } from "../check/errors.ts";
import { STANDARD_GRAVITY_MPS2 as G } from "../earth/wgs84.ts";
import type { ImuLog } from "../ins/imu_log.ts";
import type { Span } from "../ins/imu_series.ts";
import { SECONDS_PER_WEEK } from "../earth/time.ts";
import { quantile } from "../numeric/quantile.ts";
import { dot, norm, RADIANS_PER_DEGREE, type Vector3 } from "../numeric/vector3.ts";

const WINDOW_S = 1;
const MOST_WINDOWS = 200;
/** No common gyro measures more than 2000°/s, and nothing that navigates keeps up a quarter of that. */
const FASTEST_RADPS = 9;

/** What the IMU sensed in a short stretch. */
interface Window {
  readonly force: Vector3;
  readonly turnRadps: number;
  /** The mean specific force in g once the gyros' turns are taken out, reading the gyros as stated and as degrees. */
  readonly steadiness: { readonly stated: number; readonly degrees: number };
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
    [
      G / stepS,
      'the values look like rates, not increments; set imu.accelerometerUnit to "m/s^2" and imu.gyroUnit to "rad/s" or "deg/s"',
    ],
    [G * G, 'the values look like m/s², not g; set imu.accelerometerUnit to "m/s^2"'],
    [G / 0.3048, "the values look like ft/s²; convert them to m/s²"],
  ];
  const likely = causes.filter(([expected]) => near(expected)).map(([, cause]) => cause).join(", or ") ||
    (size < G / 3
      ? "gravity looks removed; navfault needs the raw specific force"
      : "check imu.accelerometerUnit and imu.columns");
  throw new InputError(`the specific force is about ${+size.toPrecision(3)} m/s² where gravity gives 9.8: ${likely}`);
}

function checkGyros(windows: readonly Window[], areIncrements: boolean): void {
  const turnRadps = quantile(windows.map((window) => window.turnRadps), 0.9);
  // If the gyros are read correctly, taking out their turns leaves a specific force that keeps its direction.
  const steadiness = (reading: keyof Window["steadiness"]): number =>
    quantile(windows.map((window) => window.steadiness[reading]), 0.1);
  if (turnRadps < FASTEST_RADPS && !(steadiness("stated") < 0.8 * steadiness("degrees"))) return;
  const likely = areIncrements
    ? 'degrees or like rates; set imu.gyroUnit to "deg" for increments, or to "rad/s" or "deg/s" for rates'
    : 'degrees; set imu.gyroUnit to "deg/s"';
  throw new InputError(
    `the gyros read ${+turnRadps.toPrecision(
      3,
    )} rad/s, which the accelerometers do not bear out: the values look like ${likely}`,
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

/** Holds the readings against gravity, in short stretches spread evenly over all that has been read. */
export class ReadingCheck {
  #windows: Window[] = [];
  #strideS = 0;
  #nextS = 0;

  constructor(readonly log: ImuLog, readonly gyroIncrements: boolean) {}

  /** Looks at the log's newest block, and refuses units that cannot be right. */
  update(): void {
    const { log } = this, spanS = log.endS - log.startS;
    if (this.#windows.length === 0) {
      this.#strideS = spanS / Math.max(1, Math.min(MOST_WINDOWS, Math.floor(spanS / WINDOW_S)));
      this.#nextS = log.startS;
    }
    for (
      ;
      this.#windows.length === 0 || this.#nextS < log.endS - WINDOW_S / 2;
      this.#nextS += Math.max(this.#strideS, WINDOW_S)
    ) {
      if (this.#windows.length === 2 * MOST_WINDOWS) {
        this.#windows = this.#windows.filter((_, i) => i % 2 === 0);
        this.#strideS *= 2;
      }
      this.#windows.push(this.#window(this.#nextS));
    }
    checkGravity(this.#windows.map(({ force }) => force), spanS / (log.from(log.startS).timeS.length - 1));
    checkGyros(this.#windows, this.gyroIncrements);
  }

  /** A warning if the axes look wrong. */
  finish(): string[] {
    return describeAxes(this.#windows.map(({ force }) => force));
  }

  #window(fromS: number): Window {
    const { log } = this,
      held = (gyroScale: number): number => norm(log.meanForce(fromS, fromS + 2 * WINDOW_S, gyroScale)) / G;
    return {
      force: log.meanForce(fromS, fromS + WINDOW_S / 4, 0),
      turnRadps: log.agitation(fromS, fromS + WINDOW_S).turnRadps,
      steadiness: { stated: held(1), degrees: held(RADIANS_PER_DEGREE) },
    };
  }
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
export function checkTimeSpans({ fromS, toS }: Span, durationS: number, leapS: number): string[] {
  const starts = `the IMU data start ${spoken(Math.abs(fromS))} ${fromS < 0 ? "before" : "after"} the observations`;
  if (toS <= 0 || fromS >= durationS) {
    throw new InputError(`${starts} and do not overlap them: ${likelyOffset(fromS, leapS)}`);
  }
  const lateS = toS - durationS;
  if (leapS > 6 && Math.abs(fromS + leapS) < 3 && Math.abs(lateS + leapS) < 3) {
    return [`${starts} and end as much earlier: ${likelyOffset(fromS, leapS)}`];
  }
  const missedS = Math.max(0, fromS) + Math.max(0, -lateS);
  return missedS > 5
    ? [`the IMU data miss ${spoken(missedS)} of the observations, which were processed without them`]
    : [];
}

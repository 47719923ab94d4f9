// Whether an IMU file tells of the same motion as the satellites, and if not, how it would have to be read to do so.
// A filter cannot say: with mirrored axes or shifted stamps it keeps a fair position and a wrong attitude.
import { SPEED_OF_LIGHT_MPS, STANDARD_GRAVITY_MPS2 } from "../earth/wgs84.ts";
import { type ForceHistory, ForceIntegral } from "../ins/force_integral.ts";
import type { ImuLog } from "../ins/imu_log.ts";
import { median } from "../numeric/quantile.ts";
import { add, cross, dot, norm, RADIANS_PER_DEGREE, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { ProcessedEpoch } from "./epoch.ts";

/** A stretch is this many steps of about a second: enough for a turn, too few for the gyros' biases to tell. */
const STEPS = 8;
const STEP_S = { shortest: 0.9, longest: 2.1 };
/** The liveliest are kept. */
const MOST_STRETCHES = 100;
const FEWEST_STRETCHES = 5;
/** Below this, changes of acceleration are the velocity's noise. */
const LIVELY_MPS2 = 0.2;
const SHIFT_S = { step: 0.1, largest: 120 };
/** Without Doppler a filter's velocity lags by up to this much, which would pass for a shift. */
const LAG_S = 4;
/**
 * Limits on the share of the motion that one way of reading the file leaves unexplained. Below `sound`, no other way is
 * tried. Another way is suggested only below `likely`. Noise in the velocity cannot take the share much past 1, so above
 * `foreign` the IMU senses motion that did not take place.
 */
const MISFIT = { sound: 0.1, likely: 0.35, foreign: 1.3 };

/** How far before and after an epoch the IMU's samples must be in memory. */
export const MOTION_REACH_S = SHIFT_S.largest + STEPS * STEP_S.longest + 5;

interface Reading {
  readonly gyroScale: number;
  readonly isMirrored: boolean;
  /** Added to the IMU's stamps. */
  readonly shiftS: number;
}

const STATED: Reading = { gyroScale: 1, isMirrored: false, shiftS: 0 };
const MISREADINGS: readonly [Partial<Reading>, string][] = [
  [{ gyroScale: -1 }, "gyros' signs are reversed; a rate must be positive clockwise, looking along its axis"],
  [{ isMirrored: true }, "accelerometers' signs are reversed; at rest an axis that points up must read +9.8"],
  [
    { gyroScale: -1, isMirrored: true },
    "axes are mirrored: two are swapped or one is reversed; check imu.columns and imu.axes",
  ],
  [{ gyroScale: 1 / RADIANS_PER_DEGREE }, "gyros are in radians, not degrees; check imu.gyroUnit"],
];

const OTHER_SCALES = new Set(MISREADINGS.flatMap(([{ gyroScale }]) => gyroScale ?? []));

function shiftedReadings(beyondS: number, leapS: number): [Partial<Reading>, string][] {
  const steps = SHIFT_S.largest / SHIFT_S.step;
  return Array.from({ length: 2 * steps + 1 }, (_, i) => +((i - steps) * SHIFT_S.step).toFixed(1))
    .filter((shiftS) => Math.abs(shiftS) > beyondS)
    .map((shiftS) => [
      { shiftS },
      Math.abs(shiftS - leapS) < 0.5
        ? `stamps are in UTC; add ${leapS} to imu.timeOffsetS`
        : `stamps are about ${Math.abs(shiftS)} s ${shiftS > 0 ? "early" : "late"}; add ${shiftS} to imu.timeOffsetS`,
    ]);
}

interface Stretch {
  readonly timesS: readonly number[];
  readonly swings: readonly Vector3[];
  readonly energy: number;
  /** What the IMU sensed, for each scale of the gyros. At scale 1 it is long enough for every time shift. */
  readonly sensed: ReadonlyMap<number, ForceHistory>;
}

/**
 * How the specific force swings about its mean from step to step, given its integral at `timesS`. The third axis is
 * along that mean, so two sensors of one motion differ only by a turn about it.
 */
function swingsOf(integrals: readonly Vector3[], timesS: readonly number[]): Vector3[] {
  const force = (from: number, to: number): Vector3 =>
    scale(subtract(integrals[to], integrals[from]), 1 / (timesS[to] - timesS[from]));
  const unit = (vector: Vector3): Vector3 => scale(vector, 1 / norm(vector));
  const mean = force(0, STEPS), z = unit(mean);
  const x = unit(cross(z, Math.abs(z[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0])), y = cross(z, x);
  return Array.from({ length: STEPS }, (_, k) => {
    const swing = subtract(force(k, k + 1), mean);
    return [dot(swing, x), dot(swing, y), dot(swing, z)];
  });
}

/** The sum of squared differences at the best turn about the third axis. */
function mismatch(seen: readonly Vector3[], sensed: readonly Vector3[], isMirrored: boolean): number {
  let squares = 0, along = 0, across = 0;
  seen.forEach(([a, b, c], k) => {
    const x = sensed[k][0], y = isMirrored ? -sensed[k][1] : sensed[k][1];
    squares += a * a + b * b + x * x + y * y + (c - sensed[k][2]) ** 2;
    along += a * x + b * y, across += a * y - b * x;
  });
  return squares - 2 * Math.hypot(along, across);
}

export class MotionCheck {
  #stretches: Stretch[] = [];
  #timesS: number[] = [];
  #integrals: Vector3[] = [];
  readonly #running: ForceIntegral;

  constructor(readonly log: ImuLog) {
    this.#running = new ForceIntegral(log, 1);
  }

  /** The Dopplers' own velocity is better than the filter's, which leans on the IMU that is to be checked. */
  add({ elapsedS, solution, used }: ProcessedEpoch, dopplerVelocityMps?: Vector3): void {
    if (!solution?.velocityMps || used.length === 0) return;
    const timeS = elapsedS - solution.clockM / SPEED_OF_LIGHT_MPS, stepS = timeS - (this.#timesS.at(-1) ?? -Infinity);
    if (stepS < STEP_S.shortest) return;
    if (stepS > STEP_S.longest) this.#timesS = [], this.#integrals = [];
    const timesS = this.#timesS, integrals = this.#integrals;
    timesS.push(timeS);
    integrals.push(add(dopplerVelocityMps ?? solution.velocityMps, [0, 0, STANDARD_GRAVITY_MPS2 * timeS]));
    if (timesS.length <= STEPS) return;
    const swings = swingsOf(integrals, timesS), energy = swings.reduce((sum, swing) => sum + dot(swing, swing), 0);
    this.#timesS = timesS.slice(-1), this.#integrals = integrals.slice(-1);
    if (energy < Math.max(STEPS * LIVELY_MPS2 ** 2, this.#stretches[MOST_STRETCHES - 1]?.energy ?? 0)) return;
    // The log will have moved on by the end, so each stretch keeps what it needs of it.
    const [fromS, toS] = [timesS[0], timeS];
    const sensed = new Map([[1, this.#running.over(fromS - SHIFT_S.largest, toS + SHIFT_S.largest)]]);
    for (const gyroScale of OTHER_SCALES) {
      sensed.set(gyroScale, new ForceIntegral(this.log, gyroScale).over(fromS, toS));
    }
    this.#stretches = [...this.#stretches, { timesS, swings, energy, sensed }].sort((a, b) => b.energy - a.energy)
      .slice(0, MOST_STRETCHES);
  }

  #covered(shiftS: number): Stretch[] {
    return this.#stretches.filter(({ timesS, sensed }) =>
      sensed.get(1)!.covers(timesS[0] - shiftS, timesS[STEPS] - shiftS)
    );
  }

  /**
   * The median share of a stretch's motion that a reading leaves unexplained. NaN on fewer than `fewest` stretches, and
   * as soon as it is clear that the median is above `toBeat`.
   */
  #misfit({ gyroScale, isMirrored, shiftS }: Reading, fewest: number, toBeat: number = Infinity): number {
    const covered = this.#covered(shiftS), shares: number[] = [];
    if (covered.length < fewest) return NaN;
    let above = 0;
    for (const { timesS, swings, energy, sensed } of covered) {
      const history = sensed.get(gyroScale)!, integrals = timesS.map((timeS) => history.at(timeS - shiftS));
      const share = mismatch(swings, swingsOf(integrals, timesS), isMirrored) / energy;
      if (share > toBeat && ++above > covered.length / 2) return NaN;
      shares.push(share);
    }
    return median(shares);
  }

  /** A warning if the file, read as stated, does not fit the motion. GPS time is `leapS` ahead of UTC. */
  finish(hasDoppler: boolean, leapS: number): string[] {
    const fewest = Math.max(FEWEST_STRETCHES, this.#covered(0).length / 2), stated = this.#misfit(STATED, fewest);
    if (!(stated > MISFIT.sound)) return [];
    let least = Math.min(MISFIT.likely, stated / 2);
    let cause = hasDoppler && stated > MISFIT.foreign ? "gyros' axes are not the accelerometers'" : undefined;
    for (const [change, words] of [...MISREADINGS, ...shiftedReadings(hasDoppler ? 0 : LAG_S, leapS)]) {
      const misfit = this.#misfit({ ...STATED, ...change }, fewest, least);
      if (misfit < least) least = misfit, cause = words;
    }
    if (!cause) return [];
    return [
      `the IMU does not follow the motion that the satellites show, so do not trust the attitude; most likely the ${cause}`,
    ];
  }
}

// The integral of the specific force in axes that the gyros hold still. Its changes are what a velocity should show.
import { lastAtOrBefore } from "../numeric/sorted.ts";
import { add, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { compose, fromRotationVector, type Quaternion, turned } from "./attitude.ts";
import { type ImuLog, LONGEST_GAP_S } from "./imu_log.ts";
import type { Span } from "./imu_series.ts";

const STEP_S = 0.1;

/** The integral over a stretch. It no longer needs the log. */
export interface ForceHistory {
  /** Whether the IMU recorded all through a part of the stretch. */
  covers(fromS: number, toS: number): boolean;
  at(timeS: number): Vector3;
}

function historyOf(timesS: Float64Array, sums: Float64Array, longGaps: readonly Span[]): ForceHistory {
  const sum = (k: number): Vector3 => [sums[3 * k], sums[3 * k + 1], sums[3 * k + 2]];
  return {
    covers: (fromS, toS) =>
      fromS >= timesS[0] && toS <= timesS[timesS.length - 1] + STEP_S && timesS.length > 1 &&
      !longGaps.some((gap) => gap.toS > fromS && gap.fromS <= toS),
    at(timeS) {
      const k = Math.min(lastAtOrBefore(timesS, timeS), timesS.length - 2);
      return add(sum(k), scale(subtract(sum(k + 1), sum(k)), (timeS - timesS[k]) / (timesS[k + 1] - timesS[k])));
    },
  };
}

/** Integrates a log whose gyros are multiplied by `gyroScale`. Where stretches overlap, it does the work once. */
export class ForceIntegral {
  #timesS: number[] = [];
  #sums: Vector3[] = [];
  #turn: Quaternion = [1, 0, 0, 0];
  #sum: Vector3 = [0, 0, 0];
  #nowS = -Infinity;

  constructor(readonly log: ImuLog, readonly gyroScale: number) {}

  /** The part of a stretch that the log holds. Each stretch must start after the one before it. */
  over(fromS: number, toS: number): ForceHistory {
    const { log } = this, firstS = log.from(fromS).timeS[0];
    if (this.#nowS < firstS) [this.#timesS, this.#sums, this.#nowS] = [[firstS], [this.#sum], firstS];
    const first = lastAtOrBefore(this.#timesS, fromS);
    this.#timesS.splice(0, first);
    this.#sums.splice(0, first);
    const { timeS, increments: d } = log.from(this.#nowS);
    for (let k = 0, at = 0; timeS[k] === this.#nowS && k + 1 < timeS.length && timeS[k] < toS + STEP_S; k++, at += 6) {
      this.#sum = add(this.#sum, turned(this.#turn, [d[at + 3], d[at + 4], d[at + 5]]));
      this.#turn = compose(this.#turn, fromRotationVector(scale([d[at], d[at + 1], d[at + 2]], this.gyroScale)));
      this.#nowS = timeS[k + 1];
      if (this.#nowS - this.#timesS[this.#timesS.length - 1] < STEP_S) continue;
      this.#timesS.push(this.#nowS);
      this.#sums.push(this.#sum);
    }
    const longGaps = log.gapsIn(fromS, toS).filter((gap) => gap.toS - gap.fromS > LONGEST_GAP_S);
    return historyOf(Float64Array.from(this.#timesS), Float64Array.from(this.#sums.flat()), longGaps);
  }
}

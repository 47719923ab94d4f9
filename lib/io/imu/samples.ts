// From the rows of an IMU file to consecutive increments.
import { InputError } from "../../check/errors.ts";
import type { ImuSeries } from "../../ins/imu_series.ts";
import { LIMITS } from "../limits.ts";
import type { Warn } from "../text.ts";

/** A stretch without rows, in seconds from the first row. */
export interface ImuGap {
  readonly fromS: number;
  readonly toS: number;
}

const CHANNELS = 6;
/** In usual steps. Rates survive a few lost rows; of increments, every lost row is lost motion. */
const GAP_STEPS = { rates: 4, increments: 1.75 };
const STEPS_FOR_MEDIAN = 10_001;
/** Rows may be this many places out of order, or this many may be further out. */
const DISORDER = 100;

/** Grows in place, so that hours of rows are never held twice. */
function growable(perRow: number): Float64Array<ArrayBuffer> {
  return new Float64Array(new ArrayBuffer(0, { maxByteLength: 8 * perRow * LIMITS.imuSamples }));
}

function usualStepS(timeS: Float64Array): number {
  const stride = Math.ceil((timeS.length - 1) / STEPS_FOR_MEDIAN);
  const steps = Float64Array.from(
    { length: Math.floor((timeS.length - 1) / stride) },
    (_, i) => timeS[i * stride + 1] - timeS[i * stride],
  );
  return steps.sort()[(steps.length - 1) >> 1];
}

/** Rows of a time and six values: the gyro's, then the accelerometer's. */
export class SampleTable {
  count = 0;
  readonly #timeS = growable(1);
  readonly #values = growable(CHANNELS);
  #backwardSteps = 0;

  add(timeS: number, values: Float64Array): void {
    const row = this.count++;
    if (row === LIMITS.imuSamples) {
      throw new InputError(`the file holds more than the limit of ${LIMITS.imuSamples} rows; split it by time`);
    }
    if (row === this.#timeS.length) {
      const capacity = Math.min(row + 65536, LIMITS.imuSamples);
      this.#timeS.buffer.resize(8 * capacity);
      this.#values.buffer.resize(8 * CHANNELS * capacity);
    }
    if (row > 0 && timeS < this.#timeS[row - 1]) this.#backwardSteps++;
    this.#timeS[row] = timeS;
    for (let c = 0; c < CHANNELS; c++) this.#values[CHANNELS * row + c] = values[c];
  }

  /** Turns the rows into increments, in place. `startS` is the earliest time, from which the series counts. */
  toSeries(isIncrement: readonly boolean[], warn: Warn): { startS: number; series: ImuSeries; gaps: ImuGap[] } {
    if (this.#backwardSteps > 0) this.#sort(warn);
    this.#dropRepeats(warn);
    if (this.count < 2) throw new InputError("the table has fewer than two rows with different times");
    const timeS = this.#timeS.subarray(0, this.count);
    const startS = timeS[0];
    if (startS !== 0) timeS.forEach((time, row) => timeS[row] = time - startS);
    if (isIncrement.some((increment, c) => increment && this.#values[c] !== 0)) {
      warn("the first row's increments have no start time, so that row only starts the clock");
    }
    const gaps = integrate(timeS, this.#values, isIncrement);
    return { startS, series: { timeS, increments: this.#values.subarray(0, CHANNELS * (this.count - 1)) }, gaps };
  }

  #sort(warn: Warn): void {
    const timeS = this.#timeS.slice(0, this.count), values = this.#values.slice(0, CHANNELS * this.count);
    const order = Uint32Array.from(timeS.keys()).sort((a, b) => timeS[a] - timeS[b] || a - b);
    let leaps = 0, last = order[0];
    order.forEach((from, row) => {
      this.#timeS[row] = timeS[from];
      this.#values.set(values.subarray(CHANNELS * from, CHANNELS * (from + 1)), CHANNELS * row);
      if (timeS[from] === timeS[last]) return;
      if (Math.abs(from - last) > DISORDER) leaps++;
      last = from;
    });
    // Sorting would shuffle two recordings into one.
    if (leaps > DISORDER) {
      throw new InputError("the time runs over the same span more than once; keep one recording, sorted by time");
    }
    warn(`the time steps back at ${this.#backwardSteps} of ${this.count} rows; the rows were sorted by time`);
  }

  #dropRepeats(warn: Warn): void {
    const timeS = this.#timeS, values = this.#values;
    let kept = 0, differing = 0;
    for (let row = 0; row < this.count; row++) {
      const from = CHANNELS * row;
      if (kept > 0 && timeS[row] === timeS[kept - 1]) {
        const earlier = values.subarray(CHANNELS * (kept - 1), CHANNELS * kept);
        if (earlier.some((value, c) => value !== values[from + c])) differing++;
      } else if (kept++ < row) {
        timeS[kept - 1] = timeS[row];
        values.copyWithin(CHANNELS * (kept - 1), from, from + CHANNELS);
      }
    }
    if (differing > 1 && differing > this.count / 10) {
      throw new InputError(
        `${differing} of ${this.count} rows share their time with a row of other values; the time stamps have too few ` +
          "digits, as happens when a spreadsheet rounds them",
      );
    }
    if (kept < this.count) warn(`${this.count - kept} of ${this.count} rows repeat an earlier time and were skipped`);
    this.count = kept;
  }
}

/** Overwrites row k with the increments from row k to row k + 1, and returns the gaps. */
function integrate(timeS: Float64Array, values: Float64Array, isIncrement: readonly boolean[]): ImuGap[] {
  const usualS = usualStepS(timeS);
  const gapS = usualS * (isIncrement.includes(true) ? GAP_STEPS.increments : GAP_STEPS.rates);
  const velocity = (at: number) => Math.hypot(values[at + 3], values[at + 4], values[at + 5]);
  const gaps: ImuGap[] = [];
  // Over how long the increments of the row in hand were summed.
  let spanS = usualS;
  for (let k = 0; k + 1 < timeS.length; k++) {
    const stepS = timeS[k + 1] - timeS[k];
    const at = CHANNELS * k, next = at + CHANNELS;
    // A logger that was merely late has summed gravity over the whole step, and has lost nothing.
    const isGap = stepS > gapS &&
      !(isIncrement[3] && k > 0 && velocity(next) > velocity(at) / spanS * (stepS + usualS) / 2);
    if (stepS > LIMITS.imuGapS) {
      throw new InputError(
        `the time leaps by ${Math.round(stepS)} s after the ${
          k + 1
        } earliest of ${timeS.length} rows; remove the rows ` +
          "with wrong time stamps, or split the file there",
      );
    }
    if (isGap) gaps.push({ fromS: timeS[k], toS: timeS[k + 1] });
    for (let c = 0; c < CHANNELS; c++) {
      const [before, after] = [values[at + c], values[next + c]];
      if (!isIncrement[c]) values[at + c] = (before + after) / 2 * stepS;
      else if (!isGap) values[at + c] = after;
      else values[at + c] = after + (stepS - usualS) * ((k > 0 ? before / spanS : after / usualS) + after / usualS) / 2;
    }
    spanS = isGap ? usualS : stepS;
  }
  return gaps;
}

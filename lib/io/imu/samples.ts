// From the rows of an IMU file to consecutive increments, a block at a time.
import { InputError } from "../../check/errors.ts";
import { type GpsTime, secondsBetween } from "../../earth/time.ts";
import type { ImuBlock, Span } from "../../ins/imu_series.ts";
import { LIMITS } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { ROW, RowWindow, type SensorKinds } from "./row_window.ts";

/** In usual steps. Rates survive a few lost rows; of increments, every lost row is lost motion. */
const GAP_STEPS = { rates: 4, increments: 1.75 };

/** Once a file has outgrown the window, one part in this many is held back for rows that come late. */
const HELD_SHARE = 16;

export interface SampleOptions {
  /** An instant within three days of the recording, such as the first GNSS epoch. Times count from it. */
  readonly near?: GpsTime;
  /** A file of up to this many rows is sorted whole. */
  readonly windowRows?: number;
}

/** Takes rows of a time and six values, the gyro's and then the accelerometer's, in SI units and body axes. */
export class Samples {
  /** The time from which the blocks count: `near`, or else that of the first row. */
  origin: GpsTime | undefined;
  /** Those that are ready, for the caller to take away. */
  readonly blocks: ImuBlock[] = [];
  readonly #window: RowWindow;
  /** Over how long the increments of the window's first row were summed. */
  #spanS: number | undefined;
  #firstS: number | undefined;
  #gapCount = 0;
  #longestGap: Span = { fromS: 0, toS: 0 };

  constructor(readonly reading: Reading, readonly kinds: SensorKinds, readonly options: SampleOptions) {
    this.origin = options.near;
    this.#window = new RowWindow(reading, kinds);
  }

  add(time: GpsTime, values: ArrayLike<number>, line: number = this.reading.line): void {
    const window = this.#window, { windowRows = LIMITS.imuSortedRows } = this.options, held = windowRows / HELD_SHARE;
    window.add(secondsBetween(this.origin ??= time, time), values, line);
    if (window.count < (window.hasMoved ? 2 * held : windowRows)) return;
    window.tidy(this.options.near && 0);
    if (window.count > held) this.#release(window.count - held);
  }

  /** Releases the last block, and warns of what was mended. */
  finish(): void {
    const window = this.#window;
    window.tidy(this.options.near && 0);
    window.report();
    if (window.count >= 2) this.#release(window.count - 1);
    if (this.#firstS === undefined) throw new InputError("the table has fewer than two rows with different times");
    if (this.#gapCount === 0) return;
    const { fromS, toS } = this.#longestGap;
    const longest = `${+(toS - fromS).toFixed(3)} s from ${+(fromS - this.#firstS).toFixed(3)} s after the first row`;
    this.reading.warn(
      this.#gapCount === 1
        ? `a gap of ${longest} was bridged by interpolation`
        : `${this.#gapCount} gaps were bridged by interpolation; the longest is ${longest}`,
    );
  }

  /** Integrates the first `steps` steps of the window. */
  #release(steps: number): void {
    const window = this.#window,
      { rows, usualStepS } = window,
      { gyroIncrements, accelerometerIncrements } = this.kinds;
    if (this.#firstS === undefined) this.#begin();
    const timeS = Float64Array.from({ length: steps + 1 }, (_, k) => window.timeS(k));
    const increments = new Float64Array(6 * steps), gaps: Span[] = [];
    for (let k = 0; k < steps; k++) {
      const stepS = timeS[k + 1] - timeS[k], isGap = this.#isGap(k, stepS), spanS = this.#spanS;
      if (isGap) gaps.push(this.#noteGap({ fromS: timeS[k], toS: timeS[k + 1] }, k));
      for (let c = 0; c < 6; c++) {
        const before = rows[ROW.width * k + 1 + c], after = rows[ROW.width * (k + 1) + 1 + c];
        if (!(c < 3 ? gyroIncrements : accelerometerIncrements)) increments[6 * k + c] = (before + after) / 2 * stepS;
        else if (!isGap) increments[6 * k + c] = after;
        else {
          const lostRate = ((spanS === undefined ? after / usualStepS : before / spanS) + after / usualStepS) / 2;
          increments[6 * k + c] = after + (stepS - usualStepS) * lostRate;
        }
      }
      this.#spanS = isGap ? usualStepS : stepS;
    }
    this.blocks.push({ series: { timeS, increments }, gaps });
    window.moveTo(steps);
  }

  #begin(): void {
    const window = this.#window, { gyroIncrements, accelerometerIncrements } = this.kinds;
    this.#firstS = window.timeS(0);
    if (
      (gyroIncrements && window.size(0, ROW.gyro)) || (accelerometerIncrements && window.size(0, ROW.accelerometer))
    ) {
      this.reading.warn("the first row's increments have no start time, so that row only starts the clock");
    }
  }

  #isGap(k: number, stepS: number): boolean {
    const window = this.#window, { usualStepS } = window, { gyroIncrements, accelerometerIncrements } = this.kinds;
    if (stepS > LIMITS.imuGapS) return true;
    if (stepS <= usualStepS * GAP_STEPS[gyroIncrements || accelerometerIncrements ? "increments" : "rates"]) {
      return false;
    }
    if (!accelerometerIncrements || this.#spanS === undefined) return true;
    // A logger that was merely late has summed gravity over the whole step, and has lost nothing.
    const forceMps2 = window.size(k, ROW.accelerometer) / this.#spanS;
    return window.size(k + 1, ROW.accelerometer) <= forceMps2 * (stepS + usualStepS) / 2;
  }

  #noteGap(gap: Span, k: number): Span {
    const lengthS = gap.toS - gap.fromS;
    if (lengthS > LIMITS.imuGapS) {
      throw new InputError(
        `the time leaps by ${Math.round(lengthS)} s after line ${
          this.#window.rows[ROW.width * k + ROW.line]
        }; remove ` +
          "the rows with wrong time stamps, or split the file there",
      );
    }
    this.#gapCount++;
    if (lengthS > this.#longestGap.toS - this.#longestGap.fromS) this.#longestGap = gap;
    return gap;
  }
}

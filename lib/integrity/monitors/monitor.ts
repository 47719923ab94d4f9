import type { Adjustment } from "../../dia/adjustment.ts";
import type { KalmanEpoch, Label } from "../../dia/model.ts";
import type { Rows } from "../../numeric/matrix.ts";

/** One measurement update of a filter whose first three states are east, north and up, in metres. */
export interface MonitorEpoch {
  readonly timeS: number;
  readonly model: Required<KalmanEpoch>;
  /** The same as `adjust(model)`. */
  readonly fit: Adjustment;
  /** The transition matrix from the previous epoch, rectangular if states come or go. Sub-filters need it. */
  readonly Phi?: Rows;
  /** The measurements and predicted states that the filter leaves out of this update. They are still tested. */
  readonly excluded?: readonly Label[];
}

/** What a monitor makes of one epoch. It raises an alarm when `statistic` is above `threshold`. */
export interface MonitorReading {
  readonly statistic: number;
  /** Above zero. */
  readonly threshold: number;
  /** What it would blame for an alarm, if it can tell. */
  readonly suspects?: readonly Label[];
}

/**
 * Watches a filter for faults. Get a built-in one from `monitor`, or write your own.
 *
 * @example
 * ```ts
 * import { globalTest, type Monitor } from "navfault";
 *
 * const fading: Monitor = {
 *   name: "fading mean of χ²",
 *   start() {
 *     let mean = 1;
 *     return ({ fit }) => {
 *       const test = globalTest(fit);
 *       if (!test.testable) return null;
 *       mean += (test.statistic / test.dof - mean) / 20;
 *       return { statistic: mean, threshold: 1.5 };
 *     };
 *   },
 * };
 * ```
 */
export interface Monitor {
  readonly name: string;
  /** Begins a run, with no memory of others. Call the result for each epoch in turn; null means nothing to test. */
  start(): (epoch: MonitorEpoch) => MonitorReading | null;
}

// Every built-in monitor is a set of χ² tests on signals that are linear in the innovations.
import type { Adjustment } from "../../dia/adjustment.ts";
import type { Label } from "../../dia/model.ts";
import { thresholdsFor } from "../../dia/risk.ts";
import { type Matrix, row, zeros } from "../../numeric/matrix.ts";
import type { Batch } from "./batch.ts";
import type { MonitorReading } from "./monitor.ts";

/** One test of one epoch. */
export interface SignalTest {
  /** A column for each run, standard normal when nothing is at fault. The statistic is its sum of squares. */
  readonly signals: Matrix;
  readonly suspect?: Label;
}

/** Takes the epochs of a batch of runs in turn. */
export type Tester = (batch: Batch) => SignalTest[];

/** The critical value of each test. They share `alpha` equally, so that it bounds the false alarms of all together. */
export function criticalValues(tests: readonly SignalTest[], alpha: number): number[] {
  if (tests.length === 0) return [];
  const thresholds = thresholdsFor({ alpha: alpha / tests.length, power: (1 + alpha) / 2 });
  return tests.map(({ signals }) => thresholds(signals.rows).critical);
}

/** The sum of squares of the first column. */
function firstRunSquares({ rows, cols, data }: Matrix): number {
  let sum = 0;
  for (let i = 0; i < rows; i++) sum += data[i * cols] ** 2;
  return sum;
}

/** Statistics closer than this share are one test under two names, and the first name is kept. */
const TIE = 1e-9;

/** The reading of a single run: its test that stands highest against its threshold. */
export function leadingReading(tests: readonly SignalTest[], alpha: number): MonitorReading | null {
  let leader: MonitorReading | null = null;
  for (const [i, threshold] of criticalValues(tests, alpha).entries()) {
    const { signals, suspect } = tests[i];
    const statistic = firstRunSquares(signals);
    if (leader && statistic / threshold <= (1 + TIE) * leader.statistic / leader.threshold) continue;
    leader = suspect === undefined ? { statistic, threshold } : { statistic, threshold, suspects: [suspect] };
  }
  return leader;
}

/** The matrix that turns a fit's measurement errors into its misclosure. For a Kalman epoch it is L⁻¹, where L Lᵀ = S. */
export function whitening({ space: { directions, sensitivities }, measurementCount: m }: Adjustment): Matrix {
  const out = zeros(directions.cols, m);
  for (let i = 0; i < m; i++) row(directions, i).forEach((value, k) => out.data[k * m + i] = value * sensitivities[i]);
  return out;
}

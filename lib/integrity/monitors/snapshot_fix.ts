// One epoch's measurements adjusted without the filter's prediction.
import { InputError } from "../../check/errors.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import { adjustLinear } from "../../dia/linear_form.ts";
import type { Label } from "../../dia/model.ts";
import { Subspace } from "../../dia/subspace.ts";
import { testSpace } from "../../dia/test_space.ts";
import { cholesky, solveLower } from "../../numeric/cholesky.ts";
import { type Matrix, multiply, submatrix, transpose } from "../../numeric/matrix.ts";
import type { Snapshot } from "./batch.ts";
import { whitening } from "./chi_square_tests.ts";

/** A least-squares fix for each run of a batch. */
export interface SnapshotFix {
  /** It serves every run, so its own observations are zero. */
  readonly fit: Adjustment;
  /** The filter's states that are its parameters, in rising order. */
  readonly states: readonly number[];
  /** The measurements less their prediction, a column for each run. */
  readonly observations: Matrix;
  readonly misclosures: Matrix;
}

/** The Cholesky factor of R. */
export function noiseFactor(R: Matrix): Matrix {
  const factor = cholesky(R);
  if (!factor) throw new InputError("R is singular, so the measurements cannot be weighed without the prediction");
  return factor;
}

/** Whether a state adds the same to every measurement that it reaches, as a receiver clock does. */
function isClock({ data }: Matrix): boolean {
  return new Set(data.filter((entry) => entry !== 0)).size === 1;
}

/**
 * The states that the measurements can tell apart. They see some not at all, and attitude only as a shift of the
 * antenna, so position goes before the rest. Clocks go first of all, or a height that mimics one would pass for known.
 */
function observableStates(H: Matrix, R: Matrix): number[] {
  const span = new Subspace(testSpace(transpose(solveLower(noiseFactor(R), H)), new Float64Array(H.rows)), H.rows);
  const states = Array.from({ length: H.cols }, (_, j) => j);
  const clocks = states.slice(3).filter((j) => isClock(submatrix(H, undefined, [j])));
  return [...new Set([...clocks, ...states])].filter((j) => span.push(j) > 0).sort((a, b) => a - b);
}

/** The fix from the measurements `used`. Null if there are none. */
export function snapshotFix({ H, R, labels, innovations }: Snapshot, used: readonly Label[]): SnapshotFix | null {
  if (used.length === 0) return null;
  const rows = used.map((label) => labels.indexOf(label)), D = submatrix(R, rows, rows);
  const states = observableStates(submatrix(H, rows), D), observations = submatrix(innovations, rows);
  const fit = adjustLinear({ A: submatrix(H, rows, states), D, l: new Float64Array(rows.length), labels: used });
  return { fit, states, observations, misclosures: multiply(whitening(fit), observations) };
}

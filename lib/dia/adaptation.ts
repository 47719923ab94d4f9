import { solveLower, solveLowerTransposed } from "../numeric/cholesky.ts";
import {
  addTo,
  column,
  type Matrix,
  multiplyVector,
  symmetricProduct,
  toRows,
  transpose,
  zeros,
} from "../numeric/matrix.ts";
import { type Adjustment, checkFit, type Solution } from "./adjustment.ts";
import { indicesOfLabels, type Label } from "./model.ts";
import { Subspace } from "./subspace.ts";

/** The solution with a bias estimated for each of some elements, which is the same as leaving them out. */
export interface Adaptation {
  readonly estimate: number[];
  readonly covariance: number[][];
  /** One for each member, positive when it is too large. */
  readonly biases: number[];
}

/**
 * F L⁻ᵀ, with F the columns of `gain` at `indices` and L Lᵀ = W_SS their `factor`. It turns the whitened biases of those
 * elements into the shift of the estimate. Its product with its transpose is what the covariance grows by without them.
 */
export function spreadOf(gain: Matrix, indices: readonly number[], factor: Matrix): Matrix {
  const influence = zeros(indices.length, gain.rows);
  indices.forEach((index, i) => {
    for (let j = 0; j < gain.rows; j++) influence.data[i * gain.rows + j] = gain.data[j * gain.cols + index];
  });
  return transpose(solveLower(factor, influence));
}

/** {@link adapt} by index and on typed arrays: x̂ − F b̂ and Q + F W_SS⁻¹ Fᵀ. */
export function adaptedSolution(
  fit: Adjustment,
  indices: readonly number[],
): (Solution & { readonly biases: Float64Array }) | null {
  const span = Subspace.of(fit.space, indices);
  if (span.rank < indices.length) return null;
  const { estimate, covariance } = fit.solver.solution();
  const factor = span.weightFactor(indices), spread = spreadOf(fit.solver.gain(), indices, factor);
  const whitenedBiases = multiplyVector(span.basis, fit.space.misclosure);
  return {
    estimate: multiplyVector(spread, whitenedBiases).map((shift, j) => estimate[j] - shift),
    covariance: addTo(symmetricProduct(spread, spread), covariance),
    biases: solveLowerTransposed(factor, column(whitenedBiases)).data,
  };
}

/**
 * The estimate and covariance without the measurements and predicted states in `members`. Null if the set is
 * rank-deficient: the rest would then not determine every parameter.
 */
export function adapt(fit: Adjustment, members: readonly Label[]): Adaptation | null {
  checkFit(fit);
  const adapted = adaptedSolution(fit, indicesOfLabels(fit.labels, members));
  return adapted && {
    estimate: Array.from(adapted.estimate),
    covariance: toRows(adapted.covariance),
    biases: Array.from(adapted.biases),
  };
}

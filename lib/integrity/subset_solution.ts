// How the estimate changes when some elements are left out. It changes by a linear function of the misclosure t alone:
// x̂_S = x̂ − spread · basis · t. Since x̂ is independent of t, the covariance grows by spread · spreadᵀ.
import { InputError } from "../check/errors.ts";
import { spreadOf } from "../dia/adaptation.ts";
import type { Adjustment } from "../dia/adjustment.ts";
import { Subspace } from "../dia/subspace.ts";
import { innerProduct, magnitude, type Matrix, multiplyVector, row, submatrix } from "../numeric/matrix.ts";

/** The part of a subset's solution that does not depend on the data. */
export interface SubsetSolution {
  /** Orthonormal rows that span the directions in which the elements left out can move the misclosure. */
  readonly basis: Matrix;
  /** A row for each chosen parameter, and a column for each row of `basis`. */
  readonly spread: Matrix;
  /**
   * Whether the rest determine the chosen parameters. They may do so although others are lost, such as the clock of a
   * system whose satellites are all left out.
   */
  readonly determined: boolean;
  /** The chosen parameters' rows of the subset's gain, in the column of one element. */
  gainOf(index: number): Float64Array;
}

const ROUND_OFF = 1e-7;

/** The solution without the elements at `indices`, for the parameters in `columns`. */
export function subsetSolution(
  { space, solver }: Adjustment,
  indices: readonly number[],
  columns: readonly number[],
): SubsetSolution {
  const span = new Subspace(space, indices.length), gain = submatrix(solver.gain(), columns);
  const independent = indices.filter((index) => span.push(index) > 0), { basis } = span;
  const spread = spreadOf(gain, independent, span.weightFactor(independent));
  const gainOf = (index: number): Float64Array => {
    const along = multiplyVector(basis, row(space.directions, index));
    return Float64Array.from(
      columns,
      (_, j) => row(gain, j)[index] - space.sensitivities[index] * innerProduct(row(spread, j), along),
    );
  };
  // An element that no test tells from the others is harmless only if it cannot move the chosen parameters either.
  const stillCounts = (index: number): boolean =>
    gainOf(index).some((value, j) =>
      Math.abs(value) > ROUND_OFF * (magnitude(row(gain, j)) + space.sensitivities[index] * magnitude(row(spread, j)))
    );
  const determined = indices.every((index) => independent.includes(index) || !stillCounts(index));
  return { basis, spread, determined, gainOf };
}

/** Refuses a fit whose first three parameters cannot be a position. */
export function checkPosition({ solver, datumDefect }: Adjustment): void {
  if (solver.gain().rows < 3) {
    throw new InputError("protection levels need east, north and up as the first three parameters");
  }
  if (datumDefect > 0) {
    throw new InputError("A does not determine every parameter; add measurements, or drop a clock that has none");
  }
}

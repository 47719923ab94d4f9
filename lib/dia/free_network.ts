// Any linear model, as users bring it: perhaps with no datum, and with observations far larger than their noise.
import { InputError } from "../check/errors.ts";
import { solveLowerTransposed } from "../numeric/cholesky.ts";
import {
  clone,
  identity,
  magnitude,
  type Matrix,
  multiply,
  multiplyVector,
  row,
  rowRange,
  sandwich,
  submatrix,
  transpose,
  zeros,
} from "../numeric/matrix.ts";
import { independentRows, triangulate } from "../numeric/orthogonal.ts";
import { Adjustment, once } from "./adjustment.ts";
import { adjustLinear, DEPENDENT_COLUMN, type LinearArrays } from "./linear_form.ts";
import { faultShift } from "./test_space.ts";

/** Scales each row to length 1 in place, unless it is zero. Returns what each was divided by. */
function normaliseRows(a: Matrix): number[] {
  return Array.from({ length: a.rows }, (_, i) => {
    const values = row(a, i), length = magnitude(values) || 1;
    for (let j = 0; j < a.cols; j++) values[j] /= length;
    return length;
  });
}

/** The rank of A must not depend on units or weights, so both are scaled away. `units` are the columns' divisors. */
function balancedColumns({ A, D }: LinearArrays): { columns: Matrix; units: number[] } {
  const weighted = clone(A);
  weighted.data.forEach((value, k) => {
    weighted.data[k] = value / (Math.sqrt(D.data[Math.floor(k / A.cols) * (D.cols + 1)]) || 1);
  });
  const byColumn = transpose(weighted), first = normaliseRows(byColumn);
  const byRow = transpose(byColumn);
  normaliseRows(byRow);
  const columns = transpose(byRow);
  return { columns, units: normaliseRows(columns).map((length, j) => length * first[j]) };
}

/** The S-transformation from the `kept` parameters, with the others held at 0, to the solution of least length. */
function toMinimumNorm(columns: Matrix, units: readonly number[], kept: readonly number[]): Matrix {
  const n = columns.rows, held = units.flatMap((_, j) => kept.includes(j) ? [] : [j]);
  const { lower, rotate } = triangulate(transpose(submatrix(columns, kept)));
  const mimics = solveLowerTransposed(lower, rowRange(rotate(transpose(submatrix(columns, held))), 0, kept.length));
  // Each column is a change of the parameters that changes no observation.
  const unseen = zeros(n, held.length);
  held.forEach((j, c) => {
    row(unseen, j)[c] = 1 / units[j];
    kept.forEach((k, i) => {
      const share = row(mimics, i)[c];
      if (Math.abs(share) > DEPENDENT_COLUMN) row(unseen, k)[c] = -share / units[k];
    });
  });
  const seen = rowRange(triangulate(unseen).rotate(identity(n)), held.length, n);
  return multiply(transpose(seen), submatrix(seen, undefined, kept));
}

/**
 * Adjusts a linear model of any rank. The tests are the same in every datum, and the estimate is the one of least
 * length (inner constraints).
 */
export function adjustAnyRank(model: LinearArrays): Adjustment {
  const { D, l, labels } = model;
  const { columns, units } = balancedColumns(model);
  const kept = independentRows(columns, DEPENDENT_COLUMN), datumDefect = units.length - kept.length;
  if (kept.length === 0) throw new InputError("A holds only zeros, so there is nothing to estimate");
  const A = submatrix(model.A, undefined, kept);
  const { space, solver } = adjustLinear({ A, D, l, labels });

  // An approximate solution is subtracted first. Otherwise the round-off of one large, precise observation would spread
  // to every residual.
  const approximate = multiplyVector(solver.gain(), l);
  const reduced = multiplyVector(A, approximate).map((computed, i) => l[i] - computed);
  const estimate = multiplyVector(solver.gain(), reduced).map((correction, j) => approximate[j] + correction);

  const datum = datumDefect > 0 ? toMinimumNorm(columns, units, kept) : null;
  const gain = datum ? multiply(datum, solver.gain()) : solver.gain();
  return new Adjustment(labels, labels.length, { ...space, misclosure: faultShift(space, reduced) }, {
    gain: () => gain,
    solution: once(() => ({
      estimate: datum ? multiplyVector(datum, estimate) : estimate,
      covariance: sandwich(gain, D),
    })),
    redundancyNumbers: solver.redundancyNumbers,
  }, datumDefect);
}

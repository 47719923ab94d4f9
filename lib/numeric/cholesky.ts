import { clone, type Matrix, zeros } from "./matrix.ts";

/**
 * The lower-triangular L with L Lᵀ = A. Null if A is not positive definite, or if a pivot keeps no more than the share
 * `tolerance` of its diagonal entry: a test that does not depend on units.
 */
export function cholesky({ rows: n, data: a }: Matrix, tolerance: number = 0): Matrix | null {
  const out = zeros(n, n);
  const l = out.data;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i * n + j];
      for (let k = 0; k < j; k++) sum -= l[i * n + k] * l[j * n + k];
      if (j < i) l[i * n + j] = sum / l[j * n + j];
      else if (sum > 0 && sum > tolerance * a[i * n + i]) l[i * n + i] = Math.sqrt(sum);
      else return null;
    }
  }
  return out;
}

/** A square F with F Fᵀ = A, for a positive semidefinite A that may be singular. */
export function semidefiniteFactor(a: Matrix): Matrix {
  const n = a.rows;
  const rest = clone(a).data;
  const out = zeros(n, n);
  for (let step = 0; step < n; step++) {
    let pivot = -1;
    let largestShare = 4 * n * Number.EPSILON;
    for (let i = 0; i < n; i++) {
      const share = rest[i * n + i] / a.data[i * n + i];
      if (share > largestShare) [pivot, largestShare] = [i, share];
    }
    if (pivot < 0) break;
    const root = Math.sqrt(rest[pivot * n + pivot]);
    for (let i = 0; i < n; i++) out.data[i * n + step] = rest[i * n + pivot] / root;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) rest[i * n + j] -= out.data[i * n + step] * out.data[j * n + step];
    }
  }
  return out;
}

/** L⁻¹ B for a lower-triangular L. */
export function solveLower({ rows: n, data: l }: Matrix, b: Matrix): Matrix {
  const out = clone(b);
  const { cols, data: x } = out;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < i; k++) {
      const factor = l[i * n + k];
      if (factor !== 0) { for (let j = 0; j < cols; j++) x[i * cols + j] -= factor * x[k * cols + j]; }
    }
    for (let j = 0; j < cols; j++) x[i * cols + j] /= l[i * n + i];
  }
  return out;
}

/** L⁻ᵀ B for a lower-triangular L. */
export function solveLowerTransposed({ rows: n, data: l }: Matrix, b: Matrix): Matrix {
  const out = clone(b);
  const { cols, data: x } = out;
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) {
      const factor = l[k * n + i];
      if (factor !== 0) { for (let j = 0; j < cols; j++) x[i * cols + j] -= factor * x[k * cols + j]; }
    }
    for (let j = 0; j < cols; j++) x[i * cols + j] /= l[i * n + i];
  }
  return out;
}

/** A⁻¹ B, given the Cholesky factor L of A. */
export function solveCholesky(l: Matrix, b: Matrix): Matrix {
  return solveLowerTransposed(l, solveLower(l, b));
}

/**
 * L⁻¹, row by row, for the 3 × 3 covariance L Lᵀ that begins at `at` in a matrix of `cols` columns. A pivot that
 * round-off has eaten is kept just above zero.
 */
export function inverseFactor(a: Float64Array, at: number, cols: number, out: Float64Array): Float64Array {
  const second = a[at + cols + 1];
  const third = a[at + 2 * cols + 2];
  const l00 = Math.sqrt(a[at]);
  const l10 = a[at + cols] / l00;
  const l20 = a[at + 2 * cols] / l00;
  const l11 = Math.sqrt(Math.max(second - l10 * l10, Number.EPSILON * second));
  const l21 = (a[at + 2 * cols + 1] - l20 * l10) / l11;
  const l22 = Math.sqrt(Math.max(third - l20 * l20 - l21 * l21, Number.EPSILON * third));
  out[0] = 1 / l00;
  out[4] = 1 / l11;
  out[8] = 1 / l22;
  out[3] = -l10 * out[0] * out[4];
  out[7] = -l21 * out[4] * out[8];
  out[6] = -(l20 * out[0] + l21 * out[3]) * out[8];
  return out;
}

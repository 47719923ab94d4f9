import { adjustEpoch } from "../../dia/innovation_form.ts";
import { cholesky, solveLower, solveLowerTransposed } from "../../numeric/cholesky.ts";
import { addTo, type Matrix, multiply, submatrix, symmetricProduct, transpose } from "../../numeric/matrix.ts";
import { whitening } from "./chi_square_tests.ts";

/** The part of a measurement update that does not depend on the data. */
export interface KalmanStep {
  readonly gain: Matrix;
  readonly covariance: Matrix;
  /** L⁻¹ ν, where L Lᵀ = S. */
  whiten(innovations: Matrix): Matrix;
}

/** P̄ − K S Kᵀ loses about as many digits as S has over R. Past this ratio, the slower Joseph's form takes over. */
const VAGUE = 1e5;

function carefulStep(H: Matrix, R: Matrix, Pbar: Matrix): KalmanStep {
  const fit = adjustEpoch({ H, R, Pbar, z: new Float64Array(H.rows), xbar: new Float64Array(H.cols), labels: [] });
  return {
    gain: submatrix(fit.solver.gain(), undefined, Array.from({ length: H.rows }, (_, i) => i)),
    covariance: fit.solver.solution().covariance,
    whiten: (innovations) => multiply(whitening(fit), innovations),
  };
}

/** An update without the tests, for the many that a bank of sub-filters needs. */
export function kalmanStep(H: Matrix, R: Matrix, Pbar: Matrix): KalmanStep {
  const HP = multiply(H, Pbar), S = addTo(symmetricProduct(HP, H), R);
  let L = cholesky(S, 1 / VAGUE);
  for (let at = 0; at < S.data.length; at += S.cols + 1) if (S.data[at] > VAGUE * R.data[at]) L = null;
  if (!L) return carefulStep(H, R, Pbar);
  const whitened = solveLower(L, HP), spread = transpose(whitened), covariance = symmetricProduct(spread, spread);
  for (let i = 0; i < covariance.data.length; i++) covariance.data[i] = Pbar.data[i] - covariance.data[i];
  return {
    gain: transpose(solveLowerTransposed(L, whitened)),
    covariance,
    whiten: (innovations) => solveLower(L, innovations),
  };
}

import { InputError } from "../check/errors.ts";
import { checkedCovariance, semidefiniteCovariance } from "../numeric/covariance.ts";
import { fromRows, type Matrix, type Rows } from "../numeric/matrix.ts";
import type { Adjustment } from "./adjustment.ts";
import { adjustAnyRank } from "./free_network.ts";
import { adjustEpoch } from "./innovation_form.ts";
import { labelsOf, type Model, parseModel } from "./model.ts";

/** An entry of H below this share of the largest may be round-off, as the computed cos 90° is. */
const ROUND_OFF_ENTRY = 1e-15;
const NEGLIGIBLE_SIGMAS = 1e-10;

/**
 * Zeroes the columns of H that are only round-off. Their size alone may come of the state's unit, so the state's own σ
 * must also move every measurement by a negligible share of that measurement's σ.
 */
function dropRoundOff({ rows: m, cols: n, data: h }: Matrix, R: Matrix, Pbar: Matrix): void {
  let largest = 0;
  for (let k = 0; k < h.length; k++) largest = Math.max(largest, Math.abs(h[k]));
  for (let j = 0; j < n; j++) {
    const sigma = Math.sqrt(Pbar.data[j * (n + 1)]);
    let negligible = sigma > 0;
    for (let i = 0; i < m && negligible; i++) {
      const entry = Math.abs(h[i * n + j]);
      negligible = entry <= ROUND_OFF_ENTRY * largest &&
        entry * sigma <= NEGLIGIBLE_SIGMAS * Math.sqrt(R.data[i * (m + 1)]);
    }
    if (negligible) { for (let i = 0; i < m; i++) h[i * n + j] = 0; }
  }
}

const MOST_WIDENING = 0.05;

/** tr(S⁻¹ ΔS): the most by which mending a rounded covariance, that of the elements from `first` on, changed a test. */
function widening({ space }: Adjustment, first: number, { cols, data }: Matrix, given: Rows): number {
  let sum = 0;
  for (let i = 0; i < cols; i++) sum += (data[i * (cols + 1)] - given[i][i]) * space.sensitivities[first + i] ** 2;
  return sum;
}

/** If a value is this many standard deviations large, rounding its last bit changes its w by about 0.01. */
const MOST_SIGMAS = 1e14;

/** `fit`, unless the round-off of one of the `values` that it tests would pass for noise. */
function resolvable(fit: Adjustment, values: readonly number[]): Adjustment {
  const { sensitivities } = fit.space;
  const coarse = values.findIndex((value, i) => Math.abs(value) * sensitivities[i] > MOST_SIGMAS);
  if (coarse < 0) return fit;
  throw new InputError(
    `"${fit.labels[coarse]}" is ${values[coarse].toExponential(3)}, over ${MOST_SIGMAS.toExponential()} standard ` +
      "deviations, where round-off drowns the noise; leave it out if it is a placeholder, or subtract approximate values",
  );
}

/**
 * Solves a Kalman epoch or any linear model by least squares (Eq. 3–9), ready for testing. Throws an `InputError` that
 * names the key if the model is malformed.
 *
 * @example
 * ```ts
 * import { adjust } from "navfault";
 *
 * // A prediction of 0 ± 2 m meets a measurement of 5 ± 1 m.
 * const fit = adjust({ H: [[1]], R: [[1]], Pbar: [[4]], z: [5], xbar: [0] });
 * console.log(fit.estimate, fit.covariance); // about [4] and [[0.8]]
 * ```
 */
export function adjust(model: Model): Adjustment {
  const checked = parseModel(model);
  const labels = labelsOf(checked);
  if ("A" in checked) {
    const { A, D, l } = checked;
    const arrays = { A: fromRows(A), D: checkedCovariance(D, "D"), l: Float64Array.from(l), labels };
    return resolvable(adjustAnyRank(arrays), l);
  }
  const { z, xbar } = checked, H = fromRows(checked.H);
  const R = semidefiniteCovariance(checked.R, "R"), Pbar = semidefiniteCovariance(checked.Pbar, "Pbar");
  dropRoundOff(H, R, Pbar);
  const fit = adjustEpoch({ H, R, Pbar, z: Float64Array.from(z), xbar: Float64Array.from(xbar), labels });
  if (widening(fit, 0, R, checked.R) + widening(fit, z.length, Pbar, checked.Pbar) > MOST_WIDENING) {
    throw new InputError(
      "Pbar or R is not positive semidefinite, and by enough to change the tests; if it was rounded, keep more digits",
    );
  }
  return resolvable(fit, z.concat(xbar));
}

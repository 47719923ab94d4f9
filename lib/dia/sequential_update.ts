// The Kalman update for uncorrelated measurements, one at a time and in place. It gives the solution of `adjustEpoch`
// without its tests, for filters that have to run many thousand times a second.
import type { Matrix } from "../numeric/matrix.ts";
import type { Solution } from "./adjustment.ts";

let spread = new Float64Array(0);

/**
 * Updates `solution` with the measurement z = h x, of the given variance. `h` may be shorter than x, and its zeros cost
 * next to nothing. Returns ν²/S: over an epoch's measurements these add up to its global test statistic.
 */
export function updateWith(solution: Solution, h: Float64Array, z: number, variance: number): number {
  const { estimate: x, covariance: { cols: n, data: p } } = solution;
  if (spread.length < n) spread = new Float64Array(n);
  const ph = spread;
  for (let i = 0; i < n; i++) ph[i] = 0;
  let innovation = z, predicted = 0;
  for (let j = 0; j < h.length; j++) {
    const factor = h[j];
    if (factor === 0) continue;
    innovation -= factor * x[j];
    for (let i = 0, at = j * n; i < n; i++) ph[i] += factor * p[at + i];
  }
  for (let j = 0; j < h.length; j++) predicted += h[j] * ph[j];
  const whiten = 1 / Math.sqrt(Math.max(predicted, 0) + variance), step = innovation * whiten;
  for (let i = 0; i < n; i++) x[i] += (ph[i] *= whiten) * step;
  for (let i = 0; i < n; i++) {
    const factor = ph[i];
    for (let j = 0, at = i * n; j < n; j++) p[at + j] -= factor * ph[j];
  }
  return step * step;
}

/** x ← Φ x and P ← Φ P Φᵀ + Q in place (Eq. 1), for filters that have the first `n` states. Zeros in Φ cost nothing. */
export function propagation({ Phi, Q }: { Phi: Matrix; Q: Matrix }, n: number): (solution: Solution) => void {
  // The entries in which Φ differs from the identity.
  const rows: number[] = [], columns: number[] = [], values: number[] = [], before = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const value = Phi.data[i * Phi.cols + j] - (i === j ? 1 : 0);
      if (value !== 0) rows.push(i), columns.push(j), values.push(value);
    }
  }
  return ({ estimate: x, covariance: { data: p } }) => {
    for (let i = 0; i < n; i++) before[i] = x[i];
    for (let k = 0; k < values.length; k++) x[rows[k]] += values[k] * before[columns[k]];
    before.set(p);
    for (let k = 0; k < values.length; k++) {
      for (let j = 0, to = rows[k] * n, from = columns[k] * n; j < n; j++) p[to + j] += values[k] * before[from + j];
    }
    before.set(p);
    for (let k = 0; k < values.length; k++) {
      for (let i = rows[k]; i < n; i++) p[i * n + rows[k]] += values[k] * before[i * n + columns[k]];
    }
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) p[j * n + i] = p[i * n + j] += Q.data[i * Q.cols + j];
  };
}

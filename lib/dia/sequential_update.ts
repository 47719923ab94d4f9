// The Kalman update for uncorrelated measurements, one at a time and in place. It gives the solution of `adjustEpoch`
// without its tests, for filters that have to run many thousand times a second.
import { allocate, type Matrix } from "../numeric/matrix.ts";
import type { Solution } from "./adjustment.ts";

let spread = new Float64Array(0);

/**
 * Updates `solution` with the measurement z = h x, of the given variance. `h` may be shorter than x, and its zeros cost
 * next to nothing. Returns ν²/S: over an epoch's measurements these add up to its global test statistic. Only the
 * covariance's lower triangle is kept up, so call {@link mirror} after the last measurement.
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
    for (let i = 0, at = j * n; i < j; i++) ph[i] += factor * p[at + i];
    for (let i = j; i < n; i++) ph[i] += factor * p[i * n + j];
  }
  for (let j = 0; j < h.length; j++) predicted += h[j] * ph[j];
  const whiten = 1 / Math.sqrt(Math.max(predicted, 0) + variance), step = innovation * whiten;
  for (let i = 0; i < n; i++) x[i] += (ph[i] *= whiten) * step;
  // Two rows at a time, which halves the reading of `ph`.
  if (n % 2 === 1) p[0] -= ph[0] * ph[0];
  for (let i = n % 2; i < n; i += 2) {
    const first = ph[i], second = ph[i + 1], at = i * n, below = at + n;
    for (let j = 0; j <= i; j++) {
      const value = ph[j];
      p[at + j] -= first * value, p[below + j] -= second * value;
    }
    p[below + i + 1] -= second * second;
  }
  return step * step;
}

/** Copies the lower triangle to the upper. */
export function mirror({ cols: n, data: p }: Matrix): void {
  for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) p[j * n + i] = p[i * n + j];
}

/** Turns any number of measurements of a few states into no more measurements than states, by Gentleman's rotations. */
export class Condensed {
  /** A unit upper-triangular H with z as its last column, and the weight of each row. */
  readonly #rows: Float64Array;
  readonly #weights: Float64Array;
  /** The part of the measurements' χ² that no state could explain. */
  statistic = 0;

  constructor(readonly states: number) {
    this.#rows = allocate(states * (states + 1));
    this.#weights = allocate(states);
  }

  /** Overwrites `h`. */
  add(h: Float64Array, z: number, variance: number): void {
    const n = this.states, rows = this.#rows, weights = this.#weights;
    let weight = 1 / variance;
    for (let i = 0; i < n && weight > 0; i++) {
      if (h[i] === 0) continue;
      const lead = h[i], sum = weights[i] + weight * lead * lead, pull = weight * lead / sum, at = i * (n + 1);
      weight *= weights[i] / sum, weights[i] = sum, rows[at + i] = 1;
      for (let j = i + 1; j < n; j++) rows[at + j] += pull * (h[j] -= lead * rows[at + j]);
      rows[at + n] += pull * (z -= lead * rows[at + n]);
    }
    this.statistic += weight * z * z;
  }

  /** Updates `solution` with all that were added, and returns their χ². */
  update(solution: Solution): number {
    const n = this.states, rows = this.#rows;
    return this.#weights.reduce((sum, weight, i) => {
      const at = i * (n + 1);
      return weight > 0 ? sum + updateWith(solution, rows.subarray(at, at + n), rows[at + n], 1 / weight) : sum;
    }, this.statistic);
  }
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

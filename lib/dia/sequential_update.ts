// The Kalman update for uncorrelated measurements, one at a time and in place. It gives the solution of `adjustEpoch`
// without its tests, for filters that have to run many thousand times a second.
import { allocate, type Matrix } from "../numeric/matrix.ts";
import type { Solution } from "./adjustment.ts";

/** So many measurements are taken off the covariance in one pass over it. */
const BATCH = 4;

/** Call `begin`, then `add` for each measurement, then `finish`. Only then is the covariance up to date. */
export class SequentialUpdate {
  #solution!: Solution;
  /** P h / √S of each measurement that the covariance does not show yet, one after the other. */
  #pending = new Float64Array(0);
  #count = 0;
  /** The sum of ν²/S so far: the global test statistic. */
  statistic = 0;

  begin(solution: Solution): this {
    if (this.#pending.length < BATCH * solution.estimate.length) {
      this.#pending = new Float64Array(BATCH * solution.estimate.length);
    }
    this.#solution = solution, this.#count = 0, this.statistic = 0;
    return this;
  }

  /** Takes the measurement z = h x, of the given variance. `h` may be shorter than x, and its zeros cost next to nothing. */
  add(h: Float64Array, z: number, variance: number): void {
    const { estimate: x, covariance: { cols: n, data: p } } = this.#solution, g = this.#pending, own = this.#count * n;
    for (let i = 0; i < n; i++) g[own + i] = 0;
    let innovation = z, predicted = 0, first = 0, second = 0, third = 0;
    for (let j = 0; j < h.length; j++) {
      const factor = h[j];
      if (factor === 0) continue;
      innovation -= factor * x[j];
      first += factor * g[j], second += factor * g[n + j], third += factor * g[2 * n + j];
      // Only the lower triangle is kept up.
      for (let i = 0, at = j * n; i < j; i++) g[own + i] += factor * p[at + i];
      for (let i = j; i < n; i++) g[own + i] += factor * p[i * n + j];
    }
    for (let at = 0; at < own; at += n) {
      const along = at === 0 ? first : at === n ? second : third;
      for (let i = 0; i < n; i++) g[own + i] -= along * g[at + i];
    }
    for (let j = 0; j < h.length; j++) predicted += h[j] * g[own + j];
    const whiten = 1 / Math.sqrt(Math.max(predicted, 0) + variance), step = innovation * whiten;
    for (let i = 0; i < n; i++) x[i] += (g[own + i] *= whiten) * step;
    this.statistic += step * step;
    if (++this.#count === BATCH) this.#takeOff();
  }

  #takeOff(): void {
    const { cols: n, data: p } = this.#solution.covariance,
      g = this.#pending,
      second = n,
      third = 2 * n,
      fourth = 3 * n;
    for (let i = this.#count * n; i < BATCH * n; i++) g[i] = 0;
    for (let i = 0; i < n; i++) {
      const a = g[i], b = g[second + i], c = g[third + i], d = g[fourth + i];
      for (let j = 0, at = i * n; j <= i; j++) {
        p[at + j] -= a * g[j] + b * g[second + j] + c * g[third + j] + d * g[fourth + j];
      }
    }
    this.#count = 0;
  }

  finish(): void {
    const { cols: n, data: p } = this.#solution.covariance;
    if (this.#count > 0) this.#takeOff();
    for (let i = 1; i < n; i++) for (let j = 0; j < i; j++) p[j * n + i] = p[i * n + j];
  }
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

  addTo(update: SequentialUpdate): void {
    const n = this.states, rows = this.#rows;
    update.statistic += this.statistic;
    for (let i = 0, at = 0; i < n; i++, at += n + 1) {
      if (this.#weights[i] > 0) update.add(rows.subarray(at, at + n), rows[at + n], 1 / this.#weights[i]);
    }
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

// A Kalman filter for ranges whose errors last: Schmidt's "consider" filter. It does not estimate those errors. It
// carries the covariance of its own error with each of them, so that it knows what averaging cannot remove. Its
// covariance is therefore the true one under the stated noise. range_update.ts has the update.
//
// It estimates the errors of a reference track, beginning with position and velocity. It has no clock: each of the
// receiver's clocks is eliminated afresh at every epoch.
import { diagonal, type Matrix } from "../numeric/matrix.ts";
import { norm, subtract, type Vector3 } from "../numeric/vector3.ts";
import { RangeNormals } from "./range_normals.ts";

/** Where the three states that ranges measure begin, and those that range rates measure. */
export const POSITION = 0;
export const VELOCITY = 3;

/** The σ of a position and of a velocity of which nothing is known. */
export const UNKNOWN = { positionM: 1e4, velocityMps: 300 } as const;
/** A filter that knows its position no better than this still leans on where it began. */
const LOST_M = UNKNOWN.positionM / 5;

/** Whether a position is all but unknown, given the sum of its three variances. */
export function isLost(spread: number): boolean {
  return !(spread < LOST_M * LOST_M);
}

/** One step in time (Eq. 1), ready to be applied to many filters. */
export class Propagation {
  /** The entries in which Φ differs from the identity. */
  readonly #entries: { row: number; column: number; value: number }[] = [];
  static #before = new Float64Array(0);

  /** `kept` is the share of each lasting error that is left after the step. */
  constructor(Phi: Matrix, readonly Q: Matrix, readonly kept: readonly number[]) {
    for (let row = 0; row < Phi.rows; row++) {
      for (let column = 0; column < Phi.cols; column++) {
        const value = Phi.data[row * Phi.cols + column] - (row === column ? 1 : 0);
        if (value !== 0) this.#entries.push({ row, column, value });
      }
    }
  }

  /** X ← Φ X. */
  apply({ cols, data }: Matrix): void {
    if (this.#entries.length === 0) return;
    if (Propagation.#before.length < data.length) Propagation.#before = new Float64Array(data.length);
    const before = Propagation.#before;
    before.set(data);
    for (const { row, column, value } of this.#entries) {
      for (let j = 0, to = row * cols, from = column * cols; j < cols; j++) data[to + j] += value * before[from + j];
    }
  }
}

function transposeInPlace({ cols: n, data }: Matrix): void {
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const entry = data[i * n + j];
      data[i * n + j] = data[j * n + i];
      data[j * n + i] = entry;
    }
  }
}

function copyOf({ rows, cols, data }: Matrix): Matrix {
  return { rows, cols, data: data.slice() };
}

export class RangeFilter {
  /**
   * Column 0 of `columns` is the estimate. Each other column is the covariance of the estimate's error with one lasting
   * error, and changes just as the estimate would if that error were all there is.
   */
  private constructor(public columns: Matrix, readonly covariance: Matrix) {}

  /** A filter whose estimate is zero, with these standard deviations. */
  static of(sigmas: readonly number[]): RangeFilter {
    const estimate = { rows: sigmas.length, cols: 1, data: new Float64Array(sigmas.length) };
    return new RangeFilter(estimate, copyOf(diagonal(sigmas.map((sigma) => sigma * sigma))));
  }

  copy(): RangeFilter {
    return new RangeFilter(copyOf(this.columns), copyOf(this.covariance));
  }

  get states(): number {
    return this.covariance.rows;
  }

  get estimate(): Float64Array {
    const { rows, cols, data } = this.columns;
    return Float64Array.from({ length: rows }, (_, state) => data[state * cols]);
  }

  /** The estimate of the position or the velocity. */
  triple(first: number): Vector3 {
    const { cols, data } = this.columns;
    return [data[first * cols], data[(first + 1) * cols], data[(first + 2) * cols]];
  }

  variance(state: number): number {
    return this.covariance.data[state * (this.states + 1)];
  }

  /** The sum of the position's three variances. */
  get spread(): number {
    return this.variance(0) + this.variance(1) + this.variance(2);
  }

  get isLost(): boolean {
    return isLost(this.spread);
  }

  /** What it knows of the position or the velocity, as three observations. */
  normals(first: number): RangeNormals {
    return RangeNormals.ofEstimate(this.triple(first), this.covariance, first);
  }

  /** Makes room for the sensitivities to more lasting errors. */
  reserve(count: number): void {
    const { rows, cols, data } = this.columns;
    if (count <= cols) return;
    this.columns = { rows, cols: count, data: new Float64Array(rows * count) };
    for (let i = 0; i < rows; i++) this.columns.data.set(data.subarray(i * cols, (i + 1) * cols), i * count);
  }

  /** x ← Φ x and P ← Φ P Φᵀ + Q. */
  predict(propagation: Propagation): void {
    const { columns, covariance } = this;
    const { kept, Q } = propagation;
    propagation.apply(columns);
    for (let i = 0; i < columns.rows; i++) {
      for (let j = 1; j < columns.cols; j++) columns.data[i * columns.cols + j] *= kept[j];
    }
    propagation.apply(covariance);
    transposeInPlace(covariance);
    propagation.apply(covariance);
    for (let i = 0; i < Q.data.length; i++) covariance.data[i] += Q.data[i];
  }

  /** Gives up what is known of the position or the velocity, and nothing else. `guess` becomes its estimate. */
  forget(
    first: number,
    guess?: Vector3,
    sigma: number = first === POSITION ? UNKNOWN.positionM : UNKNOWN.velocityMps,
  ): void {
    const { states: n, columns: { cols, data }, covariance: { data: p } } = this;
    for (let i = first; i < Math.min(first + 3, n); i++) {
      for (let j = 0; j < n; j++) p[i * n + j] = p[j * n + i] = i === j ? sigma * sigma : 0;
      data.fill(0, i * cols + 1, (i + 1) * cols);
      if (guess) data[i * cols] = guess[i - first];
    }
  }

  /**
   * Gives up its velocity for `guess`, which has this σ. Both may be wrong by their difference. That has been moving the
   * position for `sinceS`, so it is less sure too.
   */
  overruleVelocity(guess: Vector3, sinceS: number, sigmaMps: number = UNKNOWN.velocityMps): void {
    const apartMps = norm(subtract(guess, this.triple(VELOCITY)));
    for (let i = POSITION; i < VELOCITY; i++) this.covariance.data[i * this.states + i] += (apartMps * sinceS) ** 2;
    this.forget(VELOCITY, guess, Math.hypot(apartMps, sigmaMps));
  }

  /** Follows a correction of the reference track. */
  recentre(correction: Float64Array): void {
    const { rows, cols, data } = this.columns;
    for (let i = 0; i < rows; i++) data[i * cols] -= correction[i];
  }
}

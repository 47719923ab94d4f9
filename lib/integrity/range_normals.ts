// The normal equations of ranges for east, north and up, with the receiver's clocks eliminated. A range is added or
// taken out in a few operations, so that hundreds of hypotheses cost little more than one. The tests hold every result
// to `adjustLinear`.
import type { Label } from "../dia/model.ts";
import { inverseFactor } from "../numeric/cholesky.ts";
import type { Matrix } from "../numeric/matrix.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Hypothesis } from "./hypotheses.ts";

/** A pseudorange against a position, or a range rate against a velocity. */
export interface Range {
  readonly label: Label;
  /** Which of the receiver's clocks it is measured by. */
  readonly clock: number;
  /** The unit vector to the satellite: east, north, up. */
  readonly towards: Vector3;
  /** Measured less computed. */
  readonly misclosure: number;
  readonly sigma: number;
}

const MOST_CLOCKS = 4;

/** A least-squares position with its whole covariance. */
export class RangeFit implements Hypothesis {
  east = 0.0;
  north = 0.0;
  up = 0.0;
  eastEast = Infinity;
  eastNorth = 0.0;
  eastUp = 0.0;
  northNorth = Infinity;
  northUp = 0.0;
  upUp = Infinity;
  statistic = 0.0;
  dof = 0;
  faults = 0;

  get isDetermined(): boolean {
    return this.upUp < Infinity;
  }

  /** The sum of the three variances. */
  get spread(): number {
    return this.eastEast + this.northNorth + this.upUp;
  }

  get offsetM(): Vector3 {
    return [this.east, this.north, this.up];
  }
}

// Where the sums are kept: the weighted scatter of (e, n, u, z) about each clock's mean, then each clock's own numbers.
const EE = 0, EN = 1, EU = 2, EZ = 3, NN = 4, NU = 5, NZ = 6, UU = 7, UZ = 8, ZZ = 9, ROWS = 10, LARGEST_WEIGHT = 11;
const CLOCKS = 12, COUNT = 0, WEIGHT = 1, MEAN = 2, PER_CLOCK = 6;
const SIZE = CLOCKS + PER_CLOCK * MOST_CLOCKS;

/** A smaller pivot than this share of the largest weight is round-off. */
const SINGULAR = 1e-11;

/** Below this redundancy number, or above these squares, taking a range out would lose too many digits. */
const DOWNDATE = { redundancy: 1e-4, squares: 1e10 };

/** A plain array, made with a fraction so that V8 stores doubles. A typed one of this size would take longer to make than to use. */
const ZEROS = Array.from({ length: SIZE }, () => 0.5).fill(0);
const WHITENING = new Float64Array(9);

export class RangeNormals {
  static readonly CLOCKS = MOST_CLOCKS;
  readonly #sums = ZEROS.slice();

  /** Of the `ranges`, each with its own weight times its entry in `weights`. */
  static of(ranges: readonly Range[], weights?: ArrayLike<number>): RangeNormals {
    const normals = new RangeNormals();
    for (let i = 0; i < ranges.length; i++) normals.add(ranges[i], weights?.[i] ?? 1);
    return normals;
  }

  /** Of an estimate of the three unknowns, whose covariance is the block of `covariance` from `first` on. */
  static ofEstimate([east, north, up]: Vector3, { cols, data }: Matrix, first: number): RangeNormals {
    const normals = new RangeNormals();
    const w = inverseFactor(data, first * (cols + 1), cols, WHITENING);
    for (let k = 0; k < 9; k += 3) {
      normals.observe(w[k], w[k + 1], w[k + 2], w[k] * east + w[k + 1] * north + w[k + 2] * up);
    }
    return normals;
  }

  clear(): this {
    return this.copy(NOTHING);
  }

  copy(other: RangeNormals): this {
    const sums = this.#sums, from = other.#sums;
    for (let i = 0; i < SIZE; i++) sums[i] = from[i];
    return this;
  }

  /** Adds a range with `share` of its weight, by Welford's update. A negative share takes it out again. */
  add({ clock, towards, misclosure, sigma }: Range, share: number = 1): this {
    if (share === 0) return this;
    const s = this.#sums, at = CLOCKS + PER_CLOCK * clock, weight = share / (sigma * sigma);
    const before = s[at + WEIGHT], count = s[at + COUNT] += Math.sign(share);
    if (count === 0) {
      for (let k = 0; k < PER_CLOCK; k++) s[at + k] = 0;
      return this;
    }
    // A clock's first range only determines that clock.
    if (before > 0) s[ROWS] += Math.sign(share);
    if (weight > s[LARGEST_WEIGHT]) s[LARGEST_WEIGHT] = weight;
    const pull = weight / (s[at + WEIGHT] += weight), w = before * pull;
    const e = -towards[0] - s[at + MEAN], n = -towards[1] - s[at + MEAN + 1], u = -towards[2] - s[at + MEAN + 2];
    const z = misclosure - s[at + MEAN + 3];
    s[at + MEAN] += pull * e, s[at + MEAN + 1] += pull * n, s[at + MEAN + 2] += pull * u, s[at + MEAN + 3] += pull * z;
    this.#scatter(e, n, u, z, w);
    return this;
  }

  /** Adds an observation z of the three unknowns, which has unit variance and no clock. */
  observe(e: number, n: number, u: number, z: number): void {
    this.#sums[ROWS]++;
    this.#scatter(e, n, u, z, 1);
  }

  #scatter(e: number, n: number, u: number, z: number, w: number): void {
    const s = this.#sums;
    s[EE] += w * e * e, s[EN] += w * e * n, s[EU] += w * e * u, s[EZ] += w * e * z;
    s[NN] += w * n * n, s[NU] += w * n * u, s[NZ] += w * n * z, s[UU] += w * u * u, s[UZ] += w * u * z;
    s[ZZ] += w * z * z;
  }

  /** The sum of the weights of a clock's ranges. */
  weightOf(clock: number): number {
    return this.#sums[CLOCKS + PER_CLOCK * clock + WEIGHT];
  }

  /** The weighted mean over a clock's ranges of column 0, 1 or 2 of the design matrix, or of the misclosure, 3. */
  meanOf(clock: number, column: number): number {
    return this.#sums[CLOCKS + PER_CLOCK * clock + MEAN + column];
  }

  /** Whether a range is so far off that taking it out would leave no digits for the rest. */
  get isGross(): boolean {
    return this.#sums[ZZ] > DOWNDATE.squares;
  }

  /** Solves these equations, together with a prediction's. The χ² is right even where the position is not determined. */
  solve(prediction: RangeNormals = NOTHING, fit: RangeFit = new RangeFit()): RangeFit {
    const s = this.#sums, q = prediction.#sums, least = SINGULAR * s[LARGEST_WEIGHT];
    const ee = s[EE] + q[EE], en = s[EN] + q[EN], eu = s[EU] + q[EU], ez = s[EZ] + q[EZ];
    const de = ee > least ? 1 / ee : 0, ne = en * de, ue = eu * de;
    const nn = s[NN] + q[NN] - ne * en, nu = s[NU] + q[NU] - ne * eu, nz = s[NZ] + q[NZ] - ne * ez;
    const dn = nn > least ? 1 / nn : 0, un = nu * dn;
    const uu = s[UU] + q[UU] - ue * eu - un * nu, uz = s[UZ] + q[UZ] - ue * ez - un * nz;
    const rows = s[ROWS] + q[ROWS], du = uu > least && rows > 2 ? 1 / uu : 0;
    const rank = (de > 0 ? 1 : 0) + (dn > 0 ? 1 : 0) + (du > 0 ? 1 : 0), k = un * ne - ue;
    const up = uz * du, north = nz * dn - un * up;
    fit.east = ez * de - ne * north - ue * up, fit.north = north, fit.up = up;
    fit.dof = rows > rank ? (rows - rank) | 0 : 0;
    fit.statistic = rows > rank ? Math.max(0, s[ZZ] + q[ZZ] - ez * ez * de - nz * nz * dn - uz * up) : 0;
    fit.upUp = rank === 3 ? du : Infinity, fit.northUp = -un * du, fit.eastUp = k * du;
    fit.northNorth = dn + un * un * du, fit.eastNorth = -ne * dn - un * k * du;
    fit.eastEast = de + ne * ne * dn + k * k * du;
    return fit;
  }

  /** From the `fit` of these equations, writes the one without a range `into` another. False if that would be inexact. */
  solveWithout(range: Range, fit: RangeFit, into: RangeFit): boolean {
    const s = this.#sums, at = CLOCKS + PER_CLOCK * range.clock, { towards, sigma } = range;
    const e = -towards[0] - s[at + MEAN], n = -towards[1] - s[at + MEAN + 1], u = -towards[2] - s[at + MEAN + 2];
    const east = fit.eastEast * e + fit.eastNorth * n + fit.eastUp * u;
    const north = fit.eastNorth * e + fit.northNorth * n + fit.northUp * u;
    const up = fit.eastUp * e + fit.northUp * n + fit.upUp * u;
    const variance = sigma * sigma - 1 / s[at + WEIGHT] - e * east - n * north - u * up;
    if (!(variance > DOWNDATE.redundancy * sigma * sigma && fit.dof > 1 && fit.upUp < Infinity)) return false;
    const residual = range.misclosure - s[at + MEAN + 3] - e * fit.east - n * fit.north - u * fit.up;
    const weight = 1 / variance, step = residual * weight;
    into.east = fit.east - east * step, into.north = fit.north - north * step, into.up = fit.up - up * step;
    into.eastEast = fit.eastEast + east * east * weight, into.eastNorth = fit.eastNorth + east * north * weight;
    into.northNorth = fit.northNorth + north * north * weight, into.upUp = fit.upUp + up * up * weight;
    into.eastUp = fit.eastUp + east * up * weight, into.northUp = fit.northUp + north * up * weight;
    into.statistic = Math.max(0, fit.statistic - residual * step), into.dof = fit.dof - 1;
    return true;
  }

  /** One of the clocks, given the position. NaN if no range is measured by it. */
  clockOf(clock: number, { east, north, up }: RangeFit): number {
    const s = this.#sums, at = CLOCKS + PER_CLOCK * clock;
    if (s[at + COUNT] === 0) return NaN;
    return s[at + MEAN + 3] - s[at + MEAN] * east - s[at + MEAN + 1] * north - s[at + MEAN + 2] * up;
  }

  /** How much longer a range is than `fit` says, whether or not it is one of these. */
  residual({ clock, towards, misclosure }: Range, fit: RangeFit): number {
    return misclosure + towards[0] * fit.east + towards[1] * fit.north + towards[2] * fit.up - this.clockOf(clock, fit);
  }

  /** The covariance of what `fit` says of two ranges. Infinite if it says nothing of one of them. */
  fittedCovariance(a: Range, b: Range, fit: RangeFit): number {
    const s = this.#sums, i = CLOCKS + PER_CLOCK * a.clock, j = CLOCKS + PER_CLOCK * b.clock;
    if (!fit.isDetermined || s[i + COUNT] === 0 || s[j + COUNT] === 0) return Infinity;
    const e = b.towards[0] + s[j + MEAN], n = b.towards[1] + s[j + MEAN + 1], u = b.towards[2] + s[j + MEAN + 2];
    return (a.towards[0] + s[i + MEAN]) * (fit.eastEast * e + fit.eastNorth * n + fit.eastUp * u) +
      (a.towards[1] + s[i + MEAN + 1]) * (fit.eastNorth * e + fit.northNorth * n + fit.northUp * u) +
      (a.towards[2] + s[i + MEAN + 2]) * (fit.eastUp * e + fit.northUp * n + fit.upUp * u) +
      (i === j ? 1 / s[i + WEIGHT] : 0);
  }
}

const NOTHING = new RangeNormals();

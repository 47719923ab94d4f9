// The measurement update of a `RangeFilter`, as least squares (the paper's Eq. 5, with a correlated prediction).
//
// The ranges z = H y + clocks + ε measure three of the states x, here called y. Errors that last are both in ε and in
// the prediction x̄. With B = Cov(x̄, ε) R⁻¹, what is left of the prediction once that part is taken out,
//
//     q = x̄ − B z = x − B H y + noise,   with the covariance C = P − B R Bᵀ,
//
// is independent of the ranges. So the rows of q that belong to y are three more observations beside them. Least squares
// gives ŷ, its covariance Σ and an exact χ². The other states follow by their regression on those three rows:
//
//     x̂ = q − F t + G ŷ,   P̂ = C − F Fᵀ + G Σ Gᵀ,   G = F U + B H.
//
// Here L Lᵀ is the block of C for y, the observations are t = L⁻¹ q_y = U y + white noise, and F = C_·y L⁻ᵀ.
import { inverseFactor } from "../numeric/cholesky.ts";
import type { FilteredRange } from "./lasting_errors.ts";
import type { RangeFilter } from "./range_filter.ts";
import { type RangeFit, RangeNormals } from "./range_normals.ts";

/** `values` if it is long enough, or else a longer array. */
function atLeast(values: Float64Array<ArrayBuffer>, length: number): Float64Array<ArrayBuffer> {
  return values.length < length ? new Float64Array(2 * length) : values;
}

/** Row `i` of `a` times row `j` of `b`, where rows have `length` entries. */
function rowProduct(a: Float64Array, i: number, b: Float64Array, j: number, length: number): number {
  let sum = 0;
  for (let k = 0, left = i * length, right = j * length; k < length; k++) sum += a[left + k] * b[right + k];
  return sum;
}

/** Call `test`, and then `apply` if the ranges are to be used. One object serves many filters, and keeps its arrays. */
export class RangeUpdate {
  #filter!: RangeFilter;
  #ranges!: readonly FilteredRange[];
  #normals!: RangeNormals;
  #first = 0;
  #fit!: RangeFit;
  readonly #prediction = new RangeNormals();
  /** The lasting errors' parts in the ranges: which range, which column, and the share of that range's σ. */
  #parts = { count: 0, range: new Int32Array(0), column: new Int32Array(0), share: new Float64Array(0) };
  /** The ranges, centred on their clocks' means and divided by σ: four rows, for H and z. */
  #whitened = new Float64Array(0);
  /** 1/σ of each range. */
  #scales = new Float64Array(0);
  #clocks = new Int32Array(0);
  /** B R^½: a row for each state. */
  #B = new Float64Array(0);
  #BH = new Float64Array(0);
  #C = new Float64Array(0);
  #F = new Float64Array(0);
  #G = new Float64Array(0);
  /** A column for each of the filter's: q, t, the right-hand side of the normal equations and then ŷ. */
  #q = new Float64Array(0);
  #t = new Float64Array(0);
  #y = new Float64Array(0);
  readonly #clockMeans = new Float64Array(RangeNormals.CLOCKS);
  /** L⁻¹ and U, row by row. */
  readonly #whitening = new Float64Array(9);
  readonly #U = new Float64Array(9);

  /** The fit of the three states from `first` on to the `ranges` and the prediction. It changes nothing. */
  test(
    filter: RangeFilter,
    ranges: readonly FilteredRange[],
    first: number,
    normals: RangeNormals = RangeNormals.of(ranges),
  ): RangeFit {
    this.#filter = filter;
    this.#ranges = ranges;
    this.#first = first;
    this.#normals = normals;
    this.#makeRoom();
    this.#tabulate();
    this.#decorrelate();
    this.#whiten();
    return this.#fit = normals.solve(this.#prediction);
  }

  #makeRoom(): void {
    const { rows: n, cols } = this.#filter.columns;
    const m = this.#ranges.length;
    this.#B = atLeast(this.#B, n * m);
    this.#whitened = atLeast(this.#whitened, 4 * m);
    this.#scales = atLeast(this.#scales, m);
    if (this.#clocks.length < m) this.#clocks = new Int32Array(2 * m);
    if (this.#parts.range.length < cols) {
      const room = 2 * cols;
      this.#parts = {
        count: 0,
        range: new Int32Array(room),
        column: new Int32Array(room),
        share: new Float64Array(room),
      };
    }
    this.#q = atLeast(this.#q, n * cols);
    this.#t = atLeast(this.#t, 3 * cols);
    this.#y = atLeast(this.#y, 3 * cols);
    if (this.#C.length === n * n) return;
    this.#C = new Float64Array(n * n);
    [this.#BH, this.#F, this.#G] = [0, 1, 2].map(() => new Float64Array(3 * n));
  }

  /** Copies the ranges into plain arrays, over which the loops below run several times faster. */
  #tabulate(): void {
    const ranges = this.#ranges;
    const m = ranges.length;
    const parts = this.#parts;
    parts.count = 0;
    for (let r = 0; r < m; r++) {
      const { lasting, clock, sigma, towards, misclosure } = ranges[r];
      const scale = this.#scales[r] = 1 / sigma;
      this.#clocks[r] = clock;
      for (let k = 0; k < 3; k++) this.#whitened[k * m + r] = -scale * (towards[k] + this.#normals.meanOf(clock, k));
      this.#whitened[3 * m + r] = scale * (misclosure - this.#normals.meanOf(clock, 3));
      for (let k = 0; lasting && k < lasting.length; k++) {
        parts.range[parts.count] = r;
        parts.column[parts.count] = lasting[k].column;
        parts.share[parts.count++] = scale * lasting[k].sigma;
      }
    }
  }

  /** Works out row `i` of B R^½: Cov(x̄, ε) over σ, less its weighted mean over each clock, which that clock absorbs. */
  #correlationsOf(i: number): void {
    const { cols, data: columns } = this.#filter.columns;
    const { count, range, column, share } = this.#parts;
    const m = this.#ranges.length;
    const B = this.#B;
    const scales = this.#scales;
    const clocks = this.#clocks;
    const means = this.#clockMeans;
    for (let r = 0; r < m; r++) B[i * m + r] = 0;
    for (let k = 0; k < count; k++) B[i * m + range[k]] += columns[i * cols + column[k]] * share[k];
    for (let clock = 0; clock < means.length; clock++) means[clock] = 0;
    for (let r = 0; r < m; r++) means[clocks[r]] += B[i * m + r] * scales[r];
    for (let clock = 0; clock < means.length; clock++) means[clock] /= this.#normals.weightOf(clock);
    for (let r = 0; r < m; r++) B[i * m + r] -= means[clocks[r]] * scales[r];
  }

  /** Works out B H, C and q. */
  #decorrelate(): void {
    const { columns: { rows: n, cols, data: columns }, covariance } = this.#filter;
    const { count, range, column, share } = this.#parts;
    const m = this.#ranges.length;
    const whitened = this.#whitened;
    const B = this.#B;
    const BH = this.#BH;
    const C = this.#C;
    const q = this.#q;
    C.set(covariance.data);
    q.set(columns);
    if (count === 0) return void BH.fill(0);
    for (let i = 0; i < n; i++) {
      this.#correlationsOf(i);
      for (let k = 0; k < 3; k++) BH[3 * i + k] = rowProduct(B, i, whitened, k, m);
      for (let j = 0; j <= i; j++) C[j * n + i] = C[i * n + j] -= rowProduct(B, i, B, j, m);
      q[i * cols] -= rowProduct(B, i, whitened, 3, m);
      for (let k = 0; k < count; k++) q[i * cols + column[k]] -= B[i * m + range[k]] * share[k];
    }
  }

  /** Works out L⁻¹ and U, and the three observations that the prediction makes. */
  #whiten(): void {
    const { rows: n, cols } = this.#filter.columns;
    const first = this.#first;
    const W = inverseFactor(this.#C, first * (n + 1), n, this.#whitening);
    const U = this.#U;
    this.#prediction.clear();
    for (let a = 0; a < 3; a++) {
      let t = 0;
      for (let b = 0; b < 3; b++) U[3 * a + b] = W[3 * a + b];
      for (let k = 0; k <= a; k++) {
        for (let b = 0; b < 3; b++) U[3 * a + b] -= W[3 * a + k] * this.#BH[3 * (first + k) + b];
        t += W[3 * a + k] * this.#q[(first + k) * cols];
      }
      this.#prediction.observe(U[3 * a], U[3 * a + 1], U[3 * a + 2], t);
    }
  }

  /** Updates the filter that was last tested. */
  apply(): void {
    const { east, north, up, eastEast, eastNorth, eastUp, northNorth, northUp, upUp, isDetermined } = this.#fit;
    if (!isDetermined) return;
    const Sigma = [eastEast, eastNorth, eastUp, eastNorth, northNorth, northUp, eastUp, northUp, upUp];
    this.#regress();
    this.#solveColumns(Sigma, [east, north, up]);
    this.#updateColumns();
    this.#updateCovariance(Sigma);
  }

  /** Works out F and G. */
  #regress(): void {
    const n = this.#filter.states;
    const W = this.#whitening;
    const U = this.#U;
    const F = this.#F;
    const G = this.#G;
    for (let i = 0; i < n; i++) {
      const at = i * n + this.#first;
      for (let a = 0; a < 3; a++) {
        F[3 * i + a] = W[3 * a] * this.#C[at] + W[3 * a + 1] * this.#C[at + 1] + W[3 * a + 2] * this.#C[at + 2];
      }
      for (let b = 0; b < 3; b++) {
        G[3 * i + b] = F[3 * i] * U[b] + F[3 * i + 1] * U[3 + b] + F[3 * i + 2] * U[6 + b] + this.#BH[3 * i + b];
      }
    }
    // For y itself G is the identity, and saying so keeps the digits that a vague prediction would cost.
    for (let a = 0; a < 3; a++) for (let b = 0; b < 3; b++) G[3 * (this.#first + a) + b] = a === b ? 1 : 0;
  }

  /** Works out t and ŷ for every column. The data of a sensitivity are its error's part in each range. */
  #solveColumns(Sigma: readonly number[], estimate: readonly number[]): void {
    const { cols } = this.#filter.columns;
    const W = this.#whitening;
    const U = this.#U;
    const q = this.#q;
    const t = this.#t;
    const { count, range, column, share } = this.#parts;
    const m = this.#ranges.length;
    const y = this.#y.fill(0, 0, 3 * cols);
    for (let k = 0; k < count; k++) {
      for (let a = 0; a < 3; a++) y[3 * column[k] + a] += share[k] * this.#whitened[a * m + range[k]];
    }
    for (let j = 0, at = this.#first * cols; j < cols; j++, at++) {
      const t0 = t[3 * j] = W[0] * q[at];
      const t1 = t[3 * j + 1] = W[3] * q[at] + W[4] * q[at + cols];
      const t2 = t[3 * j + 2] = W[6] * q[at] + W[7] * q[at + cols] + W[8] * q[at + 2 * cols];
      const east = y[3 * j] + U[0] * t0 + U[3] * t1 + U[6] * t2;
      const north = y[3 * j + 1] + U[1] * t0 + U[4] * t1 + U[7] * t2;
      const up = y[3 * j + 2] + U[2] * t0 + U[5] * t1 + U[8] * t2;
      y[3 * j] = Sigma[0] * east + Sigma[1] * north + Sigma[2] * up;
      y[3 * j + 1] = Sigma[3] * east + Sigma[4] * north + Sigma[5] * up;
      y[3 * j + 2] = Sigma[6] * east + Sigma[7] * north + Sigma[8] * up;
    }
    for (let a = 0; a < 3; a++) y[a] = estimate[a];
  }

  /** x̂ = q − F t + G ŷ. */
  #updateColumns(): void {
    const { rows: n, cols, data } = this.#filter.columns;
    const F = this.#F;
    const G = this.#G;
    const q = this.#q;
    const t = this.#t;
    const y = this.#y;
    for (let i = 0; i < n; i++) {
      const axis = i - this.#first;
      if (axis >= 0 && axis < 3) {
        for (let j = 0; j < cols; j++) data[i * cols + j] = y[3 * j + axis];
        continue;
      }
      const f0 = F[3 * i], f1 = F[3 * i + 1], f2 = F[3 * i + 2];
      const g0 = G[3 * i], g1 = G[3 * i + 1], g2 = G[3 * i + 2];
      for (let j = 0; j < cols; j++) {
        const explained = f0 * t[3 * j] + f1 * t[3 * j + 1] + f2 * t[3 * j + 2];
        data[i * cols + j] = q[i * cols + j] - explained + g0 * y[3 * j] + g1 * y[3 * j + 1] + g2 * y[3 * j + 2];
      }
    }
  }

  /** P̂ = C − F Fᵀ + G Σ Gᵀ. In the rows and columns of y the first two terms cancel. */
  #updateCovariance(Sigma: readonly number[]): void {
    const { cols: n, data: p } = this.#filter.covariance;
    const C = this.#C;
    const F = this.#F;
    const G = this.#G;
    const isMeasured = (state: number): boolean => state >= this.#first && state < this.#first + 3;
    for (let i = 0; i < n; i++) {
      const east = G[3 * i] * Sigma[0] + G[3 * i + 1] * Sigma[3] + G[3 * i + 2] * Sigma[6];
      const north = G[3 * i] * Sigma[1] + G[3 * i + 1] * Sigma[4] + G[3 * i + 2] * Sigma[7];
      const up = G[3 * i] * Sigma[2] + G[3 * i + 1] * Sigma[5] + G[3 * i + 2] * Sigma[8];
      for (let j = 0; j <= i; j++) {
        const rest = isMeasured(i) || isMeasured(j)
          ? 0
          : C[i * n + j] - F[3 * i] * F[3 * j] - F[3 * i + 1] * F[3 * j + 1] - F[3 * i + 2] * F[3 * j + 2];
        p[i * n + j] = p[j * n + i] = rest + east * G[3 * j] + north * G[3 * j + 1] + up * G[3 * j + 2];
      }
    }
  }
}

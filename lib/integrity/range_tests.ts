// The w-tests of ranges and their minimal detectable biases, from the normal equations. The tests hold them to lib/dia.
import type { Range, RangeFit, RangeNormals } from "./range_normals.ts";

/** A smaller redundancy number is round-off. */
const UNTESTABLE = 1e-9;

export class RangeTests {
  readonly #fit: RangeFit;

  /** Of the ranges in `normals`, against each other and any prediction. */
  constructor(readonly normals: RangeNormals, prediction?: RangeNormals) {
    this.#fit = normals.solve(prediction);
  }

  /** An entry of W = P Q_v P. */
  #weight(a: Range, b: Range): number {
    const own = a === b ? a.sigma * a.sigma : 0;
    return (own - this.normals.fittedCovariance(a, b, this.#fit)) / (a.sigma * a.sigma * b.sigma * b.sigma);
  }

  /** The standard deviation of the bias that would be estimated for a range. Infinite if it is untestable. */
  biasSigma(range: Range): number {
    const weight = this.#weight(range, range);
    return this.#fit.dof > 0 && weight * range.sigma * range.sigma > UNTESTABLE ? 1 / Math.sqrt(weight) : Infinity;
  }

  /** Eq. 15. Null if the range is untestable. */
  w(range: Range): number | null {
    const sigma = this.biasSigma(range);
    return sigma < Infinity ? this.normals.residual(range, this.#fit) * sigma / (range.sigma * range.sigma) : null;
  }

  /** Eq. 21. */
  correlation(a: Range, b: Range): number {
    return this.#weight(a, b) * this.biasSigma(a) * this.biasSigma(b);
  }
}

// Autonomous integrity monitored extrapolation. Over a window, u = Σ S⁻¹ ν has the covariance Λ = Σ S⁻¹, because
// innovations are white. The statistic uᵀ Λ⁻¹ u tests their weighted mean.
import type { Label } from "../../dia/model.ts";
import { type Matrix, multiply, row, rowRange, transpose, zeros } from "../../numeric/matrix.ts";
import { type Tester, whitening } from "./chi_square_tests.ts";
import { jointTest } from "./single_epoch.ts";

/** One epoch's share of the sums. */
interface Term {
  readonly timeS: number;
  readonly labels: readonly Label[];
  /** S⁻¹. */
  readonly information: Matrix;
  /** S⁻¹ ν. */
  readonly weighted: Matrix;
}

/** One measurement's row of u and of Λ. */
interface Sum {
  epochs: number;
  readonly weighted: Float64Array;
  readonly information: Map<Label, number>;
}

/** A sum that keeps less than this share of its variance, given those before it, says nothing new. */
const DEPENDENT = 1e-9;
const SAME_TIME_S = 1e-6;

/** Sums by label, so that satellites may rise and set within a window. */
class SlidingWindow {
  readonly #lengthS: number;
  readonly #terms: Term[] = [];
  readonly #sums = new Map<Label, Sum>();

  constructor(lengthS: number) {
    this.#lengthS = lengthS;
  }

  #add({ labels, information, weighted }: Term, sign: 1 | -1): void {
    labels.forEach((label, i) => {
      const sum: Sum = this.#sums.get(label) ??
        { epochs: 0, weighted: new Float64Array(weighted.cols), information: new Map() };
      this.#sums.set(label, sum);
      const values = row(weighted, i);
      for (let run = 0; run < values.length; run++) sum.weighted[run] += sign * values[run];
      labels.forEach((other, j) => {
        sum.information.set(other, (sum.information.get(other) ?? 0) + sign * information.data[i * labels.length + j]);
      });
      if ((sum.epochs += sign) === 0) this.#sums.delete(label);
    });
  }

  advance(term: Term): void {
    const terms = this.#terms, oldestS = term.timeS - this.#lengthS + SAME_TIME_S;
    while (terms.length > 0 && terms[0].timeS < oldestS) this.#add(terms.shift()!, -1);
    terms.push(term);
    this.#add(term, 1);
  }

  /** L⁻¹ u, where L Lᵀ = Λ, less any rows that depend on the others. */
  whitened(runs: number): Matrix {
    const out = zeros(this.#sums.size, runs);
    const kept: { label: Label; factor: number[] }[] = [];
    for (const [label, { weighted, information }] of this.#sums) {
      const factor: number[] = [];
      const rest = (other: Label, otherFactor: number[]): number =>
        factor.reduce((left, value, k) => left - value * otherFactor[k], information.get(other) ?? 0);
      for (const earlier of kept) factor.push(rest(earlier.label, earlier.factor) / earlier.factor[factor.length]);
      const variance = rest(label, factor);
      if (!(variance > DEPENDENT * information.get(label)!)) continue;
      const signal = row(out, kept.length), sigma = Math.sqrt(variance);
      signal.set(weighted);
      factor.forEach((value, k) => {
        for (let run = 0; run < runs; run++) signal[run] -= value * out.data[k * runs + run];
      });
      for (let run = 0; run < runs; run++) signal[run] /= sigma;
      kept.push({ label, factor: [...factor, sigma] });
    }
    return rowRange(out, 0, kept.length);
  }
}

/** One test for each window. A window that is not yet full holds the epochs so far. */
export function aimeTester(windowsS: readonly number[]): Tester {
  const windows = windowsS.map((lengthS) => new SlidingWindow(lengthS));
  return ({ epoch: { timeS, labels }, fit, innovations }) => {
    const W = whitening(fit), information = multiply(transpose(W), W);
    const weighted = multiply(information, innovations);
    const term = { timeS, labels: labels.slice(0, innovations.rows), information, weighted };
    return windows.flatMap((window) => {
      window.advance(term);
      return jointTest(window.whitened(innovations.cols));
    });
  };
}

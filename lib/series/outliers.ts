// Which epochs to set aside before a filter's noise is judged. Its own tests cannot say: if R is too small, they reject
// everything. So each w is compared with its own usual spread.
import { median, quantile } from "../numeric/quantile.ts";
import type { History } from "./sample.ts";

/**
 * A w is an outlier beyond this many times its usual spread. Noise gets there once in 16,000 times, so the cut takes only
 * 0.1 % off its variance.
 */
export const OUTLIER = 4;
const BLOCK = 8;
const FEWEST_BLOCKS = 2;
/**
 * An outlier's neighbours go with it while they lie on its side by more than this on average (a CUSUM). It is above 1,
 * so that a sensor's standing bias, which is part of its spread, does not take the whole log along.
 */
const DRIFT = 1.2, EVIDENCE = 3;
/** A filter forgets a fault exponentially. It is given so many epochs for each doubling of the outlier. */
const RECOVERY = 3;
export const MOST_SET_ASIDE = 0.7;
const MOST_ROUNDS = 30;
const MEDIAN_OF_NORMAL = 0.6745;

const rootMeanSquare = (values: readonly number[]) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

const medianSpread = (w: readonly number[]) => median(w.map(Math.abs)) / MEDIAN_OF_NORMAL;

/** The spread in the quieter quarter of a history, which a fault in up to three quarters of it does not reach. */
function quietSpread(w: readonly number[]): number {
  const blocks = Math.floor(w.length / BLOCK);
  return quantile(Array.from({ length: blocks }, (_, k) => rootMeanSquare(w.slice(k * BLOCK, (k + 1) * BLOCK))), 0.25);
}

/** How far the excursion around `w[from]` reaches towards `end`, which is not included. */
function reach(w: readonly number[], spread: number, from: number, end: number): number {
  const step = Math.sign(end - from), scale = Math.sign(w[from]) / spread;
  let last = from;
  for (let k = from + step, sum = 0, best = 0; k !== end && sum > best - EVIDENCE; k += step) {
    sum += w[k] * scale - DRIFT;
    if (sum > best && (best = sum) > EVIDENCE) last = k;
  }
  return last;
}

function mark(aside: Uint8Array, at: readonly number[], w: readonly number[], spread: number): void {
  for (let k = 0, done = -1; k < w.length; k++) {
    if (Math.abs(w[k]) <= OUTLIER * spread) continue;
    const first = reach(w, spread, k, done);
    k = done = reach(w, spread, k, w.length);
    let peak = 0;
    for (let j = first; j <= k; j++) {
      aside[at[j]] = 1;
      peak = Math.max(peak, Math.abs(w[j]) / spread);
    }
    aside.fill(1, at[k], at[k] + 1 + Math.floor(RECOVERY * Math.log2(peak / OUTLIER)));
  }
}

export interface Outliers {
  /** 1 for each epoch that is set aside. */
  readonly aside: Uint8Array;
  /** The usual spread of each element's w. */
  readonly spreads: readonly number[];
}

/**
 * Marks the epochs, of `count`, in which any element has an outlier or is on its way to or from one. The spreads start
 * low and grow to those of the epochs that are left. They are never taken below `leastSpread`.
 */
export function epochsSetAside(histories: readonly History[], count: number, leastSpread: number): Outliers {
  const series = histories.map(({ tests }) => tests.map(({ w }) => w));
  const enough = (w: readonly number[]) => w.length >= FEWEST_BLOCKS * BLOCK, pooled = medianSpread(series.flat());
  const startingFrom = (firstSpread: (w: readonly number[]) => number) => {
    const spreads = series.map((w) => Math.max(leastSpread, enough(w) ? firstSpread(w) : pooled));
    const aside = new Uint8Array(count);
    let marked = -1;
    for (let round = 0, before = NaN; round < MOST_ROUNDS && marked !== before; round++) {
      aside.fill(0);
      series.forEach((w, i) => mark(aside, histories[i].at, w, spreads[i]));
      [before, marked] = [marked, aside.reduce((sum, one) => sum + one, 0)];
      series.forEach((w, i) => {
        const left = w.filter((_, k) => !aside[histories[i].at[k]]);
        if (enough(left)) spreads[i] = Math.max(spreads[i], rootMeanSquare(left));
      });
    }
    return { aside, spreads, marked };
  };
  const first = startingFrom(quietSpread);
  // Otherwise outliers are the rule, as in a filter that lags badly, and its quiet moments say nothing about it.
  return first.marked <= MOST_SET_ASIDE * count ? first : startingFrom((w) => Math.max(medianSpread(w), pooled));
}

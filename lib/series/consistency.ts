// Whether a filter's covariances describe its errors. If they do, each w is standard normal, and new at every epoch.
import type { Label } from "../dia/model.ts";
import { chiSquareCritical, chiSquareTail } from "../numeric/distributions.ts";
import { type Advice, adviceFor } from "./advice.ts";
import { epochsSetAside, MOST_SET_ASIDE, OUTLIER } from "./outliers.ts";
import type { History, SampledEpoch } from "./sample.ts";

/** The chance that any of the checks fails a consistent filter. */
const FALSE_ALARM = 0.01;
/** A long log shows every small flaw to be significant. Below these, a flaw is not worth reporting. */
const FACTOR_TOLERANCE = 1.25, CORRELATION_TOLERANCE = 0.1;
/** A log with fewer epochs or degrees of freedom can fail the checks, but says too little to pass them. */
const FEWEST_EPOCHS = 20, FEWEST_DOF = 50;

/** The noise of one measurement or predicted state, as its w-tests show it. */
export interface ElementNoise {
  readonly label: Label;
  readonly isState: boolean;
  /** How many epochs the figures rest on. */
  readonly epochs: number;
  /** The mean of w², which should be 1. */
  readonly varianceFactor: number;
  /** The mean of w, which should be 0. */
  readonly mean: number;
  /** The correlation of each w with the one before, which should be 0. */
  readonly autocorrelation: number | null;
  /** The mean of its redundancy number: the share of its test's variance that is its own. */
  readonly redundancyNumber: number;
  /** 1 if the variance factor is too high, −1 if it is too low, and 0 if it passes. */
  readonly varianceOff: number;
  /** The same for the autocorrelation. */
  readonly whitenessOff: number;
}

export interface Consistency {
  readonly verdict: "consistent" | "inconsistent" | "undecided";
  /** The innovation χ² per degree of freedom, without the epochs that are set aside; null if none is left. */
  readonly varianceFactor: number | null;
  /** Its 99 % confidence interval, if the innovations are white. */
  readonly interval: readonly [low: number, high: number] | null;
  /** How many epochs were examined: all that have a test, or a sample of a long log. */
  readonly examined: number;
  /** How many of those were set aside, for an outlier in them or beside them. */
  readonly setAside: number;
  readonly elements: readonly ElementNoise[];
  readonly advice: readonly Advice[];
}

function varianceOff(factor: number, dof: number, alpha: number): number {
  const tail = chiSquareTail(factor * dof, dof);
  return factor > FACTOR_TOLERANCE && tail < alpha / 2
    ? 1
    : factor < 1 / FACTOR_TOLERANCE && 1 - tail < alpha / 2
    ? -1
    : 0;
}

function noiseOf({ at, tests, previous }: History, aside: Uint8Array, spread: number, alpha: number): ElementNoise[] {
  let epochs = 0, sum = 0, squares = 0, redundancy = 0, pairs = 0, products = 0, now = 0, before = 0;
  tests.forEach(({ w, redundancyNumber }, k) => {
    if (aside[at[k]]) return;
    epochs++;
    sum += w;
    squares += w * w;
    redundancy += redundancyNumber;
    if (!(Math.abs(previous[k]) <= OUTLIER * spread)) return;
    pairs++;
    products += w * previous[k];
    now += w * w;
    before += previous[k] ** 2;
  });
  if (epochs === 0) return [];
  const autocorrelation = pairs > 1 && now * before > 0 ? products / Math.sqrt(now * before) : null,
    rho = autocorrelation ?? 0;
  const coloured = Math.abs(rho) > CORRELATION_TOLERANCE && chiSquareTail(pairs * rho * rho, 1) < alpha;
  return [{
    label: tests[0].label,
    isState: tests[0].isState,
    epochs,
    varianceFactor: squares / epochs,
    mean: sum / epochs,
    autocorrelation,
    redundancyNumber: redundancy / epochs,
    varianceOff: varianceOff(squares / epochs, epochs, alpha),
    whitenessOff: coloured ? Math.sign(rho) : 0,
  }];
}

/** `leastSpread` is 1 if the covariances are meant as they stand, and 0 if their scale is unknown. */
export function consistencyOf(
  epochs: readonly SampledEpoch[],
  histories: readonly History[],
  leastSpread: number,
): Consistency {
  const { aside, spreads } = epochsSetAside(histories, epochs.length, leastSpread);
  const kept = epochs.filter((_, at) => !aside[at]), dof = kept.reduce((sum, epoch) => sum + epoch.dof, 0);
  const counts = { examined: epochs.length, setAside: epochs.length - kept.length };
  if (dof === 0) {
    return { verdict: "undecided", varianceFactor: null, interval: null, ...counts, elements: [], advice: [] };
  }

  const alpha = FALSE_ALARM / (2 * histories.length + 1), total = kept.reduce((sum, epoch) => sum + epoch.statistic, 0);
  const elements = histories.flatMap((history, i) => noiseOf(history, aside, spreads[i], alpha))
    .sort((a, b) => Number(a.isState) - Number(b.isState));
  // A few epochs that fail may just as well hold a fault.
  const fails = kept.length >= FEWEST_EPOCHS / 2 &&
    (varianceOff(total / dof, dof, alpha) !== 0 || elements.some((e) => e.varianceOff !== 0 || e.whitenessOff !== 0));
  const enough = kept.length >= FEWEST_EPOCHS && dof >= FEWEST_DOF && counts.setAside <= MOST_SET_ASIDE * epochs.length;
  const [low, high] = [FALSE_ALARM / 2, 1 - FALSE_ALARM / 2].map((tail) => total / chiSquareCritical(tail, dof));
  return {
    verdict: fails ? "inconsistent" : enough ? "consistent" : "undecided",
    varianceFactor: total / dof,
    interval: [low, high],
    ...counts,
    elements,
    advice: fails ? adviceFor(elements) : [],
  };
}

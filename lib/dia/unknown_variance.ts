// Tests for a model whose covariances are known only up to a factor: Pope's τ-test, and the F-test of a fault set.
import { fCritical, fTail } from "../numeric/f_distribution.ts";
import { chiSquareTail } from "../numeric/distributions.ts";
import { innerProduct, magnitude } from "../numeric/matrix.ts";
import { increasingRoot } from "../numeric/roots.ts";
import type { Adjustment } from "./adjustment.ts";
import { type Analysis, analyzeFit } from "./analysis.ts";
import { NO_TEST, type SetTest, untestableElement } from "./detection.ts";
import {
  identificationOf,
  type IdentifyOptions,
  leadingSets,
  type SearchRules,
  searchRules,
  type Verdict,
} from "./identification.ts";
import { indicesOfLabels, type Model } from "./model.ts";
import { DEFAULT_RISK } from "./risk.ts";
import { Subspace } from "./subspace.ts";
import type { TestSpace } from "./test_space.ts";

/** A sum of squares below this share of the global statistic is round-off. */
const ROUND_OFF = 1e-24;

/** vᵀPv without the members. It is never 0, so that ratios of it exist. */
function squaresWithout(space: TestSpace, members: readonly number[]): number {
  return Math.max(Subspace.of(space, members).remainder(), ROUND_OFF * magnitude(space.misclosure) ** 2);
}

/** The p-value of the F-test of `freed` further biases that bring vᵀPv from `before` to `after` and leave `left` dof. */
function pValue(before: number, after: number, freed: number, left: number): number {
  return fTail((before - after) / freed / (after / left), freed, left);
}

/**
 * Identification without a global test. The best set of each size is tested at α over the number of such sets, as Pope
 * does for one fault. Two faults inflate the estimated variance and so hide each other. Therefore every size is tried,
 * and the largest set is taken that also fits significantly better than the best set with one member less.
 */
export function decideWithUnknownVariance(space: TestSpace, rules: SearchRules): Verdict {
  const { candidates, maxFaults, odds } = rules, { alpha } = rules.thresholds(1);
  const redundancy = space.misclosure.length, total = innerProduct(space.misclosure, space.misclosure);
  if (redundancy < 2 || total === 0) return { status: "untested", members: [], rivals: [] };
  const oneMoreFits = (before: number, after: number, size: number) =>
    pValue(before, after, 1, redundancy - size) < alpha / candidates.length;

  let members: number[] = [];
  for (let size = 1, sets = 1, before = total; size <= Math.min(maxFaults, redundancy - 1); size++) {
    const [best] = leadingSets(space, candidates, size, 0, true);
    if (!best) break;
    sets *= (candidates.length - size + 1) / size;
    const after = squaresWithout(space, best.members);
    if (pValue(total, after, size, redundancy - size) < alpha / sets && oneMoreFits(before, after, size)) {
      members = best.members;
    }
    before = after;
  }
  if (members.length === 0) return { status: "ok", members, rivals: [] };

  const size = members.length, left = redundancy - size, rest = squaresWithout(space, members);
  const remains = (other: number) => oneMoreFits(rest, squaresWithout(space, [...members, other]), size + 1);
  if (size === maxFaults && left > 1 && candidates.some(remains)) {
    return { status: "unresolved", members: [], rivals: [] };
  }
  // With the variance unknown, the likelihood of a set is its vᵀPv to the power −left / 2.
  const [best, ...rivals] = leadingSets(space, candidates, size, rest * (odds ** (2 / left) - 1), true);
  const status = rivals.length > 0 ? "ambiguous" : "adapted";
  return { status, members: best.members, rivals: rivals.map((rival) => rival.members) };
}

/** The bias, in standard deviations, at which Student's |t| with `dof` degrees of freedom exceeds `critical`. */
function shiftForPower(critical: number, dof: number, power: number): number {
  // t = (z + shift) / √(χ² / dof). The mean over the normal z is a sum whose step resolves the rise of the χ² part.
  const step = Math.max(1e-3, Math.min(0.1, critical / Math.sqrt(8 * dof)));
  return increasingRoot((shift) => {
    let missed = 0;
    for (let z = -9; z < 9; z += step) {
      missed += Math.exp(-z * z / 2) * chiSquareTail(dof * ((z + shift) / critical) ** 2, dof);
    }
    return 1 - power - missed * step / Math.sqrt(2 * Math.PI);
  }, critical);
}

/** Whether the residuals are only the round-off of the model's values, which says nothing about their noise. */
function fitsExactly(model: Model, { space }: Adjustment): boolean {
  const values = "A" in model ? model.l : [...model.z, ...model.xbar];
  const blur = magnitude(space.sensitivities.map((sensitivity, i) => sensitivity * values[i]));
  return magnitude(space.misclosure) <= 4 * Number.EPSILON * blur;
}

/** Every test of `fit`, the adjustment of `model`, with the variance factor estimated from its residuals. */
export function analyzeWithUnknownVariance(model: Model, fit: Adjustment, options: IdentifyOptions = {}): Analysis {
  const known = analyzeFit(fit, options), rules = searchRules(fit, options);
  const { space, redundancy } = fit, exact = fitsExactly(model, fit);
  const factorWithout = (members: readonly number[]) =>
    redundancy === 0 ? null : exact ? 0 : squaresWithout(space, members) / (redundancy - members.length);
  const scaled = (covariance: number[][], factor: number | null) =>
    covariance.map((row) => row.map((entry) => entry * (factor || 1)));
  const varianceFactor = factorWithout([]), sigma = Math.sqrt(varianceFactor ?? 0);

  const criticals: number[] = [];
  const testable = (dof: number) => !exact && dof > 0 && dof < redundancy;
  const criticalF = (dof: number) => criticals[dof] ??= fCritical(rules.thresholds(dof).alpha, dof, redundancy - dof);
  const power = options.risk?.power ?? DEFAULT_RISK.power;
  const shift = testable(1) ? shiftForPower(Math.sqrt(criticalF(1)), redundancy - 1, power) : NaN;

  const observations = known.observations.map((test) => {
    if (!test.testable || !testable(1)) {
      return {
        ...untestableElement(test.label),
        redundancyNumber: test.redundancyNumber,
        tau: null,
        tauCritical: null,
      };
    }
    const tau = test.w / sigma, statistic = tau * tau, critical = redundancy / (1 + (redundancy - 1) / criticalF(1));
    const biasSigma = test.biasSigma * sigma;
    const tests = { statistic, critical, rejected: statistic > critical, tau, tauCritical: Math.sqrt(critical) };
    return { ...test, ...tests, biasSigma, mdb: shift * biasSigma };
  });
  const sets = known.sets.map((test): SetTest => {
    if (!test.testable || !testable(test.dof)) return { members: test.members, ...NO_TEST, dof: 0 };
    const statistic = test.statistic / test.dof /
      (squaresWithout(space, indicesOfLabels(fit.labels, test.members)) / (redundancy - test.dof));
    const critical = criticalF(test.dof);
    return { ...test, statistic, critical, rejected: statistic > critical };
  });

  const verdict: Verdict = exact
    ? { status: "untested", members: [], rivals: [] }
    : decideWithUnknownVariance(space, rules);
  const adapted = identificationOf(fit, verdict), adaptedFactor = factorWithout(verdict.members);
  return {
    ...known,
    covariance: scaled(known.covariance, varianceFactor),
    varianceFactor,
    observations,
    sets,
    identification: {
      ...adapted,
      covariance: scaled(adapted.covariance, adaptedFactor),
      varianceFactor: adaptedFactor,
    },
  };
}

import * as v from "valibot";
import { fields, finite, integer, validate } from "../check/schema.ts";
import { innerProduct, magnitude } from "../numeric/matrix.ts";
import { adapt, type Adaptation } from "./adaptation.ts";
import { type Adjustment, checkFit } from "./adjustment.ts";
import type { TestOptions } from "./detection.ts";
import { candidateIndices, checkSetCount, forEachSet } from "./fault_sets.ts";
import type { Label } from "./model.ts";
import { riskSchema, type Thresholds, thresholdsFor } from "./risk.ts";
import { Subspace } from "./subspace.ts";
import type { TestSpace } from "./test_space.ts";

/** How `identify` searches. */
export interface IdentifyOptions extends TestOptions {
  /** The most simultaneous faults to consider. By default 2. */
  readonly maxFaults?: number;
  /** A set is a rival unless the best one makes the data more than this many times as likely. By default 20. */
  readonly odds?: number;
}

/**
 * - `ok`: the global test accepts.
 * - `adapted`: one set explains its rejection.
 * - `ambiguous`: one set explains it best, and others about as well.
 * - `unresolved`: no allowed set explains it.
 * - `untested`: there is no redundancy.
 */
export type Status = "ok" | "adapted" | "ambiguous" | "unresolved" | "untested";

/** The outcome of detection, identification and adaptation. Without `members`, the estimate is the unadapted one. */
export interface Identification extends Adaptation {
  readonly status: Status;
  /** The set that explains the rejection best; empty unless `adapted` or `ambiguous`. */
  readonly members: Label[];
  /** The sets that explain it about as well, the best first; empty unless `ambiguous`. */
  readonly rivals: Label[][];
}

/** {@link IdentifyOptions} checked, and in the form that inner loops need. */
export interface SearchRules {
  /** Indices of the elements that may be at fault. */
  readonly candidates: readonly number[];
  readonly maxFaults: number;
  readonly odds: number;
  readonly thresholds: Thresholds;
}

/** An {@link Identification} by index, without the adaptation. */
export interface Verdict {
  readonly status: Status;
  readonly members: readonly number[];
  readonly rivals: readonly (readonly number[])[];
}

export const DEFAULT_MAX_FAULTS = 2;
export const DEFAULT_ODDS = 20;

/** Statistics closer than this share are one hypothesis under two names, whatever the odds. */
const TIE = 1e-12;
/** Past this global statistic, T has no digits left for a second, small fault. Sets are ranked by what they leave. */
const GROSS = 1e10;
const REMAINDER_ROUND_OFF = 8 * Number.EPSILON;

const optionsSchema = fields({
  among: v.optional(v.array(v.string())),
  risk: v.optional(riskSchema),
  maxFaults: v.optional(integer(1), DEFAULT_MAX_FAULTS),
  odds: v.optional(v.pipe(finite, v.minValue(1, "must be at least 1")), DEFAULT_ODDS),
});

/** `options` checked, with their defaults. */
export function checkedIdentifyOptions(options: IdentifyOptions): TestOptions & { maxFaults: number; odds: number } {
  return validate(optionsSchema, options, "the options");
}

export function searchRules(fit: Adjustment, options: IdentifyOptions = {}): SearchRules {
  const { among, risk, maxFaults, odds } = checkedIdentifyOptions(options);
  const candidates = candidateIndices(fit, among).filter((index) => fit.space.sensitivities[index] > 0);
  checkSetCount(candidates.length, 1, Math.min(maxFaults, fit.redundancy));
  return { candidates, maxFaults, odds, thresholds: thresholdsFor(risk) };
}

interface Leader {
  readonly members: number[];
  /** T, or T less a constant. */
  readonly score: number;
  /** How far round-off can move the score. */
  readonly slack: number;
  readonly statistic: number;
}

/**
 * The full-rank set of `size` with the largest T, then those whose T is within `margin` of it. With `gross` they are
 * ranked by what they leave of the global statistic, which is slower but keeps its digits beside a huge fault.
 */
export function leadingSets(
  space: TestSpace,
  candidates: readonly number[],
  size: number,
  margin: number,
  gross: boolean,
): Leader[] {
  const blur = REMAINDER_ROUND_OFF * magnitude(space.misclosure);
  const leaders: Leader[] = [];
  let floor = -Infinity;
  forEachSet(space, candidates, size, (members, span) => {
    if (span.rank < size) return;
    const { statistic } = span, score = gross ? -span.remainder() : statistic;
    if (score < floor) return;
    const slack = gross ? blur * (2 * Math.sqrt(-score) + blur) : TIE * statistic;
    leaders.push({ members: [...members], score, slack, statistic });
    floor = Math.max(floor, score - slack - margin);
  });
  // Ties keep the order of the labels, so that round-off does not choose between equals.
  return leaders.filter(({ score }) => score >= floor)
    .sort((a, b) => Math.abs(a.score - b.score) <= a.slack ? 0 : b.score - a.score);
}

/** A set explains a rejection when its own test rejects and what remains of the global test, if anything, accepts. */
export function decide(space: TestSpace, rules: SearchRules): Verdict {
  const { thresholds, maxFaults } = rules;
  const redundancy = space.misclosure.length;
  const without = (status: Status): Verdict => ({ status, members: [], rivals: [] });
  if (redundancy === 0) return without("untested");
  const total = innerProduct(space.misclosure, space.misclosure);
  if (total <= thresholds(redundancy).critical) return without("ok");
  // T is twice a log-likelihood.
  const margin = 2 * Math.log(rules.odds);
  for (let size = 1; size <= Math.min(maxFaults, redundancy); size++) {
    const [best, ...rivals] = leadingSets(space, rules.candidates, size, margin, total > GROSS);
    if (!best || best.statistic <= thresholds(size).critical) continue;
    const left = redundancy - size;
    if (left > 0 && Subspace.of(space, best.members).remainder() > thresholds(left).critical) continue;
    return {
      status: rivals.length > 0 ? "ambiguous" : "adapted",
      members: best.members,
      rivals: rivals.map(({ members }) => members),
    };
  }
  return without("unresolved");
}

/**
 * Detection, identification and adaptation: if the global test rejects, finds the smallest set of measurements and
 * predicted states that explains it, and solves without them.
 *
 * @example
 * ```ts
 * import { adjust, identify } from "navfault";
 *
 * const fit = adjust({ A: [[1], [1], [1]], D: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], l: [10, 11, 20] });
 * const { status, members, estimate } = identify(fit);
 * console.log(status, members, estimate); // adapted ["l3"], about [10.5]
 * ```
 */
export function identify(fit: Adjustment, options: IdentifyOptions = {}): Identification {
  checkFit(fit);
  return identificationOf(fit, decide(fit.space, searchRules(fit, options)));
}

/** A verdict by label, with its adaptation. */
export function identificationOf(fit: Adjustment, verdict: Verdict): Identification {
  const named = (indices: readonly number[]) => indices.map((index) => fit.labels[index]);
  const members = named(verdict.members);
  return { status: verdict.status, members, rivals: verdict.rivals.map(named), ...adapt(fit, members)! };
}

// What the whole procedure of `identify` concludes over fresh noise, when it is not told how many faults there are.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, validate } from "../check/schema.ts";
import { magnitude } from "../numeric/matrix.ts";
import { type Interval, wilsonInterval } from "../numeric/proportion.ts";
import { Random } from "../numeric/random.ts";
import { type Adjustment, checkFit } from "./adjustment.ts";
import {
  decide,
  type IdentifyOptions,
  type SearchRules,
  searchRules,
  type Status,
  type Verdict,
} from "./identification.ts";
import { faultIndices, type Faults, faultVector, type Label } from "./model.ts";
import { checkShift, checkWork, identifyEntries, samplingEntries, type SamplingOptions } from "./sampling.ts";
import { faultShift } from "./test_space.ts";

/** The options of `identify`, and the noise: by default 10,000 draws for each case. */
export interface ConfusionOptions extends IdentifyOptions, SamplingOptions {
  /** Called often, with the number of draws made so far in all cases. */
  readonly onProgress?: (drawsDone: number) => void;
}

/**
 * - `correct`: exactly the faulty elements are adapted for, or there are none and no alarm.
 * - `partial`: only some of the faulty elements are adapted for, and nothing else.
 * - `ambiguous`: several sets are named, and the true one is among them.
 * - `wrong`: a healthy element is adapted for, or several sets are named and the true one is not.
 * - `unresolved`: there is an alarm that no allowed set explains.
 * - `missed`: there are faults and no alarm.
 */
export type Outcome = "correct" | "partial" | "ambiguous" | "wrong" | "unresolved" | "missed";

/** One row of the confusion matrix. The probabilities of its outcomes add up to 1, as do those of its decisions. */
export interface ConfusionRow extends Readonly<Record<Outcome, number>> {
  readonly faults: Faults;
  /** The elements whose fault is not zero, in the order of the labels. */
  readonly members: Label[];
  readonly intervals: Readonly<Record<Outcome, Interval>>;
  /** Every conclusion that was reached, the likeliest first. An ambiguous one stands under its best set. */
  readonly decisions: {
    readonly status: Status;
    readonly members: Label[];
    readonly probability: number;
    readonly interval: Interval;
  }[];
}

export const OUTCOMES: readonly Outcome[] = ["correct", "partial", "ambiguous", "wrong", "unresolved", "missed"];
export const DEFAULT_CONFUSION_DRAWS = 10_000;
export const CONFUSION_STREAM = "full procedure";
const MOST_TESTS = 1e10;
const MOST_SIGMAS = 1e12;

const optionsSchema = fields({
  ...identifyEntries,
  ...samplingEntries(DEFAULT_CONFUSION_DRAWS),
  onProgress: v.optional(v.function()),
});

/** The most fault sets that one call of `decide` tests. */
export function setCount({ candidates, maxFaults }: SearchRules, redundancy: number): number {
  let total = 0;
  for (let size = 1, count = 1; size <= Math.min(maxFaults, redundancy); size++) {
    total += count *= (candidates.length - size + 1) / size;
  }
  return Math.max(1, Math.round(total));
}

function mapOutcomes<T>(value: (outcome: Outcome) => T): Record<Outcome, T> {
  return Object.fromEntries(OUTCOMES.map((outcome) => [outcome, value(outcome)])) as Record<Outcome, T>;
}

function outcomeOf({ status, members, rivals }: Verdict, truth: readonly number[]): Outcome {
  const allFaulty = (set: readonly number[]) => set.every((index) => truth.includes(index));
  const isTrue = (set: readonly number[]) => set.length === truth.length && allFaulty(set);
  if (status === "unresolved") return status;
  if (status === "ambiguous") return isTrue(members) || rivals.some(isTrue) ? status : "wrong";
  if (isTrue(members)) return "correct";
  return members.length === 0 ? "missed" : allFaulty(members) ? "partial" : "wrong";
}

function confusionRow(
  fit: Adjustment,
  faults: Faults,
  rules: SearchRules,
  { draws, seed, confidence }: Required<SamplingOptions>,
  onDraw?: () => void,
): ConfusionRow {
  const indices = faultIndices(fit.labels, faults), biases = faultVector(fit.labels, faults);
  const truth = indices.filter((index) => biases[index] !== 0).sort((a, b) => a - b);
  const shift = faultShift(fit.space, biases);
  checkShift(magnitude(shift), MOST_SIGMAS);

  const random = new Random(seed, CONFUSION_STREAM);
  const space = { ...fit.space, misclosure: shift.slice() };
  const outcomes = mapOutcomes(() => 0);
  const decisions = new Map<string, { status: Status; members: readonly number[]; count: number }>();
  for (let draw = 0; draw < draws; draw++) {
    for (let k = 0; k < shift.length; k++) space.misclosure[k] = shift[k] + random.normal();
    const verdict = decide(space, rules), { status, members } = verdict;
    outcomes[outcomeOf(verdict, truth)]++;
    const key = status + members;
    const decision = decisions.get(key);
    if (decision) decision.count++;
    else decisions.set(key, { status, members, count: 1 });
    onDraw?.();
  }

  const named = (set: readonly number[]) => set.toSorted((a, b) => a - b).map((index) => fit.labels[index]);
  return {
    faults,
    members: named(truth),
    ...mapOutcomes((outcome) => outcomes[outcome] / draws),
    intervals: mapOutcomes((outcome) => wilsonInterval(outcomes[outcome], draws, confidence)),
    decisions: [...decisions.values()].sort((a, b) => b.count - a.count).map(({ status, members, count }) => ({
      status,
      members: named(members),
      probability: count / draws,
      interval: wilsonInterval(count, draws, confidence),
    })),
  };
}

/**
 * The confusion matrix of `identify`: for each case of faults, how likely each of its conclusions is. The number of
 * faults is unknown to it, and predicted states compete with measurements. The case `{}` gives the false alarms.
 *
 * @example
 * ```ts
 * import { adjust, confusionMatrix } from "navfault";
 *
 * const fit = adjust({ A: [[1], [1], [1]], D: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], l: [0, 0, 0] });
 * for (const row of confusionMatrix(fit, [{}, { l1: 6 }], { maxFaults: 1 })) {
 *   console.log(row.members, row.correct, row.ambiguous, row.wrong, row.missed);
 * }
 * ```
 */
export function confusionMatrix(
  fit: Adjustment,
  cases: readonly Faults[],
  options: ConfusionOptions = {},
): ConfusionRow[] {
  checkFit(fit);
  const { draws, seed, confidence, onProgress, ...search } = validate(optionsSchema, options, "the options");
  if (!Array.isArray(cases)) throw new InputError(`the cases are a list, such as [{}, { "${fit.labels[0]}": 15 }]`);
  const rules = searchRules(fit, search);
  checkWork(draws * cases.length, setCount(rules, fit.redundancy), MOST_TESTS);
  let done = 0;
  const onDraw = onProgress && (() => onProgress(++done));
  return cases.map((faults) => confusionRow(fit, faults, rules, { draws, seed, confidence }, onDraw));
}

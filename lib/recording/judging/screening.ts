// The tests of one epoch against a tracker's prediction: first of the range rates, then of the pseudoranges.
import { adaptedSolution } from "../../dia/adaptation.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import { adjustEpoch } from "../../dia/innovation_form.ts";
import type { Label } from "../../dia/model.ts";
import { Subspace } from "../../dia/subspace.ts";
import type { TestSpace } from "../../dia/test_space.ts";
import { innerProduct, row } from "../../numeric/matrix.ts";
import type { Sighting } from "../../gnss/corrections.ts";
import { SPEED_OF_LIGHT_MPS } from "../../earth/wgs84.ts";
import { UNKNOWNS } from "../../gnss/point_fit.ts";
import { POSITION, VELOCITY } from "../../ins/states.ts";
import type { TestRules } from "../../integrity/test_rules.ts";
import { choose, type Explanation, margin, type StateGroup } from "../../integrity/priced_explanations.ts";
import { VAGUE } from "../../filter/navigator.ts";
import type { Tracker } from "../../filter/tracker.ts";

const MILLISECOND_M = SPEED_OF_LIGHT_MPS / 1000;
/** A common step this large can only be the clock, and is taken out before anything is tested. */
const CLOCK_JUMP_M = 10_000;

function clockState({ navigator }: Tracker): number {
  return navigator.labels.length - 2;
}

function triple(first: number): number[] {
  return [first, first + 1, first + 2];
}

/** Follows a receiver that has reset its clock, and returns the step. Two satellites can only vouch for whole ms. */
export function followClockJump(tracker: Tracker, sightings: readonly Sighting[]): number {
  const steps = tracker.epoch(sightings, []).z.sort(), m = steps.length;
  const [low, high] = [steps[(m - 1) >> 1], steps[m >> 1]], stepM = Math.abs(low) < Math.abs(high) ? low : high;
  const isWhole = Math.abs(stepM - Math.round(stepM / MILLISECOND_M) * MILLISECOND_M) < VAGUE.clockM;
  const isJump = Math.abs(stepM) > Math.max(CLOCK_JUMP_M, 5 * tracker.sigma(clockState(tracker)));
  if (!isJump || (m < 3 && !isWhole)) return 0;
  tracker.loosen(clockState(tracker), 0, stepM);
  // A wrong drift looks the same as a jump.
  loosenClock(tracker, "drift");
  return stepM;
}

/** Lets the clock, or its drift, be found afresh. */
export function loosenClock(tracker: Tracker, part: "bias" | "drift"): void {
  if (part === "drift") tracker.loosen(clockState(tracker) + 1, VAGUE.driftMps);
  tracker.loosen(clockState(tracker), VAGUE.clockM);
}

export interface RateScreening {
  /** The satellites whose range rates cannot be used. All of them if no explanation holds. */
  readonly rejected: readonly Label[];
  readonly stateFault?: "velocity" | "drift";
}

export function screenRates(tracker: Tracker, rates: readonly Sighting[], rules: TestRules): RateScreening {
  const m = rates.length, price = rules.eachOf(m).critical;
  if (m === 0) return { rejected: [] };
  const drift: StateGroup = { indices: [m + clockState(tracker) + 1], price };
  const velocity: StateGroup = { indices: triple(m + VELOCITY), price: rules.thresholds(3).critical + margin(rules) };
  const { space } = adjustEpoch(tracker.epoch([], rates));
  const { measurements, group, resolved } = choose(space, rates.map(() => price), [drift, velocity], rules);
  if (!resolved) return { rejected: rates.map(({ label }) => label) };
  return {
    rejected: measurements.map((i) => rates[i].label),
    stateFault: group && (group === drift ? "drift" : "velocity"),
  };
}

/** The satellites that were excluded before, each with its last known bias. */
export type Suspects = ReadonlyMap<Label, number>;

export interface CodeScreening {
  /** Of every pseudorange against the prediction. */
  readonly fit: Adjustment;
  readonly resolved: boolean;
  /** The excluded satellites, each with how much too long its pseudorange is. */
  readonly biasesM: ReadonlyMap<Label, number>;
  /** Those of them that stay out only because nothing could show whether they have healed. */
  readonly held: readonly Label[];
  readonly stateFault?: "position" | "clock";
  readonly rivals: readonly (readonly Label[])[];
}

/** In a measurement's own standard deviations: a bias that only poor geometry can hide. */
const BLATANT = 6;
/** The least that an exclusion costs, whatever the odds. At no price a healed satellite would never return. */
const CHEAPEST = 4;
/** Anything above round-off. */
const HOLDING_REWARD = 0.01;

/**
 * The suspects whose last known bias could pass the test, for want of redundancy, and of which the data do not say that
 * it has gone. That is no sign of healing, so they stay out for as long as the others fix the position.
 */
function unverifiable(space: TestSpace, codes: readonly Sighting[], suspects: Suspects, rules: TestRules): Label[] {
  const indices = codes.flatMap(({ label }, i) => suspects.has(label) ? [i] : []);
  if (codes.length - indices.length < UNKNOWNS) return [];
  return indices.filter((i) => {
    const biasM = suspects.get(codes[i].label)!, span = Subspace.of(space, indices.filter((other) => other !== i), 1);
    const expectedW = biasM * span.push(i) * space.sensitivities[i];
    if (Math.abs(biasM) < BLATANT * codes[i].sigmaM) return false;
    const w = expectedW === 0 ? 0 : innerProduct(row(span.basis, span.rank - 1), space.misclosure);
    return expectedW ** 2 < rules.eachOf(codes.length).noncentrality && (w - expectedW) ** 2 - w * w < margin(rules);
  }).map((i) => codes[i].label);
}

/** Each of the `suspects` stays out while the odds are against it. */
export function screenCodes(
  tracker: Tracker,
  codes: readonly Sighting[],
  suspects: Suspects,
  rules: TestRules,
): CodeScreening {
  const m = codes.length, price = rules.eachOf(m).critical;
  const fit = adjustEpoch(tracker.epoch(codes, [])), held = unverifiable(fit.space, codes, suspects, rules);
  const clock: StateGroup = { indices: [m + clockState(tracker)], price };
  // Dearer than two satellites, whose faults can mimic a jump in position: starting again throws the evidence away.
  const position: StateGroup = { indices: triple(m + POSITION), price: 2 * price + margin(rules) / 2 };
  const prices = codes.map(({ label }) => {
    if (held.includes(label)) return -HOLDING_REWARD;
    return suspects.has(label) ? Math.min(Math.max(margin(rules), CHEAPEST), price) : price;
  });
  const { measurements, group, resolved, rivals } = choose(fit.space, prices, [clock, position], rules);
  if (!resolved) return { fit, resolved, biasesM: new Map(), held: [], rivals: [] };
  const biases = measurements.length > 0 ? adaptedSolution(fit, measurements)!.biases : [];
  const named = (rival: Explanation) =>
    [...rival.measurements, ...rival.group?.indices ?? []].map((i) => fit.labels[i]);
  return {
    fit,
    resolved,
    biasesM: new Map(measurements.map((index, i) => [codes[index].label, biases[i]])),
    held,
    stateFault: group && (group === clock ? "clock" : "position"),
    rivals: measurements.length > 0 ? rivals.map(named) : [],
  };
}

/** In χ²: how much more of the epoch a wrong position explains than the excluded satellites do, or than any one would. */
export function positionExcess({ fit: { space, labels, measurementCount: m }, biasesM }: CodeScreening): number {
  const statistic = (indices: readonly number[]): number => Subspace.of(space, indices).statistic;
  const singles = Array.from({ length: m }, (_, i) => statistic([i]));
  const excluded = statistic(Array.from(biasesM.keys(), (label) => labels.indexOf(label)));
  return statistic(triple(m + POSITION)) - Math.max(excluded, ...singles);
}

/** In its own standard deviations: a slow error of this size is no fault, however abruptly it came. */
export const ORDINARY = 2;

/** Of the excluded satellites, those whose whole error is of the size that any satellite may have. */
export function ordinaryErrors(
  tracker: Tracker,
  codes: readonly Sighting[],
  { biasesM, held }: CodeScreening,
): Label[] {
  return codes.filter(({ label, slowSigmaM }) =>
    biasesM.has(label) && !held.includes(label) &&
    Math.abs(biasesM.get(label)! + slowSigmaM * tracker.slowError(label)) < ORDINARY * slowSigmaM
  ).map(({ label }) => label);
}

/** The satellite, if any, whose slow error has grown past belief, and those that would explain it as well. */
export function screenSlowErrors(
  tracker: Tracker,
  labels: readonly Label[],
  rules: TestRules,
): { label: Label; rivals: Label[] } | undefined {
  const [worst, ...others] = labels.map((label) => ({ label, statistic: (tracker.slowTest(label)?.w ?? 0) ** 2 }))
    .sort((a, b) => b.statistic - a.statistic);
  if (!worst || worst.statistic <= rules.eachOf(labels.length).critical) return undefined;
  const rivals = others.filter(({ statistic }) => statistic > Math.max(0, worst.statistic - margin(rules)));
  return { label: worst.label, rivals: rivals.map(({ label }) => label) };
}

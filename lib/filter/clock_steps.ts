// Receivers step and steer their clocks. That moves every range alike, so it is no fault and says nothing of position.
import { POSITION, VELOCITY } from "../ins/states.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { median } from "../numeric/quantile.ts";
import { VAGUE } from "./navigator.ts";
import type { Tracker, Weighed } from "./tracker.ts";

/**
 * Finds a clock, or the drift, afresh where the median innovation is more than its noise explains. Returns the step of
 * the receiver's clock, which is 0 if only the drift changed, or undefined if nothing did.
 */
export function followClocks(tracker: Tracker, weighed: Weighed, rules: TestRules): number | undefined {
  const { sightings, codeVariances, rateVariances } = weighed, { clockState } = tracker;
  const follow = (state: number, members: number[], innovations: number[], variance: (i: number) => number) => {
    // The position's error, or the velocity's, is shared by most of the sky too.
    const first = state === clockState + 1 ? VELOCITY : POSITION, { critical } = rules.thresholds(1);
    const predicted = [state, first, first + 1, first + 2].reduce((sum, one) => sum + tracker.sigma(one) ** 2, 0);
    // Counting is quicker than sorting, and nearly always enough.
    const large = members.reduce((count, i) => innovations[i] ** 2 > critical * predicted ? count + 1 : count, 0);
    if (large === 0 || 2 * large < members.length) return undefined;
    const step = median(members.map((i) => innovations[i]));
    if (step * step <= critical * (predicted + median(members.map(variance)))) return undefined;
    tracker.resetState(state, state === clockState + 1 ? VAGUE.driftMps : VAGUE.clockM, step);
    return step;
  };
  const indices = sightings.map((_, i) => i), used = indices.filter((i) => codeVariances[i] < Infinity);
  const byState = [...Map.groupBy(used, (i) => tracker.stateOfClock(sightings[i].clock))].sort(([a], [b]) => a - b);
  let { codes, rates } = tracker.innovations(sightings), stepM: number | undefined;
  for (const [state, members] of byState) {
    const step = follow(state, members, codes, (i) => codeVariances[i] + sightings[i].slowSigmaM ** 2);
    if (step === undefined || state !== clockState) continue;
    stepM = step, codes = codes.map((innovation) => innovation - step);
    // A wrong drift looks the same as a step.
    tracker.resetState(clockState + 1, VAGUE.driftMps);
  }
  const moving = indices.filter((i) => rateVariances[i] < Infinity);
  return follow(clockState + 1, moving, rates, (i) => rateVariances[i]) === undefined ? stepM : stepM ?? 0;
}

// Which hypothesis is the likeliest, and which others fit about as well. The protection levels do not depend on this.
import type { Label } from "../dia/model.ts";
import type { FaultHistory } from "./fault_history.ts";
import { listHypotheses, normalsWithout, type RangeHypothesis } from "./range_hypotheses.ts";
import { type Range, type RangeFit, RangeNormals } from "./range_normals.ts";
import type { SubFilter, SubFilterBank } from "./sub_filter_bank.ts";
import type { TestRules } from "./test_rules.ts";

export interface Exclusion {
  /** How much too long the range was when that last showed. NaN if its whole system is out. */
  readonly biasM: number;
  /** Whether it shows at this epoch. */
  readonly shows: boolean;
  /** Since then: in χ², how much likelier the data have made it that the bias is gone. */
  readonly healing: number;
}

export interface Verdict {
  /** Those that were weighed, beginning with no fault at all. They hold until the judge's next verdict. */
  readonly hypotheses: readonly RangeHypothesis[];
  /** The position and the misfit of the likeliest, and the sub-filter that predicted it. */
  readonly fit: RangeFit;
  readonly filter: SubFilter | undefined;
  /** Whether it takes the predictions themselves to be wrong. */
  readonly isStateFault: boolean;
  /** Whether its global test accepts. If not, nothing is excluded. */
  readonly isResolved: boolean;
  /** Those of its satellites that are wrong now. */
  readonly exclusions: ReadonlyMap<Label, Exclusion>;
  /** The smallest sets that clear one of those satellites and fit about as well, the best first. */
  readonly rivals: readonly (readonly Label[])[];
}

/** A wrong prediction counts as three faults, one for each coordinate. */
const STATE_FAULT: readonly Label[] = ["X", "Y", "Z"];
/** The rival that nothing is wrong any more. */
export const NO_FAULT: Label = "none";
/** Scores closer than this are tied, so that round-off does not choose between them. */
const TIE = 1e-6;
const NO_EXCLUSIONS: Verdict["exclusions"] = new Map();
const NONE: readonly never[] = [];

/** The same verdict, with nothing excluded. */
export function unresolved(verdict: Verdict): Verdict {
  return { ...verdict, isResolved: false, exclusions: NO_EXCLUSIONS, rivals: NONE };
}

/** The sets that hold no other, the best fitting first. One that names no satellite blames the prediction. */
function smallestSets(sets: { labels: readonly Label[]; misfit: number }[]): (readonly Label[])[] {
  const kept: typeof sets = [];
  for (const { labels, misfit } of sets.sort((a, b) => a.labels.length - b.labels.length)) {
    const named = labels.length > 0 ? labels : STATE_FAULT;
    if (!kept.some((other) => other.labels.every((label) => named.includes(label)))) {
      kept.push({ labels: named, misfit });
    }
  }
  return kept.sort((a, b) => a.misfit - b.misfit).map(({ labels }) => labels);
}

export class Judge {
  readonly #list: RangeHypothesis[] = [];

  /** Without a `history`, each epoch is judged by itself. */
  constructor(readonly rules: TestRules, readonly history?: FaultHistory) {}

  /** A satellite is out if its bias shows, and returns once its having healed is likelier by the odds. */
  #stillWrong(ranges: readonly Range[], { members, filter }: RangeHypothesis, fit: RangeFit): Verdict["exclusions"] {
    const normals = normalsWithout(ranges, members), exclusions = new Map<Label, Exclusion>(), { rules } = this;
    if (members.length > fit.faults) {
      // A whole system has no clock left to be measured against, so it is tested as one set.
      const all = RangeNormals.of(ranges).solve(filter?.prediction), dof = Math.max(1, all.dof - fit.dof);
      if (all.statistic - fit.statistic <= rules.thresholds(dof).critical) return exclusions;
      return new Map(members.map((i) => [ranges[i].label, { biasM: NaN, shows: true, healing: 0 }]));
    }
    for (const range of members.flatMap((i) => ranges[i] ?? [])) {
      const biasM = normals.residual(range, fit), last = this.history?.exclusions.get(range.label);
      const variance = range.sigma ** 2 + normals.fittedCovariance(range, range, fit);
      if (biasM * biasM > rules.thresholds(1).critical * variance) {
        exclusions.set(range.label, { biasM, shows: true, healing: 0 });
      } else if (last) {
        const healing = Math.max(0, last.healing + (((biasM - last.biasM) ** 2 - biasM * biasM) / variance || 0));
        if (healing <= rules.margin) exclusions.set(range.label, { biasM: last.biasM, shows: false, healing });
      }
    }
    return exclusions;
  }

  verdict(ranges: readonly Range[], bank?: SubFilterBank): Verdict {
    const { rules, history } = this, { statistic, dof } = RangeNormals.of(ranges).solve(bank?.lacking(0).prediction);
    // A set whose price is more than the whole χ² cannot be the likeliest, and matters only as a rival.
    const affordable = Math.floor((statistic + (history?.doubt ?? 0)) / rules.eachOf(ranges.length).critical);
    if (affordable < rules.maxFaults && !history?.exclusions.size && rules.integrity.stands(statistic, dof)) {
      const verdict = this.#among(ranges, affordable, bank);
      if (verdict.exclusions.size === 0 && !verdict.isStateFault) return verdict;
    }
    return this.#among(ranges, rules.maxFaults, bank);
  }

  #among(ranges: readonly Range[], maxFaults: number, bank?: SubFilterBank): Verdict {
    const { rules, history } = this;
    const hypotheses = listHypotheses(this.#list, ranges, { maxFaults, systemFaults: rules.systemFaults }, bank);
    const evidenceOn = history?.evidenceOn(ranges);
    const evidence = ({ members }: RangeHypothesis): number => evidenceOn ? evidenceOn(members) : 0;
    // A fault costs the critical value of its w-test, so that for one fault this is that test.
    const price = rules.eachOf(ranges.length).critical;
    // One that was there an epoch ago costs less, so that the verdict changes only for one that is likelier by the odds.
    const prices = ranges.map(({ label }) =>
      history?.exclusions.has(label) ? price - Math.min(rules.margin, price / 2) : price
    );
    const priceOf = ({ members }: RangeHypothesis): number => {
      let sum = 0;
      for (let k = 0; k < members.length && k <= rules.maxFaults; k++) sum += prices[members[k]] ?? price;
      return sum;
    };
    const statePrice = bank ? STATE_FAULT.length * price - (history?.doubt ?? 0) : 0;

    let best = hypotheses[0], fit = best.alone, least = Infinity, anyStands = false;
    const consider = (one: RangeHypothesis, own: RangeFit, cost: number): void => {
      if (anyStands && own.statistic + cost >= least) return;
      const score = own.statistic + cost + evidence(one), stands = rules.integrity.stands(own.statistic, own.dof);
      if (stands === anyStands ? score < least - TIE : stands) best = one, fit = own, least = score;
      anyStands ||= stands;
    };
    for (const one of hypotheses) {
      if (bank) consider(one, one.predicted, priceOf(one));
      consider(one, one.alone, priceOf(one) + statePrice);
    }
    const isStateFault = !!bank && anyStands && fit === best.alone;
    const isResolved = anyStands && (fit.dof === 0 || fit.statistic <= rules.thresholds(fit.dof).critical);
    const exclusions = isResolved && fit.faults > 0 ? this.#stillWrong(ranges, best, fit) : NO_EXCLUSIONS;

    // A rival pays no price for its satellites: that it needs more of them does not show it to be wrong.
    const blamed = best.members.filter((i) => exclusions.has(ranges[i]?.label));
    const within = fit.statistic + evidence(best) + rules.margin + TIE, rivals = [];
    for (const one of blamed.length > 0 ? hypotheses : NONE) {
      if (one.alone.statistic > within || blamed.every((i) => one.members.includes(i))) continue;
      const own = bank ? one.predicted : one.alone, misfit = own.statistic + evidence(one);
      const fits = misfit <= within && rules.integrity.stands(own.statistic, own.dof);
      const alone = one.alone.statistic + evidence(one) + priceOf(one) + statePrice;
      if (!fits && !(bank && alone <= least + rules.margin)) continue;
      const labels = one.members.flatMap((i) => ranges[i]?.label ?? []);
      rivals.push(fits ? { labels, misfit } : { labels: [...labels, ...STATE_FAULT], misfit: within });
    }
    for (const { members, predicted: { statistic, dof } } of isStateFault && blamed.length === 0 ? hypotheses : NONE) {
      const labels = members.flatMap((i) => ranges[i]?.label ?? []);
      const fits = labels.length > 0 && dof > 0 && statistic <= rules.thresholds(dof).critical;
      if (fits) rivals.push({ labels, misfit: statistic });
    }
    // A satellite that is out only because it was wrong before may have healed.
    const shown = [...exclusions].flatMap(([label, { shows }]) => shows ? [label] : []);
    if (shown.length < exclusions.size) rivals.push({ labels: shown.length > 0 ? shown : [NO_FAULT], misfit: 0 });
    return { hypotheses, fit, filter: best.filter, isStateFault, isResolved, exclusions, rivals: smallestSets(rivals) };
  }
}

// Which hypothesis is the likeliest, and which others fit about as well. The protection levels hold however wrong this is.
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

interface Rival {
  readonly labels: readonly Label[];
  readonly misfit: number;
}

/** The sets that hold no other, the best fitting first. One that names no satellite blames the prediction. */
function smallestSets(sets: Rival[]): (readonly Label[])[] {
  const kept: Rival[] = [];
  for (const { labels, misfit } of sets.sort((a, b) => a.labels.length - b.labels.length)) {
    const named = labels.length > 0 ? labels : STATE_FAULT;
    if (!kept.some((other) => other.labels.every((label) => named.includes(label)))) {
      kept.push({ labels: named, misfit });
    }
  }
  return kept.sort((a, b) => a.misfit - b.misfit).map(({ labels }) => labels);
}

/** What is added to a hypothesis's χ², in the same unit. */
interface Prices {
  faults(hypothesis: RangeHypothesis): number;
  /** From earlier epochs. */
  evidence(hypothesis: RangeHypothesis): number;
  /** For doing without the prediction. */
  readonly stateFault: number;
}

interface Likeliest {
  hypothesis: RangeHypothesis;
  /** With its prediction, or without. */
  fit: RangeFit;
  score: number;
  stands: boolean;
}

function passes({ statistic, dof }: RangeFit, rules: TestRules): boolean {
  return dof === 0 || statistic <= rules.thresholds(dof).critical;
}

/** The standing hypothesis of the least score, or if none stands the least of all. Of equals, the best determined. */
function likeliest(hypotheses: readonly RangeHypothesis[], prices: Prices, { integrity }: TestRules): Likeliest {
  const best: Likeliest = { hypothesis: hypotheses[0], fit: hypotheses[0].alone, score: Infinity, stands: false };
  const consider = (hypothesis: RangeHypothesis, fit: RangeFit, price: number): void => {
    if (best.stands && fit.statistic + price > best.score + TIE) return;
    const score = fit.statistic + price + prices.evidence(hypothesis),
      stands = integrity.stands(fit.statistic, fit.dof);
    const isBetter = Math.abs(score - best.score) <= TIE ? fit.spread < best.fit.spread : score < best.score;
    if (stands === best.stands ? isBetter : stands) Object.assign(best, { hypothesis, fit, score, stands });
  };
  for (const one of hypotheses) {
    // Leaving out the only system there is would explain anything.
    if (one.members.length > one.alone.faults && !one.alone.isDetermined) continue;
    if (one.filter) consider(one, one.predicted, prices.faults(one));
    consider(one, one.alone, prices.faults(one) + prices.stateFault);
  }
  return best;
}

function rivalsOf(
  { hypotheses, exclusions }: Verdict,
  best: Likeliest,
  ranges: readonly Range[],
  prices: Prices,
  rules: TestRules,
): Rival[] {
  const labelsOf = ({ members }: RangeHypothesis): Label[] => members.flatMap((i) => ranges[i]?.label ?? []);
  if (exclusions.size === 0) {
    // The prediction is blamed, and these satellites would clear it.
    return hypotheses.filter((one) => one.predicted.dof > 0 && passes(one.predicted, rules))
      .map((one) => ({ labels: labelsOf(one), misfit: one.predicted.statistic })).filter(({ labels }) =>
        labels.length > 0
      );
  }
  const blamed = best.hypothesis.members.filter((i) => exclusions.has(ranges[i]?.label)), rivals: Rival[] = [];
  // A rival pays no price for its satellites: that it needs more of them does not show it to be wrong.
  const within = best.fit.statistic + prices.evidence(best.hypothesis) + rules.margin + TIE;
  for (const one of hypotheses) {
    if (one.alone.statistic > within || blamed.every((i) => one.members.includes(i))) continue;
    const { statistic, dof } = one.filter ? one.predicted : one.alone, evidence = prices.evidence(one);
    const withoutPrediction = one.alone.statistic + evidence + prices.faults(one) + prices.stateFault;
    if (statistic + evidence <= within && rules.integrity.stands(statistic, dof)) {
      rivals.push({ labels: labelsOf(one), misfit: statistic + evidence });
    } else if (one.filter && withoutPrediction <= best.score + rules.margin) {
      rivals.push({ labels: [...labelsOf(one), ...STATE_FAULT], misfit: within });
    }
  }
  // A satellite that is out only because it was wrong before may have healed.
  const shown = [...exclusions].flatMap(([label, { shows }]) => shows ? [label] : []);
  if (shown.length < exclusions.size) rivals.push({ labels: shown.length > 0 ? shown : [NO_FAULT], misfit: 0 });
  return rivals;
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

  #prices(ranges: readonly Range[], bank?: SubFilterBank): Prices {
    const { rules, history } = this, evidenceOn = history?.evidenceOn(ranges);
    // A fault costs the critical value of its w-test, so that for one fault this is that test. One that was there an
    // epoch ago costs less, so that the verdict changes only for one that is likelier by the odds.
    const price = rules.eachOf(ranges.length).critical, lasting = price - Math.min(rules.margin, price / 2);
    const each = ranges.map(({ label }) => history?.exclusions.has(label) ? lasting : price);
    return {
      // A whole system costs as much as `maxFaults` + 1 satellites.
      faults({ members }) {
        let sum = 0;
        for (let k = 0; k < members.length && k <= rules.maxFaults; k++) sum += each[members[k]] ?? price;
        return sum;
      },
      evidence: ({ members }) => evidenceOn ? evidenceOn(members) : 0,
      stateFault: bank ? STATE_FAULT.length * price - (history?.doubt ?? 0) : 0,
    };
  }

  #among(ranges: readonly Range[], maxFaults: number, bank?: SubFilterBank): Verdict {
    const { rules } = this, prices = this.#prices(ranges, bank);
    const hypotheses = listHypotheses(this.#list, ranges, { maxFaults, systemFaults: rules.systemFaults }, bank);
    const best = likeliest(hypotheses, prices, rules), { fit, hypothesis, stands } = best;
    const isStateFault = !!bank && stands && fit === hypothesis.alone, isResolved = stands && passes(fit, rules);
    const exclusions = isResolved && fit.faults > 0 ? this.#stillWrong(ranges, hypothesis, fit) : NO_EXCLUSIONS;
    const verdict = { hypotheses, fit, filter: hypothesis.filter, isStateFault, isResolved, exclusions, rivals: NONE };
    if (exclusions.size === 0 && !isStateFault) return verdict;
    return { ...verdict, rivals: smallestSets(rivalsOf(verdict, best, ranges, prices, rules)) };
  }
}

// Which hypothesis is the likeliest, and which others fit about as well. The protection levels hold however wrong this is.
import type { Label } from "../dia/model.ts";
import type { RangeBank, RangeSubFilter } from "./range_bank.ts";
import { listHypotheses, normalsWithout, type RangeHypothesis } from "./range_hypotheses.ts";
import { isLost } from "./range_filter.ts";
import { type Range, type RangeFit, RangeNormals } from "./range_normals.ts";
import { linearAbout, type Ranges } from "./relinearisation.ts";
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
  /** The likeliest. */
  readonly hypothesis: RangeHypothesis;
  /** Its position and its misfit. */
  readonly fit: RangeFit;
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
  /** The same, for a rival. */
  readonly rivalStateFault: number;
}

interface Likeliest {
  hypothesis: RangeHypothesis;
  /** With its prediction, or without. */
  fit: RangeFit;
  score: number;
  stands: boolean;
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
    if (one.subFilter) consider(one, one.predicted, prices.faults(one));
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
    return hypotheses.filter((one) => one.predicted.dof > 0 && rules.passes(one.predicted))
      .map((one) => ({ labels: labelsOf(one), misfit: one.predicted.statistic })).filter(({ labels }) =>
        labels.length > 0
      );
  }
  const blamed = best.hypothesis.members.filter((i) => exclusions.has(ranges[i]?.label)), rivals: Rival[] = [];
  // A rival pays no price for its satellites: that it needs more of them does not show it to be wrong.
  const within = best.fit.statistic + prices.evidence(best.hypothesis) + rules.margin + TIE;
  for (const one of hypotheses) {
    if (one.alone.statistic > within || blamed.every((i) => one.members.includes(i))) continue;
    const { statistic, dof } = one.subFilter ? one.predicted : one.alone, evidence = prices.evidence(one);
    const withoutPrediction = one.alone.statistic + evidence + prices.faults(one) + prices.rivalStateFault;
    if (statistic + evidence <= within && rules.integrity.stands(statistic, dof)) {
      rivals.push({ labels: labelsOf(one), misfit: statistic + evidence });
    } else if (one.subFilter && withoutPrediction <= best.score + rules.margin) {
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
  /** Those of the last verdict that was remembered. */
  #exclusions: Verdict["exclusions"] = NO_EXCLUSIONS;
  /** While those last: the most by which each refuted sub-filter has fitted worse than the verdict. */
  readonly #evidence = new Map<RangeSubFilter | undefined, number>();

  constructor(readonly rules: TestRules) {}

  /** Lets a verdict bear on the next ones. Without this, each epoch is judged by itself. */
  remember({ hypotheses, fit, exclusions, isResolved, isStateFault }: Verdict): void {
    const goesOn = [...this.#exclusions.keys()].every((label) => exclusions.has(label));
    if (!goesOn || isStateFault) this.#evidence.clear();
    if (!isResolved) return;
    this.#exclusions = exclusions;
    if (exclusions.size === 0 || isStateFault) return;
    const worse = new Map<RangeSubFilter | undefined, number>();
    for (const { subFilter, predicted: { statistic, dof } } of hypotheses) {
      const excess = this.rules.gate.stands(statistic, dof) ? 0 : statistic - fit.statistic;
      worse.set(subFilter, Math.min(excess, worse.get(subFilter) ?? Infinity));
    }
    for (const [subFilter, excess] of worse) {
      this.#evidence.set(subFilter, Math.max(excess, this.#evidence.get(subFilter) ?? 0));
    }
  }

  /** A satellite is out if its bias shows, and returns once its having healed is likelier by the odds. */
  #stillWrong(ranges: readonly Range[], { members, subFilter }: RangeHypothesis, fit: RangeFit): Verdict["exclusions"] {
    const { rules } = this;
    const normals = normalsWithout(ranges, members);
    const exclusions = new Map<Label, Exclusion>();
    if (members.length > fit.faults) {
      // A whole system has no clock left to be measured against, so it is tested as one set.
      const all = RangeNormals.of(ranges).solve(subFilter?.prediction);
      if (rules.passes({ statistic: all.statistic - fit.statistic, dof: all.dof - fit.dof })) return exclusions;
      return new Map(members.map((i) => [ranges[i].label, { biasM: NaN, shows: true, healing: 0 }]));
    }
    for (const range of members.flatMap((i) => ranges[i] ?? [])) {
      const biasM = normals.residual(range, fit);
      const variance = range.sigma ** 2 + normals.fittedCovariance(range, range, fit);
      const last = this.#exclusions.get(range.label);
      if (biasM * biasM > rules.thresholds(1).critical * variance) {
        exclusions.set(range.label, { biasM, shows: true, healing: 0 });
      } else if (last) {
        const healing = Math.max(0, last.healing + (((biasM - last.biasM) ** 2 - biasM * biasM) / variance || 0));
        if (healing <= rules.margin) exclusions.set(range.label, { biasM: last.biasM, shows: false, healing });
      }
    }
    return exclusions;
  }

  verdict(ranges: Ranges, bank?: RangeBank): Verdict {
    const { rules } = this;
    const { statistic, dof } = RangeNormals.of(ranges.codes).solve(bank?.lacking([]).prediction);
    // For speed: a set whose price is more than the whole χ² cannot be the likeliest, and matters only as a rival.
    const mostWorthTrying = Math.floor(statistic / rules.eachOf(ranges.codes.length).critical);
    if (mostWorthTrying < rules.maxFaults && this.#exclusions.size === 0 && rules.integrity.stands(statistic, dof)) {
      const verdict = this.#among(ranges, mostWorthTrying, bank);
      if (verdict.exclusions.size === 0 && !verdict.isStateFault) return verdict;
    }
    return this.#among(ranges, rules.maxFaults, bank);
  }

  #prices(ranges: readonly Range[], bank?: RangeBank): Prices {
    const { rules } = this;
    // A fault costs the critical value of its w-test, so that for one fault this is that test. One that was there an
    // epoch ago costs less, so that the verdict changes only for one that is likelier by the odds.
    const price = rules.eachOf(ranges.length).critical;
    const lastingPrice = price - Math.min(rules.margin, price / 2);
    const each = ranges.map(({ label }) => this.#exclusions.has(label) ? lastingPrice : price);
    return {
      // A whole system costs as much as `maxFaults` + 1 satellites.
      faults({ members }) {
        let sum = 0;
        for (let k = 0; k < members.length && k <= rules.maxFaults; k++) sum += each[members[k]] ?? price;
        return sum;
      },
      evidence: ({ subFilter }) => this.#evidence.get(subFilter) ?? 0,
      stateFault: bank ? STATE_FAULT.length * price : 0,
      // An IMU is a sensor that can fail as a satellite can.
      rivalStateFault: bank?.isInertial ? price : STATE_FAULT.length * price,
    };
  }

  #among(ranges: Ranges, maxFaults: number, bank?: RangeBank): Verdict {
    const { rules } = this;
    const prices = this.#prices(ranges.codes, bank);
    const hypotheses = listHypotheses(this.#list, ranges, { ...rules, maxFaults }, bank);
    const best = likeliest(hypotheses, prices, rules);
    const { fit, hypothesis, stands } = best;
    const isStateFault = !!bank && stands && fit === hypothesis.alone;
    // Suspects are no explanation if the position without them is unknown, since their biases are then unknown too.
    const isResolved = stands && rules.passes(fit) && (fit.faults === 0 || !isLost(fit.spread));
    const exclusions = isResolved && fit.faults > 0
      ? this.#stillWrong(linearAbout(ranges, fit.offsetM).codes, hypothesis, fit)
      : NO_EXCLUSIONS;
    const verdict = { hypotheses, hypothesis, fit, isStateFault, isResolved, exclusions, rivals: NONE };
    if (exclusions.size === 0 && !isStateFault) return verdict;
    return { ...verdict, rivals: smallestSets(rivalsOf(verdict, best, ranges.codes, prices, rules)) };
  }
}

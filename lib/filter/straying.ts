// When the estimator has been shown to be wrong. It weighs softly, so a wrong prediction can make it disbelieve every
// measurement for a long time. But one epoch must not overrule many: verdicts have to contradict it for longer than a
// reflection could.
import type { Sighting } from "../gnss/corrections.ts";
import type { Position } from "../integrity/hypotheses.ts";
import { POSITION, type RangeFilter, VELOCITY } from "../integrity/range_filter.ts";
import { RangeNormals } from "../integrity/range_normals.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { Verdict } from "../integrity/verdict.ts";
import { norm } from "../numeric/vector3.ts";

/** In a street, or with no range to spare, reflections can agree on a wrong position while a car waits at a light. */
const STREET_S = 60;
/** A jolt, or a Doppler's stamp that is a little late, shows for less than a second. Stamps may be a little early. */
const JOLT_S = 0.95;
/** In χ²: what chance all but never adds up to. */
const MOST_DRIFT = 30;

export interface Circumstances {
  readonly intervalS: number;
  readonly sightings: readonly Sighting[];
  /** Whether reflections have been learnt. */
  readonly isStreet: boolean;
  readonly reflectionTimeS: number;
  /** So many epochs share one epoch's weight. */
  readonly repeats: number;
}

/** How the prediction is wrong: far from the verdict's position or velocity, or a little off for a long time. */
export type Straying = "position" | "velocity" | "drift";

/** Whether reflections are unlikely to be behind a verdict: no signal has faded, or enough others check each other. */
function isInClearView({ sightings, isStreet }: Circumstances, maxFaults: number): boolean {
  const strong = sightings.filter(({ isFaded }) => !isFaded);
  return !isStreet && (strong.length === sightings.length || RangeNormals.of(strong).solve().dof > maxFaults);
}

/**
 * How much better the ranges agree with each other than with the verdict's prediction. Each degree of freedom is allowed
 * twice its mean, so that the sum of a sound filter keeps falling back to zero.
 */
function excessMisfit({ fit, hypothesis: { alone } }: Verdict): number {
  return fit.statistic - alone.statistic - 2 * (fit.dof - alone.dof);
}

type Explanation = Pick<Verdict, "hypothesis" | "fit">;

/** The verdict, and if it has rivals, all that stand with as few faults. The nearest to the prediction comes first. */
export function explanations(verdict: Verdict, { integrity }: TestRules): Explanation[] {
  if (verdict.isStateFault || verdict.rivals.length === 0) return [verdict];
  return verdict.hypotheses.map((hypothesis) => ({ hypothesis, fit: hypothesis.predicted }))
    .filter(({ fit }) => fit.faults <= verdict.fit.faults && integrity.stands(fit.statistic, fit.dof))
    .sort((a, b) => norm(a.fit.offsetM) - norm(b.fit.offsetM));
}

export class StrayingWatch {
  /** The share of its patience that verdicts have used up by contradicting the position, since one last did not. */
  #impatience = 0;
  /** For how long they have contradicted the velocity. */
  #velocityS = 0;
  /** Page's cumulative sum of the excess misfit. */
  #drift = 0;

  /** `filter` is the estimator's. */
  constructor(readonly filter: RangeFilter, readonly rules: TestRules) {}

  /** Whether the last verdict contradicted the estimator's position, and has not yet overruled it. */
  get isDisputed(): boolean {
    return this.#impatience > 0;
  }

  /** Call it for each epoch in turn, before the estimator's update. */
  check(verdict: Verdict, circumstances: Circumstances): Straying | undefined {
    if (!verdict.isResolved) return undefined;
    const { intervalS, repeats } = circumstances;
    const isClear = isInClearView(circumstances, this.rules.maxFaults);
    const patienceS = this.#patienceS(verdict, isClear, circumstances);
    this.#impatience = this.#isPositionContradicted(verdict) ? this.#impatience + intervalS / patienceS : 0;
    this.#velocityS = isClear && this.#isVelocityContradicted(verdict) ? this.#velocityS + intervalS : 0;
    if (isClear) this.#drift = Math.max(0, this.#drift + excessMisfit(verdict) / repeats);
    const found = this.#found();
    if (found) this.#impatience = this.#velocityS = this.#drift = 0;
    return found;
  }

  #found(): Straying | undefined {
    if (this.#impatience >= 1) return "position";
    if (this.#velocityS >= JOLT_S) return "velocity";
    return this.#drift > MOST_DRIFT ? "drift" : undefined;
  }

  /** Whether the estimator's three states from `first` on are farther from `other` than their two bounds allow. */
  #isApart(first: number, other: Position): boolean {
    const { integrity } = this.rules;
    const own = this.filter.normals(first).solve();
    const horizontal = Math.hypot(integrity.horizontalM(other), integrity.horizontalM(own));
    const vertical = Math.hypot(integrity.verticalM(other), integrity.verticalM(own));
    return Math.hypot(other.east, other.north) > horizontal || Math.abs(other.up) > vertical;
  }

  #isPositionContradicted(verdict: Verdict): boolean {
    return explanations(verdict, this.rules).every(({ fit }) => this.#isApart(POSITION, fit));
  }

  #isVelocityContradicted({ hypothesis: { subFilter } }: Verdict): boolean {
    return !!subFilter?.hasCheckedRates && this.#isApart(VELOCITY, subFilter.filter.normals(VELOCITY).solve());
  }

  /** For how long verdicts like this one must contradict the position. */
  #patienceS(verdict: Verdict, isClear: boolean, { reflectionTimeS }: Circumstances): number {
    const { exclusions, isStateFault, hypothesis, hypotheses: [all] } = verdict;
    // The estimator could not find its position again.
    if (!all.alone.isDetermined) return Infinity;
    const isChecked = (isStateFault ? hypothesis : all).alone.dof > 0;
    if (!isClear || !isChecked) return STREET_S;
    const isUnanimous = exclusions.size === 0 && hypothesis.alone.dof > this.rules.maxFaults;
    return isUnanimous ? 0 : reflectionTimeS;
  }
}

// When the estimator has been shown to be wrong. It weighs softly, so a wrong prediction can make it disbelieve every
// measurement for a long time. But one epoch must not overrule many: verdicts have to contradict it for longer than a
// reflection could.
import type { Sighting } from "../gnss/corrections.ts";
import type { Position } from "../integrity/hypotheses.ts";
import { POSITION, type RangeFilter, VELOCITY } from "../integrity/range_filter.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { Verdict } from "../integrity/verdict.ts";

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

function isClear({ sightings }: Circumstances): boolean {
  return sightings.every(({ reflectionSigmaM }) => reflectionSigmaM === 0);
}

export class StrayingWatch {
  /** The share of its patience that verdicts have used up by contradicting the position, since one last did not. */
  #impatience = 0;
  /** For how long they have contradicted the velocity. */
  #velocityS = 0;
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
    const found = this.#position(verdict, circumstances) ?? this.#velocity(verdict, circumstances) ??
      this.#slowDrift(verdict, circumstances);
    if (found) this.#impatience = this.#velocityS = this.#drift = 0;
    return found;
  }

  /** Whether the estimator's three states from `first` on are farther from `other` than their two bounds allow. */
  #isApart(first: number, other: Position): boolean {
    const { integrity } = this.rules;
    const own = this.filter.normals(first).solve();
    const horizontal = Math.hypot(integrity.horizontalM(other), integrity.horizontalM(own));
    const vertical = Math.hypot(integrity.verticalM(other), integrity.verticalM(own));
    return Math.hypot(other.east, other.north) > horizontal || Math.abs(other.up) > vertical;
  }

  /** Whether the estimator is apart from the verdict. If that has rivals, also from all that stand with as few faults. */
  #isContradicted({ fit, isStateFault, rivals, hypotheses }: Verdict): boolean {
    if (!this.#isApart(POSITION, fit)) return false;
    if (isStateFault || rivals.length === 0) return true;
    return hypotheses.every(({ predicted }) =>
      predicted.faults > fit.faults || !this.rules.integrity.stands(predicted.statistic, predicted.dof) ||
      this.#isApart(POSITION, predicted)
    );
  }

  /** For how long verdicts like this one must contradict the position. */
  #patienceS(verdict: Verdict, circumstances: Circumstances): number {
    const { exclusions, isStateFault, hypothesis, hypotheses: [all] } = verdict;
    // So many strong signals do not agree by being reflected.
    if (isClear(circumstances) && exclusions.size === 0 && hypothesis.alone.dof > this.rules.maxFaults) return 0;
    // The estimator could not find its position again.
    if (!all.alone.isDetermined) return Infinity;
    const isUnchecked = (isStateFault ? hypothesis : all).alone.dof === 0;
    return circumstances.isStreet || isUnchecked ? STREET_S : circumstances.reflectionTimeS;
  }

  #position(verdict: Verdict, circumstances: Circumstances): "position" | undefined {
    const share = circumstances.intervalS / this.#patienceS(verdict, circumstances);
    this.#impatience = this.#isContradicted(verdict) ? this.#impatience + share : 0;
    return this.#impatience >= 1 ? "position" : undefined;
  }

  #velocity({ hypothesis: { subFilter } }: Verdict, circumstances: Circumstances): "velocity" | undefined {
    const isContradicted = isClear(circumstances) && subFilter?.hasCheckedRates &&
      this.#isApart(VELOCITY, subFilter.filter.normals(VELOCITY).solve());
    this.#velocityS = isContradicted ? this.#velocityS + circumstances.intervalS : 0;
    return this.#velocityS >= JOLT_S ? "velocity" : undefined;
  }

  /** Page's cumulative sum of how much better the ranges agree with each other than with the verdict's prediction. */
  #slowDrift({ fit, hypothesis: { alone } }: Verdict, circumstances: Circumstances): "drift" | undefined {
    if (!isClear(circumstances)) return undefined;
    // Each degree of freedom is allowed twice its mean, so that the sum of a sound filter keeps falling back to zero.
    const excess = fit.statistic - alone.statistic - 2 * (fit.dof - alone.dof);
    this.#drift = Math.max(0, this.#drift + excess / circumstances.repeats);
    return this.#drift > MOST_DRIFT ? "drift" : undefined;
  }
}

// One hypothesis's filter in a recording. It decides everything from its own satellites, so that those which it lacks
// cannot reach it, not even through a test.
import { norm, type Vector3 } from "../numeric/vector3.ts";
import type { FilteredRange } from "./lasting_errors.ts";
import { Measurements } from "./measurements.ts";
import { POSITION, type RangeFilter, UNKNOWN, VELOCITY } from "./range_filter.ts";
import { type Range, RangeFit, RangeNormals } from "./range_normals.ts";
import { RangeUpdate } from "./range_update.ts";
import { linearAbout, type Ranges, relinearise } from "./relinearisation.ts";
import type { TestRules } from "./test_rules.ts";

/** The reference track's Φ and Q do not hold for a position that is farther from it. */
const FAR_M = 1000;
/** A covariance that grew for ever would leave no digits for the update. */
const MOST_SPREAD = (20 * UNKNOWN.positionM) ** 2;
/** Any four range rates fit some velocity. */
const FEWEST_CHECKED = 5;

const update = new RangeUpdate();

/** Drops the worst range rate in turn, until the rest agree. False if that would leave too few to check each other. */
function screenRates(own: Measurements, rules: TestRules): boolean {
  for (let fit = own.rateNormals.solve(); !rules.passes(fit); fit = own.rateNormals.solve()) {
    if (own.rates.length <= FEWEST_CHECKED) return false;
    const rest = new RangeFit();
    const misfits = own.rates.map((rate) => own.rateNormals.solveWithout(rate, fit, rest) ? rest.statistic : Infinity);
    own.dropRate(misfits.indexOf(Math.min(...misfits)));
  }
  return true;
}

/** What all sub-filters are given at one epoch. */
export interface BankEpoch {
  readonly ranges: Ranges<FilteredRange>;
  /** All of them about the origin, which most sub-filters share. */
  readonly nearOrigin: Measurements;
  /** The velocity of an antenna at rest, counted from the reference track's. */
  readonly restMps: Vector3;
  /** The time since the last epoch. */
  readonly intervalS: number;
}

export class RangeSubFilter {
  /** Its position after the latest epoch, with the true covariance, and the exact χ² of that epoch's pseudoranges. */
  fit = new RangeFit();
  /** Its position before that epoch. */
  prediction = new RangeNormals();
  /** Whether it knew nothing of its position before that epoch. */
  isFresh = true;
  /** Whether that epoch's pseudoranges disagreed so much that it did not use them. */
  isCoasting = false;
  /** For how long it has been coasting. */
  coastedS = 0;
  /** Whether that epoch's range rates were enough to check each other, and agreed. */
  hasCheckedRates = false;

  constructor(public filter: RangeFilter) {}

  /** Makes it begin again at the next epoch, which can only widen its bound. It keeps any attitude and sensor biases. */
  forgetMotion(): void {
    this.filter.forget(POSITION);
    this.filter.forget(VELOCITY);
  }

  /** Takes the satellites that `isUsed` picks. */
  step(epoch: BankEpoch, isUsed: (range: Range) => boolean, rules: TestRules): void {
    const { ranges, nearOrigin, restMps, intervalS } = epoch;
    const { filter } = this;
    if (!filter.isLost && norm(filter.triple(POSITION)) > FAR_M) this.forgetMotion();
    this.isFresh = filter.isLost;
    if (this.isFresh) this.#beginAgain(ranges, isUsed, restMps, rules);
    const linear = linearAbout(ranges, filter.triple(POSITION));
    const own = (linear === ranges ? nearOrigin : Measurements.of(linear.codes)).only(isUsed);
    this.#takeCodes(own, rules);
    this.coastedS = this.isCoasting ? this.coastedS + intervalS : 0;
    const ratesAgree = own.rates.length > 0 && screenRates(own, rules);
    this.hasCheckedRates = ratesAgree && own.rates.length >= FEWEST_CHECKED;
    if (ratesAgree) this.#takeRates(own, intervalS, rules);
  }

  /**
   * Begins where its own satellites put it, and about rest: the reference track may be anywhere, at any speed. If they
   * are too few, it keeps what it knows in the directions that they do measure.
   */
  #beginAgain(ranges: Ranges, isUsed: (range: Range) => boolean, restMps: Vector3, { gate }: TestRules): void {
    const alone = RangeNormals.of(ranges.codes.filter(isUsed)).solve();
    relinearise(alone, ranges, isUsed, gate);
    if (!alone.isDetermined && this.filter.spread < MOST_SPREAD) return;
    const hasPosition = alone.isDetermined && gate.stands(alone.statistic, alone.dof);
    this.filter.forget(POSITION, hasPosition ? alone.offsetM : [0, 0, 0]);
    this.filter.forget(VELOCITY, restMps);
  }

  #takeCodes({ codes, codeNormals }: Measurements, { gate }: TestRules): void {
    this.prediction = this.filter.normals(POSITION);
    this.fit = update.test(this.filter, codes, POSITION, codeNormals);
    // By coasting, it is sound again as soon as the fault ends.
    this.isCoasting = !gate.stands(this.fit.statistic, this.fit.dof);
    if (!this.isCoasting) update.apply();
    // What it has still leans on where it began, so that must neither bound nor refute it.
    if (this.filter.isLost) this.fit = Object.assign(codeNormals.solve(), { upUp: Infinity });
  }

  /** Rates that check each other overrule a predicted velocity that disagrees. Those that cannot are left out. */
  #takeRates({ rateNormals, sharedRateNormals }: Measurements, intervalS: number, { gate }: TestRules): void {
    const { statistic, dof } = rateNormals.solve(this.filter.normals(VELOCITY));
    if (!gate.stands(statistic, dof)) {
      if (!this.hasCheckedRates) return;
      this.filter.overruleVelocity(rateNormals.solve().offsetM, intervalS);
    }
    update.test(this.filter, [], VELOCITY, sharedRateNormals);
    update.apply();
  }
}

// One hypothesis's filter in a recording. It decides everything from its own satellites, so that those which it lacks
// cannot reach it, not even through a test.
import { norm, type Vector3 } from "../numeric/vector3.ts";
import type { IntegrityRisk } from "./hypotheses.ts";
import type { FilteredRange, FilteredRate } from "./lasting_errors.ts";
import { POSITION, type RangeFilter, VELOCITY } from "./range_filter.ts";
import { type Range, RangeFit, RangeNormals } from "./range_normals.ts";
import { RangeUpdate } from "./range_update.ts";
import { linearAbout, type Ranges, relinearise } from "./relinearisation.ts";
import type { TestRules } from "./test_rules.ts";

/** The reference track's Φ and Q do not hold for a position that is farther from it. */
const FAR_M = 1000;
/** Any four range rates fit some velocity. */
const FEWEST_CHECKED = 5;

const update = new RangeUpdate();

/** The range rates that agree with each other, found by leaving out the worst in turn. */
function agreeing(rates: readonly FilteredRate[], rules: TestRules): { rates: readonly FilteredRate[]; dof: number } {
  for (;;) {
    const normals = RangeNormals.of(rates);
    const fit = normals.solve();
    if (rules.passes(fit)) return { rates, dof: fit.dof };
    if (rates.length <= FEWEST_CHECKED) return { rates: [], dof: 0 };
    const without = new RangeFit();
    const misfits = rates.map((rate) => normals.solveWithout(rate, fit, without) ? without.statistic : Infinity);
    rates = rates.toSpliced(misfits.indexOf(Math.min(...misfits)), 1);
  }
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
  /** Whether that epoch's range rates were enough to check each other, and agreed. */
  hasCheckedRates = false;

  constructor(readonly filter: RangeFilter) {}

  /** Gives up its position and velocity, which can only widen its bound. It keeps any attitude and sensor biases. */
  forgetMotion(guessM?: Vector3): void {
    this.filter.forget(POSITION, guessM);
    this.filter.forget(VELOCITY);
  }

  /** Takes the measurements that `isUsed` picks. */
  step(ranges: Ranges<FilteredRange>, isUsed: (range: Range) => boolean, rules: TestRules): void {
    const { filter } = this;
    if (!filter.isLost && norm(filter.triple(POSITION)) > FAR_M) this.forgetMotion();
    this.isFresh = filter.isLost;
    if (this.isFresh) this.#findPosition(ranges, isUsed, rules.integrity);
    const codes = linearAbout(ranges, filter.triple(POSITION)).codes.filter(isUsed);
    this.prediction = filter.normals(POSITION);
    this.fit = update.test(filter, codes, POSITION);
    // By coasting, it is sound again as soon as the fault ends.
    this.isCoasting = !rules.gate.stands(this.fit.statistic, this.fit.dof);
    if (!this.isCoasting) update.apply();
    if (filter.isLost && !this.isCoasting) this.fit.upUp = Infinity;
    this.#takeRates(codes.filter(({ rate }) => rate).map(({ rate }) => rate!), rules);
  }

  /** Begins again where its own satellites say that it is, if they are enough. */
  #findPosition(ranges: Ranges, isUsed: (range: Range) => boolean, risk: IntegrityRisk): void {
    const alone = RangeNormals.of(ranges.codes.filter(isUsed)).solve();
    relinearise(alone, ranges, isUsed, risk);
    if (alone.isDetermined) {
      this.filter.forget(POSITION, risk.stands(alone.statistic, alone.dof) ? alone.offsetM : [0, 0, 0]);
    }
  }

  #takeRates(all: readonly FilteredRate[], rules: TestRules): void {
    const { rates, dof } = agreeing(all, rules);
    this.hasCheckedRates = dof > 0;
    if (rates.length === 0) return;
    const normals = RangeNormals.of(rates);
    const { statistic, dof: predictedDof } = normals.solve(this.filter.normals(VELOCITY));
    if (!rules.gate.stands(statistic, predictedDof)) {
      if (dof === 0) return;
      this.filter.forget(VELOCITY, normals.solve().offsetM);
    }
    update.test(this.filter, [], VELOCITY, RangeNormals.of(rates, rates.map(({ share }) => share)));
    update.apply();
  }
}

// A bank of sub-filters and its judge on made-up ranges, a second apart. The reference track rests at the origin.
import { type FilteredRange, LastingErrors } from "../../lib/integrity/lasting_errors.ts";
import { RangeBank } from "../../lib/integrity/range_bank.ts";
import { Propagation } from "../../lib/integrity/range_filter.ts";
import type { Range } from "../../lib/integrity/range_normals.ts";
import type { TestRules } from "../../lib/integrity/test_rules.ts";
import { Judge, type Verdict } from "../../lib/integrity/verdict.ts";
import { MotionNavigator } from "../../lib/filter/motion_navigator.ts";
import { dot, type Vector3 } from "../../lib/numeric/vector3.ts";
import { STATION_M } from "../recording/station.ts";
import { rulesWith } from "./random_ranges.ts";

export const RATE_SIGMA_MPS = 0.05;
export const SLOW = { correlationTimeS: 1800 };

export interface Setting {
  readonly rules?: TestRules;
  /** Of the velocity. Without it the antenna is static, and there are no range rates. */
  readonly walkMpsPerRootS?: number;
  /** The part of each range's σ that lasts. */
  readonly slowSigmaM?: (range: Range) => number;
  readonly isInertial?: boolean;
}

/** The truth at one epoch. Errors are listed by satellite, and are zero where the list ends. */
export interface Truth {
  readonly errorsM?: readonly number[];
  readonly rateErrorsMps?: readonly number[];
  readonly positionM?: Vector3;
  readonly velocityMps?: Vector3;
  readonly isSeen?: (index: number) => boolean;
}

export class JudgedSky {
  readonly rules: TestRules;
  readonly bank: RangeBank;
  readonly #judge: Judge;
  readonly #lasting = new LastingErrors();
  readonly #navigator: MotionNavigator;
  #timeS = 0;

  constructor(readonly sky: readonly Range[], readonly setting: Setting = {}) {
    const { rules = rulesWith(), walkMpsPerRootS: walk, isInertial } = setting;
    const motion = { horizontalMpsPerRootS: walk!, verticalMpsPerRootS: walk! };
    this.#navigator = new MotionNavigator(walk ? "kinematic" : "static", { timeS: 0, positionM: STATION_M }, motion);
    this.rules = rules;
    this.bank = new RangeBank(this.#navigator.initialSigmas, rules, isInertial);
    this.#judge = new Judge(rules);
  }

  #ranges(truth: Truth): FilteredRange[] {
    const { errorsM = [], rateErrorsMps = [], positionM = [0, 0, 0], velocityMps = [0, 0, 0] } = truth;
    const { walkMpsPerRootS, slowSigmaM } = this.setting;
    return this.sky.flatMap((range, i) => {
      if (truth.isSeen && !truth.isSeen(i)) return [];
      const rateMps = (rateErrorsMps[i] ?? 0) - dot(range.towards, velocityMps);
      return {
        ...range,
        misclosure: (errorsM[i] ?? 0) - dot(range.towards, positionM),
        lasting: slowSigmaM ? [this.#lasting.part(SLOW, range.label, slowSigmaM(range))] : [],
        rate: walkMpsPerRootS
          ? { ...range, clock: 0, misclosure: rateMps, sigma: RATE_SIGMA_MPS, share: 1 }
          : undefined,
      };
    });
  }

  /** Lets the sub-filters take one more epoch. */
  filter(truth: Truth = {}): FilteredRange[] {
    const { Phi, Q } = this.#navigator.advance(++this.#timeS);
    this.bank.predict(new Propagation(Phi, Q, this.#lasting.decay(1)));
    const codes = this.#ranges(truth);
    this.bank.update(this.#timeS, { codes }, this.#lasting.columns, [0, 0, 0]);
    return codes;
  }

  /** The verdict after `count` more epochs with the same truth. */
  judge(truth: Truth = {}, count = 1): Verdict {
    const verdict = this.#judge.verdict({ codes: this.filter(truth) }, this.bank);
    this.#judge.remember(verdict);
    return count > 1 ? this.judge(truth, count - 1) : verdict;
  }
}

/** Errors that are zero but for those given by index. */
export function only(errors: Record<number, number>): number[] {
  return Object.assign([], errors);
}

// The hypotheses on which an epoch's protection levels rest.
import type { Label } from "../dia/model.ts";
import type { Sky } from "../gnss/sky.ts";
import type { Hypothesis } from "../integrity/hypotheses.ts";
import type { RangeBank } from "../integrity/range_bank.ts";
import { listHypotheses, type RangeHypothesis } from "../integrity/range_hypotheses.ts";
import type { TestRules } from "../integrity/test_rules.ts";

export interface Basis {
  /** They hold until the next epoch is judged. */
  readonly hypotheses: readonly Hypothesis[];
  /** The same for as long as the decision is kept, each with what it takes to be wrong. */
  named(): { readonly members: readonly Label[]; readonly hypothesis: Hypothesis }[];
  /** Whether one of them holds however wrong an IMU is. */
  readonly coversImu: boolean;
}

/** The member of a hypothesis in which the inertial prediction is wrong. */
export const IMU: Label = "IMU";

const pool: RangeHypothesis[] = [];

/** From this epoch's pseudoranges alone. */
export function snapshotBasis(sky: Sky, rules: TestRules): Basis {
  return {
    hypotheses: listHypotheses(pool, sky, rules).map(({ alone }) => alone),
    named: () =>
      listHypotheses([], sky, rules).map(({ members, alone }) => (
        { members: members.map((i) => sky.codes[i].label), hypothesis: alone }
      )),
    coversImu: true,
  };
}

/** From the sub-filters, once they have taken the epoch. */
export function subFilterBasis({ members }: RangeBank, { codes }: Sky, { coversImu }: Pick<Basis, "coversImu">): Basis {
  const hypotheses = members.map(({ subFilter }) => subFilter.fit);
  const lackedBy = (k: number): Label[] => codes.filter((code) => !members[k].uses(code)).map(({ label }) => label);
  const named = () => hypotheses.map((hypothesis, k) => ({ members: lackedBy(k), hypothesis }));
  return { hypotheses, named, coversImu };
}

/** The sub-filters, and beside them the hypotheses that the IMU is one of the faults. Those have only the snapshot. */
export function wrongImuBasis(subFilters: Basis, sky: Sky, rules: TestRules): Basis {
  const snapshots = snapshotBasis(sky, { ...rules, maxFaults: rules.maxFaults - 1, systemFaults: false });
  const withImu = (hypothesis: Hypothesis): Hypothesis => ({ ...hypothesis, faults: hypothesis.faults + 1 });
  return {
    hypotheses: [...subFilters.hypotheses, ...snapshots.hypotheses.map(withImu)],
    named: () => [
      ...subFilters.named(),
      ...snapshots.named().map(({ members, hypothesis }) => (
        { members: [...members, IMU], hypothesis: withImu(hypothesis) }
      )),
    ],
    coversImu: true,
  };
}

// Every hypothesis of one epoch: each set of satellites left out, by itself and against a prediction that never used it.
import { hypothesisSets } from "./hypothesis_sets.ts";
import { systemOfLabel } from "./labels.ts";
import type { RangeBank, RangeSubFilter } from "./range_bank.ts";
import { type Range, RangeFit, RangeNormals } from "./range_normals.ts";
import { isNear, type Ranges, relinearise } from "./relinearisation.ts";
import type { TestRules } from "./test_rules.ts";

export class RangeHypothesis {
  /** Indices of the ranges. Those past the last stand for groups of satellites that are out of sight. */
  members: readonly number[] = [];
  /** Of this epoch's other ranges. */
  readonly alone = new RangeFit();
  /** Of those and the prediction of `subFilter`. */
  readonly predicted = new RangeFit();
  subFilter: RangeSubFilter | undefined;
  /** Of the other ranges. Only a hypothesis that is the parent of others has them for certain. */
  readonly normals = new RangeNormals();
}

/** The normal equations of all `ranges` but the `members`. */
export function normalsWithout(ranges: readonly Range[], members: readonly number[]): RangeNormals {
  const normals = new RangeNormals();
  for (let i = 0; i < ranges.length; i++) if (!members.includes(i)) normals.add(ranges[i]);
  return normals;
}

/** Works out the hypotheses in objects from `pool`, which are used again from one epoch to the next. */
export function listHypotheses(
  pool: RangeHypothesis[],
  ranges: Ranges,
  { maxFaults, systemFaults, integrity }: Pick<TestRules, "maxFaults" | "systemFaults" | "integrity">,
  bank?: RangeBank,
): RangeHypothesis[] {
  const { codes } = ranges;
  const groups = bank?.groupsOf(codes);
  const whole = RangeNormals.of(codes);
  const { isGross } = whole;
  let count = 0;
  const next = (members: readonly number[], faults: number, subFilter?: RangeSubFilter): RangeHypothesis => {
    const one = pool[count++] ??= new RangeHypothesis();
    one.members = members;
    one.alone.faults = one.predicted.faults = faults;
    one.subFilter = subFilter;
    return one;
  };
  const solve = ({ normals, alone, predicted, subFilter }: RangeHypothesis): void => {
    normals.solve(undefined, alone);
    if (subFilter) normals.solve(subFilter.prediction, predicted);
  };

  for (const { members, parent } of hypothesisSets((groups ?? codes).length, maxFaults)) {
    const one = next(members, members.length, bank?.lacking(members.map((i) => groups![i])));
    const { normals, alone } = pool[parent];
    const last = codes[members[members.length - 1]];
    if (isGross || members.length === 0) one.normals.copy(normalsWithout(codes, members));
    else if (!bank && members.length === maxFaults && normals.solveWithout(last, alone, one.alone)) continue;
    else if (last) one.normals.copy(normals).add(last, -1);
    else one.normals.copy(normals);
    solve(one);
  }
  for (const [system, members] of systemFaults ? Map.groupBy(codes.keys(), (i) => systemOfLabel(codes[i].label)) : []) {
    const one = next(members, 1, bank?.lackingSystem(system));
    one.normals.copy(normalsWithout(codes, members));
    solve(one);
  }

  const hypotheses = pool.slice(0, count);
  for (const { members, alone, predicted, subFilter } of hypotheses) {
    if (isNear(alone)) continue;
    relinearise(alone, ranges, (_, i) => !members.includes(i), integrity);
    if (subFilter?.isFresh && alone.isDetermined) Object.assign(predicted, alone);
  }
  return hypotheses;
}

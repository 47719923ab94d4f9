// Every hypothesis of one epoch: each set of satellites left out, by itself and against a prediction that never used it.
import { systemOfLabel } from "./labels.ts";
import { type Range, RangeFit, RangeNormals } from "./range_normals.ts";
import type { BankRules, SubFilter, SubFilterBank } from "./sub_filter_bank.ts";

export class RangeHypothesis {
  /** Indices of the ranges. Those past the last stand for groups of satellites that are out of sight. */
  members: number[] = [];
  /** Of this epoch's other ranges. */
  readonly alone = new RangeFit();
  /** Of those and the prediction of `filter`. */
  readonly predicted = new RangeFit();
  filter: SubFilter | undefined;
}

/** Taking out a range that is this far off leaves no digits for the rest, which are then added up afresh. */
const GROSS_SQUARES = 1e10;

/** The normal equations of all `ranges` but the `members`. */
export function normalsWithout(ranges: readonly Range[], members: readonly number[]): RangeNormals {
  const normals = new RangeNormals();
  for (let i = 0; i < ranges.length; i++) if (!members.includes(i)) normals.add(ranges[i]);
  return normals;
}

/** Works out the hypotheses in `list`, whose objects are used again from one epoch to the next. */
export function listHypotheses(
  list: RangeHypothesis[],
  ranges: readonly Range[],
  { maxFaults, systemFaults }: Pick<BankRules, "maxFaults" | "systemFaults">,
  bank?: SubFilterBank,
): RangeHypothesis[] {
  const bits = bank ? [...ranges.map(({ label }) => bank.groupBit(label)), ...bank.idleBits(ranges)] : undefined;
  const candidates = (bits ?? ranges).length, members: number[] = [], whole = RangeNormals.of(ranges);
  const stack = Array.from({ length: maxFaults }, () => new RangeNormals()), isGross = whole.squares > GROSS_SQUARES;
  let count = 0;
  const add = (normals: RangeNormals, set: readonly number[], faults: number, lacks: number): void => {
    const one = list[count++] ??= new RangeHypothesis();
    if (one.members.length !== set.length) one.members = set.slice();
    else for (let i = 0; i < set.length; i++) one.members[i] = set[i];
    normals.solve(undefined, one.alone).faults = faults;
    one.filter = bank?.lacking(lacks);
    if (one.filter) normals.solve(one.filter.prediction, one.predicted).faults = faults;
  };
  const extend = (normals: RangeNormals, from: number, lacks: number): void => {
    const depth = members.length;
    add(normals, members, depth, lacks);
    for (let i = from; i < candidates && depth < maxFaults; i++) {
      members.push(i);
      const rest = isGross ? normalsWithout(ranges, members) : stack[depth].copy(normals);
      if (!isGross && i < ranges.length) rest.add(ranges[i], -1);
      extend(rest, i + 1, bits ? lacks | bits[i] : 0);
      members.pop();
    }
  };
  extend(whole, 0, 0);
  if (systemFaults) {
    for (const set of Map.groupBy(ranges.keys(), (i) => systemOfLabel(ranges[i].label)).values()) {
      add(normalsWithout(ranges, set), set, 1, bank?.systemBit(ranges[set[0]].label) ?? 0);
    }
  }
  list.length = count;
  return list;
}

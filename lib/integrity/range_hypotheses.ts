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

/** The normal equations of all `ranges` but the `members`. */
export function normalsWithout(ranges: readonly Range[], members: readonly number[]): RangeNormals {
  const normals = new RangeNormals();
  for (let i = 0; i < ranges.length; i++) if (!members.includes(i)) normals.add(ranges[i]);
  return normals;
}

/** Works out the hypotheses in objects from `pool`, which are used again from one epoch to the next. */
export function listHypotheses(
  pool: RangeHypothesis[],
  ranges: readonly Range[],
  { maxFaults, systemFaults }: Pick<BankRules, "maxFaults" | "systemFaults">,
  bank?: SubFilterBank,
): RangeHypothesis[] {
  const bits = bank ? [...ranges.map(({ label }) => bank.groupBit(label)), ...bank.idleBits(ranges)] : undefined;
  const candidates = (bits ?? ranges).length, members: number[] = [], whole = RangeNormals.of(ranges);
  const stack = Array.from({ length: maxFaults }, () => new RangeNormals()), { isGross } = whole;
  let count = 0;
  const next = (set: readonly number[], faults: number): RangeHypothesis => {
    const one = pool[count++] ??= new RangeHypothesis();
    if (one.members.length !== set.length) one.members = set.slice();
    else for (let i = 0; i < set.length; i++) one.members[i] = set[i];
    one.alone.faults = faults, one.filter = undefined;
    return one;
  };
  const solve = (one: RangeHypothesis, normals: RangeNormals, lacks: number): RangeFit => {
    one.filter = bank?.lacking(lacks);
    if (one.filter) normals.solve(one.filter.prediction, one.predicted).faults = one.alone.faults;
    return normals.solve(undefined, one.alone);
  };
  const extend = (normals: RangeNormals, fit: RangeFit, from: number, lacks: number): void => {
    const depth = members.length, isQuick = depth + 1 === maxFaults && !bank && !isGross;
    if (depth === maxFaults) return;
    members.push(0);
    for (let i = from; i < candidates; i++) {
      members[depth] = i;
      const one = next(members, depth + 1), lacking = bits ? lacks | bits[i] : 0;
      if (isQuick && normals.solveWithout(ranges[i], fit, one.alone)) continue;
      const rest = isGross ? normalsWithout(ranges, members) : stack[depth].copy(normals);
      if (!isGross && i < ranges.length) rest.add(ranges[i], -1);
      extend(rest, solve(one, rest, lacking), i + 1, lacking);
    }
    members.pop();
  };
  extend(whole, solve(next(members, 0), whole, 0), 0, 0);
  if (systemFaults) {
    for (const set of Map.groupBy(ranges.keys(), (i) => systemOfLabel(ranges[i].label)).values()) {
      solve(next(set, 1), normalsWithout(ranges, set), bank?.systemBit(ranges[set[0]].label) ?? 0);
    }
  }
  return pool.slice(0, count);
}

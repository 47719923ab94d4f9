// The bank of sub-filters of a recording. Forty satellites would make 821 filters for two faults. So the satellites are
// dealt into ten groups, and the bank's suspects are those groups.
import type { Label } from "../dia/model.ts";
import { scale, type Vector3 } from "../numeric/vector3.ts";
import { systemOfLabel } from "./labels.ts";
import type { FilteredRange } from "./lasting_errors.ts";
import { Measurements } from "./measurements.ts";
import { type Propagation, RangeFilter } from "./range_filter.ts";
import type { Range } from "./range_normals.ts";
import { RangeSubFilter } from "./range_sub_filter.ts";
import type { Ranges } from "./relinearisation.ts";
import { SubFilterBank } from "./sub_filter_bank.ts";
import type { TestRules } from "./test_rules.ts";

export type { RangeSubFilter };

const GROUPS = 10;

/** A sub-filter, how many faults it allows for, and which satellites it uses. */
export interface Member {
  readonly subFilter: RangeSubFilter;
  readonly faults: number;
  readonly uses: (range: Range) => boolean;
}

function copyOf({ filter }: RangeSubFilter): RangeSubFilter {
  return new RangeSubFilter(filter.copy());
}

/** Call `predict`, `update` and `recentre` for each epoch in turn. */
export class RangeBank {
  readonly #bank: SubFilterBank<number, RangeSubFilter>;
  readonly #groups = new Map<Label, { group: number; seenS: number }>();
  /** With `systemFaults`: for each system, a filter that lacks all of it. */
  readonly #bySystem = new Map<string, RangeSubFilter>();
  #members: readonly Member[] = [];
  #timeS: number | undefined;

  /** `sigmas` are those of the states before any satellite is used. */
  constructor(sigmas: readonly number[], readonly rules: TestRules, readonly isInertial: boolean = false) {
    this.#bank = new SubFilterBank(new RangeSubFilter(RangeFilter.of(sigmas)), rules.maxFaults, copyOf);
    this.#listMembers();
  }

  get members(): readonly Member[] {
    return this.#members;
  }

  lacking(groups: readonly number[]): RangeSubFilter {
    return this.#bank.lacking(groups);
  }

  lackingSystem(system: string): RangeSubFilter {
    return this.#bySystem.get(system)!;
  }

  /** The group of each range. Then the groups that are out of sight, since what they did to a filter may still be there. */
  groupsOf(ranges: readonly Range[]): number[] {
    const present = ranges.map((range) => this.#groupOf(range));
    return [...present, ...this.#bank.suspects.filter((group) => !present.includes(group))];
  }

  #groupOf({ label }: Range): number {
    return this.#groups.get(label)!.group;
  }

  #listMembers(): void {
    const byGroup = this.#bank.subFilters.map(({ lacks, filter }): Member => {
      const lacked = [...this.#groups].filter(([, { group }]) => lacks.includes(group)).map(([label]) => label);
      const labels = new Set(lacked);
      return { subFilter: filter, faults: lacks.length, uses: ({ label }) => !labels.has(label) };
    });
    const bySystem = Array.from(this.#bySystem, ([system, subFilter]): Member => (
      { subFilter, faults: 1, uses: ({ label }) => systemOfLabel(label) !== system }
    ));
    this.#members = [...byGroup, ...bySystem];
  }

  /** A satellite that is new, or has been away for longer than errors last, joins the group with the fewest in sight. */
  #admit(ranges: readonly Range[], timeS: number): void {
    const sizes: number[] = new Array(GROUPS).fill(0);
    const newcomers: Label[] = [];
    for (const { label } of ranges) {
      const known = this.#groups.get(label);
      if (known && timeS - known.seenS < this.rules.memoryS) {
        known.seenS = timeS;
        sizes[known.group]++;
      } else newcomers.push(label);
    }
    for (const label of newcomers) {
      const group = sizes.indexOf(Math.min(...sizes));
      const system = systemOfLabel(label);
      sizes[group]++;
      this.#groups.set(label, { group, seenS: timeS });
      this.#bank.admit(group);
      if (this.rules.systemFaults && !this.#bySystem.has(system)) this.#bySystem.set(system, copyOf(this.lacking([])));
    }
    if (newcomers.length > 0) this.#listMembers();
  }

  predict(propagation: Propagation): void {
    for (const { subFilter } of this.#members) subFilter.filter.predict(propagation);
  }

  /** `columns` is how many the ranges' lasting errors need. `velocityMps` is that of the reference track. */
  update(timeS: number, ranges: Ranges<FilteredRange>, columns: number, velocityMps: Vector3): void {
    this.#admit(ranges.codes, timeS);
    const intervalS = timeS - (this.#timeS ?? timeS);
    this.#timeS = timeS;
    const epoch = { ranges, nearOrigin: Measurements.of(ranges.codes), restMps: scale(velocityMps, -1), intervalS };
    for (const { subFilter, faults, uses } of this.#members) {
      subFilter.filter.reserve(columns);
      subFilter.step(epoch, uses, this.rules);
      subFilter.fit.faults = faults;
    }
  }

  forgetMotion(): void {
    for (const { subFilter } of this.#members) subFilter.forgetMotion();
  }

  /**
   * For an epoch with no fault, at which a sub-filter that has been refuted for `afterS` was spoilt in its past. It goes
   * on from the one that also lacks what `sound` lacks. If there is none, or that is refuted too, it begins again.
   */
  renewFrom(sound: RangeSubFilter, afterS: number): void {
    const { subFilters, maxFaults } = this.#bank;
    const lacksOf = (one: RangeSubFilter) => subFilters.find(({ filter }) => filter === one)?.lacks;
    for (const { subFilter } of this.#members) {
      if (!subFilter.isCoasting || subFilter.coastedS < afterS) continue;
      const lacks = [lacksOf(subFilter), lacksOf(sound)];
      const both = [...new Set(lacks.flatMap((groups) => groups ?? []))];
      const source = lacks.every(Boolean) && both.length <= maxFaults ? this.lacking(both) : subFilter;
      if (source.isCoasting) subFilter.forgetMotion();
      else subFilter.filter = source.filter.copy();
    }
  }

  /** Follows a correction of the reference track. */
  recentre(correction: Float64Array): void {
    for (const { subFilter } of this.#members) subFilter.filter.recentre(correction);
  }
}

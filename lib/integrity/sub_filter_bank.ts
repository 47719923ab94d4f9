// The memory of the hypotheses: a filter for each set of suspects, which has never used them and so cannot have been
// harmed by them. A suspect that is new has told no filter anything, so those that will lack it begin as copies.
import { hypothesisSets, indexOfSet } from "./hypothesis_sets.ts";

/** A filter, and the suspects that it never uses, in the order in which they were admitted. */
export interface SubFilter<Suspect, Filter> {
  readonly lacks: readonly Suspect[];
  filter: Filter;
}

export class SubFilterBank<Suspect, Filter> {
  readonly suspects: Suspect[] = [];
  /** In the order of `hypothesisSets`, so that the first lacks nothing. */
  subFilters: SubFilter<Suspect, Filter>[];

  constructor(first: Filter, readonly maxFaults: number, readonly copy: (filter: Filter) => Filter) {
    this.subFilters = [{ lacks: [], filter: first }];
  }

  /** Call it before any filter uses the suspect. */
  admit(suspect: Suspect): void {
    if (this.suspects.includes(suspect)) return;
    const sets = hypothesisSets(this.suspects.push(suspect), this.maxFaults);
    for (const { parent } of sets.slice(this.subFilters.length)) {
      const { lacks, filter } = this.subFilters[parent];
      this.subFilters.push({ lacks: [...lacks, suspect], filter: this.copy(filter) });
    }
  }

  /** The filter that lacks just these suspects. They may come in any order, and more than once. */
  lacking(suspects: readonly Suspect[]): Filter {
    const members: number[] = [];
    for (let index = 0; index < this.suspects.length; index++) {
      if (suspects.includes(this.suspects[index])) members.push(index);
    }
    return this.subFilters[indexOfSet(members, this.maxFaults)].filter;
  }

  /** Drops the filters that lack a suspect, if each has become the same as its twin that used the suspect. */
  retire(suspect: Suspect, areAlike: (without: Filter, twin: Filter) => boolean): void {
    const hasMerged = ({ lacks, filter }: SubFilter<Suspect, Filter>): boolean =>
      !lacks.includes(suspect) || areAlike(filter, this.lacking(lacks.filter((other) => other !== suspect)));
    if (!this.subFilters.every(hasMerged)) return;
    this.subFilters = this.subFilters.filter(({ lacks }) => !lacks.includes(suspect));
    this.suspects.splice(this.suspects.indexOf(suspect), 1);
  }
}

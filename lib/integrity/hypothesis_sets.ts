// The one list of hypotheses: every set of up to `maxFaults` suspects. For three suspects and two faults it is
// {}, {0}, {1}, {0, 1}, {2}, {0, 2}, {1, 2}. A further suspect only adds to its end, and every set follows its parent.

/** Suspects that are taken to be faulty together. */
export interface HypothesisSet {
  /** In rising order. */
  readonly members: readonly number[];
  /** Where the same set without its last member stands in the list. The empty set is its own parent. */
  readonly parent: number;
}

/** By `maxFaults`: the list so far, and its length for each number of suspects. */
const lists: { sets: HypothesisSet[]; lengths: number[] }[] = [];

function listFor(suspects: number, maxFaults: number): (typeof lists)[number] {
  const list = lists[maxFaults] ??= { sets: [{ members: [], parent: 0 }], lengths: [1] };
  const { sets, lengths } = list;
  for (let suspect = lengths.length - 1; suspect < suspects; suspect++) {
    for (let parent = 0; parent < lengths[suspect]; parent++) {
      const { members } = sets[parent];
      if (members.length < maxFaults) sets.push({ members: [...members, suspect], parent });
    }
    lengths.push(sets.length);
  }
  return list;
}

export function hypothesisSets(suspects: number, maxFaults: number): HypothesisSet[] {
  const { sets, lengths } = listFor(suspects, maxFaults);
  return sets.slice(0, lengths[suspects]);
}

/** Where a set stands in the list. Its `members` must be in rising order. */
export function indexOfSet(members: readonly number[], maxFaults: number): number {
  let index = 0;
  // The sets that end in a suspect follow all sets of the earlier ones, and are themselves the list for one fault fewer.
  for (let k = members.length - 1, faults = maxFaults; k >= 0; k--, faults--) {
    index += listFor(members[k], faults).lengths[members[k]];
  }
  return index;
}

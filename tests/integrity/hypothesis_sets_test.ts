import { combinations } from "mathjs";
import { hypothesisSets, indexOfSet } from "../../lib/integrity/hypothesis_sets.ts";
import { SubFilterBank } from "../../lib/integrity/sub_filter_bank.ts";
import { assertEquals } from "../assert.ts";

Deno.test("the list holds every set once, after its parent, and at the index that is computed for it", () => {
  for (const maxFaults of [0, 1, 2, 3]) {
    const sets = hypothesisSets(9, maxFaults);
    const count = [0, 1, 2, 3].slice(0, maxFaults + 1).reduce((sum, size) => sum + combinations(9, size), 0);
    assertEquals([sets.length, new Set(sets.map(({ members }) => members.join())).size], [count, count]);
    sets.forEach(({ members, parent }, index) => {
      assertEquals(indexOfSet(members, maxFaults), index);
      assertEquals(sets.slice(0, index + 1)[parent].members, members.slice(0, -1));
    });
  }
});

Deno.test("whenever suspects join a bank, each filter has heard all but those that it lacks", () => {
  const bank = new SubFilterBank<string, Set<string>>(new Set(), 2, (heard) => new Set(heard));
  for (const suspect of "abcde") {
    bank.admit(suspect);
    for (const { lacks, filter } of bank.subFilters) if (!lacks.includes(suspect)) filter.add(suspect);
  }
  assertEquals(bank.subFilters.length, 16);
  assertEquals([..."abcde"].map((other) => [...bank.lacking(["d", other])].join("")), [
    "bce",
    "ace",
    "abe",
    "abce",
    "abc",
  ]);
});

import { adjust, monitor } from "navfault";
import { toBatch } from "../../../lib/integrity/monitors/batch.ts";
import { type Separation, SubFilters } from "../../../lib/integrity/monitors/sub_filters.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../assert.ts";
import { SATELLITES, type SmallEpoch, smallFilter, type SmallRun } from "./small_filter.ts";

function subSolutions(epochs: readonly SmallEpoch[]): Separation["subSolutions"][] {
  const bank = new SubFilters({ maxFaults: 1, followsExclusions: true });
  return epochs.map(toBatch).map((batch) => {
    bank.predict(batch);
    return bank.correct(batch).subSolutions;
  });
}

const EVENTFUL = {
  epochs: 25,
  visible: (satellite, timeS) => !(satellite === "G2" && timeS > 12 || satellite === "G5" && timeS < 8),
  bias: (label, timeS) => label === "G3" ? timeS / 2 : label === "X" && timeS === 15 ? 50 : 0,
  excluded: (timeS) => timeS === 15 ? ["X"] : timeS > 20 ? ["G3"] : [],
} satisfies SmallRun;

Deno.test("each sub-filter is the filter that never saw its satellite, through risings, settings and exclusions", () => {
  const main = smallFilter(EVENTFUL), bank = subSolutions(main);
  for (const lacking of SATELLITES) {
    const real = smallFilter({ ...EVENTFUL, visible: (label, t) => label !== lacking && EVENTFUL.visible(label, t) });
    real.forEach(({ estimate, covariance, timeS }, k) => {
      const own = bank[k].find(({ members }) => members[0] === lacking);
      assertEquals(own === undefined, lacking === "G5" && timeS < 8);
      if (!own) return;
      estimate.forEach((value, j) => assertAlmostEquals(main[k].estimate[j] + own.separations.data[j], value, 1e-5));
      covariance.flat().forEach((value, i) => assertAlmostEquals(own.covariance.data[i], value, 1e-5));
    });
  }
});

Deno.test("a sub-filter outlives its satellite until the filter has forgotten it, and the longer after a fault", () => {
  const lastKept = (biasM: number): number =>
    subSolutions(smallFilter({
      epochs: 400,
      visible: (satellite, timeS) => satellite !== "G1" || timeS <= 10,
      bias: (label) => label === "G1" ? biasM : 0,
    })).findLastIndex((bank) => bank.some(({ members }) => members[0] === "G1"));
  const clean = lastKept(0), faulty = lastKept(1000);
  assert(20 < clean && clean < faulty && faulty < 399, `${clean}, ${faulty}`);
});

Deno.test("separation statistics are those of real filters, with a measurement tested at the epoch that excludes it", () => {
  const run = { epochs: 10, bias: (label: string, timeS: number) => label === "G6" && timeS === 10 ? 30 : 0 };
  const main = smallFilter(run).at(-1)!, lacking = smallFilter({ ...run, visible: (label) => label !== "G6" }).at(-1)!;
  const expected = Math.max(
    ...[0, 1, 2].map((j) =>
      (main.estimate[j] - lacking.estimate[j]) ** 2 / (lacking.covariance[j][j] - main.covariance[j][j])
    ),
  );
  const read = monitor("separation").start();
  const reading = smallFilter({ ...run, excluded: (timeS) => timeS === 10 ? ["G6"] : [] }).map(read).at(-1)!;
  assertEquals(reading.suspects, ["G6"]);
  assertAlmostEquals(reading.statistic, expected, 1e-7);
});

Deno.test("states may come and go", () => {
  const plain = smallFilter({ epochs: 9 });
  const spare = (k: number): number[] => k % 3 === 1 ? [0] : [];
  const padded = plain.map((epoch, k) => {
    const { H, Pbar, xbar, labels } = epoch.model;
    const model = {
      ...epoch.model,
      H: H.map((row) => [...row, ...spare(k)]),
      Pbar: [...Pbar.map((row) => [...row, ...spare(k)]), ...spare(k).map(() => [0, 0, 0, 0, 1])],
      xbar: [...xbar, ...spare(k)],
      labels: [...labels, ...spare(k).map(() => "spare")],
    };
    const Phi = [...epoch.Phi!, ...spare(k).map(() => [0, 0, 0, 0])].map((row) => [...row, ...spare(k - 1)]);
    return { ...epoch, model, fit: adjust(model), Phi };
  });
  const expected = plain.map(monitor("separation").start());
  padded.map(monitor("separation").start()).forEach((reading, k) =>
    assertAlmostEquals(reading!.statistic, expected[k]!.statistic, 1e-9)
  );
});

Deno.test("a bank for pairs drops a satellite that has been forgotten, and takes it up again when it returns", () => {
  const bank = new SubFilters({ maxFaults: 2, followsExclusions: false });
  const visible = (satellite: string, timeS: number) => satellite !== "G1" || timeS % 250 < 5;
  const sizes = smallFilter({ epochs: 251, visible }).map(toBatch).map((batch) => {
    bank.predict(batch);
    return bank.correct(batch).subSolutions.length;
  });
  assertEquals([sizes[0], sizes[10], sizes[248], sizes[250]], [1 + 7 + 21, 1 + 7 + 21, 1 + 6 + 15, 1 + 7 + 21]);
});

import { adjust, globalTest, InputError, noncentrality, paperScenario, simulate, wTest } from "../../lib/mod.ts";
import { freshFits, runExperiment } from "../../lib/paper/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";

const short = { durationS: 30, epochS: 20 };

Deno.test("an experiment's epoch is the simulation's own", () => {
  const scenario = paperScenario(short);
  assertEquals(runExperiment(scenario).epoch, simulate(scenario).at().model);
});

Deno.test("satellites are numbered as in the paper, whatever the scenario calls them", () => {
  const satellites = { SV2: null, G07: { azimuthDeg: 250, elevationDeg: 30, sigmaM: 2.5 } };
  const { epoch, fitWithRangeRates } = runExperiment(paperScenario({ ...short, gnss: { satellites } }));
  assertEquals(epoch.labels.slice(0, 6), ["SV1", "SV2", "SV3", "SV4", "SV5", "X"]);
  assertAlmostEquals(epoch.R[4][4], 6.25);
  assert(!wTest(adjust(epoch), "Xv").testable && wTest(fitWithRangeRates(), "Xv").testable);
});

Deno.test("with keepLabels, removing or adding a satellite renames no other", () => {
  const satellites = { SV2: null, G07: { azimuthDeg: 250, elevationDeg: 30, sigmaM: 2.5 } };
  const kept = runExperiment(paperScenario({ ...short, gnss: { satellites } }), { keepLabels: true });
  assertEquals(kept.satellites, ["SV1", "SV3", "SV4", "SV5", "G07"]);
  assert(wTest(kept.fitWithRangeRates(), "G07rate").testable);
});

Deno.test("what the paper's figures cannot show is refused by name", () => {
  const three = paperScenario({ ...short, gnss: { satellites: { SV4: null, SV5: null } } });
  assertThrows(() => runExperiment(three), InputError, "need 4 satellites");
  assertThrows(() => runExperiment(paperScenario(short), { faultM: 0 }), InputError, "faultM");
});

Deno.test("fresh fits have the innovation's distribution, and share their noise between faults", () => {
  const experiment = runExperiment(paperScenario(short));
  const draws = 4000, faults = { SV1: 10, X: -5 };
  const [clean, faulty] = [{}, faults].map((added) => freshFits(experiment, added, draws));
  const mean = (fits: typeof clean) => fits.reduce((sum, fit) => sum + globalTest(fit).statistic!, 0) / draws;
  const lambda = noncentrality(experiment.fit, faults);
  assertAlmostEquals(mean(clean), 5, 4 * Math.sqrt(10 / draws));
  assertAlmostEquals(mean(faulty), 5 + lambda, 4 * Math.sqrt((10 + 4 * lambda) / draws));
  const [shifted] = freshFits(experiment, { SV1: 10 }, 1);
  assertAlmostEquals(wTest(shifted, "SV1").bias! - wTest(clean[0], "SV1").bias!, 10, 1e-9);
});

import {
  adjust,
  detectionPower,
  identificationProbabilities,
  paperScenario,
  setTest,
  withFaults,
} from "../../lib/mod.ts";
import { claimsLedger, type LedgerEntry, runExperiment } from "../../lib/paper/mod.ts";
import { statementMargins } from "../../lib/paper/reconstruction/targets.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { EDITED_SCENARIOS } from "../notebook_edits.ts";

const experiment = runExperiment(paperScenario());
const ledger = claimsLedger(experiment);

function entry(id: string, entries = ledger): LedgerEntry {
  return entries.find((claim) => claim.id === id)!;
}

const SLIPS = ["sv2-sv4-correlate-most", "full-correlation-right-angle"];
const failing = (entries: LedgerEntry[]) => entries.filter(({ verdict }) => verdict === "fails").map(({ id }) => id);

Deno.test("another sky, seed, α or fault size fails no more of the paper's claims", () => {
  assertEquals(entry("sv3-moves-most").verdict, "not seen");
  for (const overrides of EDITED_SCENARIOS) {
    const [kept, renamed] = [true, false].map((keepLabels) =>
      claimsLedger(runExperiment(paperScenario(overrides), { faultM: -4, keepLabels }), { draws: 10 })
    );
    assertEquals(failing(kept), SLIPS);
    assertEquals(kept, renamed);
    assertEquals(entry("sv1-minus-identified", kept).statement, "+4\u00a0m on SV1 is identified");
  }
});

Deno.test("every claim that the default scenario aims at holds", () => {
  assertEquals(new Set(ledger.map(({ id }) => id)).size, ledger.length);
  assertEquals(ledger.filter(({ target, verdict }) => target !== "no" && verdict !== "holds"), []);
});

Deno.test("the paper's slips fail, and its velocity tests are untestable until there are range rates", () => {
  assertEquals(failing(ledger), SLIPS);
  assertEquals([entry("correlation-xy-xvyv").verdict, entry("correlation-xy-xvyv").share], ["untestable", null]);
  const withRates = claimsLedger(runExperiment(paperScenario({ gnss: { rangeRates: true } })), { draws: 1 });
  assertEquals(withRates.filter(({ verdict }) => verdict === "untestable"), []);
});

Deno.test("a computed value is what the public tests give", () => {
  const { statistic } = setTest(adjust(withFaults(experiment.epoch, { SV1: 15, SV2: 15 })), ["SV1", "SV2"]);
  assertEquals(entry("t12-plus").computed, statistic!.toFixed(1));
});

Deno.test("shares agree with symmetry, with the power of a test, and with identificationProbabilities", () => {
  const { fit, satellites } = experiment;
  const tolerance = 4 * 0.5 / Math.sqrt(20_000);
  for (const id of ["sv1-minus-lower", "t12-minus-higher"]) assertAlmostEquals(entry(id).share!, 0.5, tolerance, id);
  assertAlmostEquals(entry("sv2-minus-identified").share!, detectionPower(fit, { SV2: -15 })!, tolerance);
  const { correct } = identificationProbabilities(fit, { SV1: 15, SV2: 15 }, { among: satellites, draws: 200_000 });
  assertAlmostEquals(entry("pair-plus-identified").share!, correct, tolerance);
});

Deno.test("the share over seeds counts those seeds' own verdicts, which agree with the reconstruction's", () => {
  const { seed } = experiment.scenario;
  const others = [1, 2, 3, 4, 5, 6].map((step) => runExperiment(paperScenario({ seed: seed + step })));
  const ledgers = others.map((other) => claimsLedger(other, { draws: 1 }));
  for (const { id, share } of claimsLedger(experiment, { draws: 6, method: "simulation" })) {
    const holding = ledgers.filter((entries) => entry(id, entries).verdict === "holds").length;
    if (entry(id).dependsOnNoise) assertEquals(share, holding / 6, id);
  }
  const sixth = ["pairs-with-sv1-reject", "pairs-with-sv2-pass", "t34-falls"];
  others.forEach(({ fit }, i) => {
    const aboutTheModel = (entries: LedgerEntry[]) =>
      entries.filter((claim) => !claim.dependsOnNoise).map((claim) => claim.verdict);
    assertEquals(aboutTheModel(ledgers[i]), aboutTheModel(ledger));
    const holds = (id: string) => entry(id, ledgers[i]).verdict === "holds";
    const statements = statementMargins(fit).map((margins) => margins.every((margin) => margin > 0));
    assertEquals([holds("sv2-plus-missed"), sixth.every(holds)], [statements[1], statements[5]]);
  });
});

Deno.test("drawn innovations give the shares that whole flights give", () => {
  const short = runExperiment(paperScenario({ durationS: 20, epochS: 20, imu: { rateHz: 20 } }));
  const flights = 300;
  const flown = claimsLedger(short, { draws: flights, method: "simulation" });
  const uncertain = claimsLedger(short).filter(({ share }) => share! > 0.05 && share! < 0.95);
  assert(uncertain.length >= 15);
  for (const { id, share } of uncertain) {
    assertAlmostEquals(entry(id, flown).share!, share!, 4 * Math.sqrt(share! * (1 - share!) / flights), id);
  }
});

// Each row is held to a simulation of its own, with the fault put in by the scenario and read through the public API.
import * as nav from "../../lib/mod.ts";
import { MEASURES } from "../../lib/sweep/measures.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { rowsOf, SHORT } from "./support.ts";

function assertRow(row: nav.SweepRow, expected: nav.SweepRow): void {
  for (const [column, value] of Object.entries(expected)) {
    if (typeof value !== "number") assertEquals(row[column], value, column);
    else assertAlmostEquals(row[column] as number, value, 1e-4, column);
  }
}

function bruteForce(seed: number, epochS: number, sizeM: number): nav.SweepRow {
  const risk = { alpha: 0.01 }, faults = { SV2: sizeM }, sampling = { draws: 200, seed };
  const clean = nav.paperScenario({ seed, epochS, risk }, SHORT);
  const faulty = nav.paperScenario({ faults: [{ label: "SV2", kind: "epoch", fromS: epochS, sizeM }] }, clean);
  const { fit, errors, sigmas } = nav.simulate(faulty).at();
  const verdict = nav.identify(fit, { risk }), test = nav.wTest(fit, "SV2", risk);
  const adapted = errors.map((error, j) => error + verdict.estimate[j] - fit.estimate[j]), Q = verdict.covariance;
  const { bias: msb, rival } = nav.minimalSeparableBias(fit, "SV2", { risk });
  const [chances] = nav.confusionMatrix(fit, [faults], { risk, ...sampling });
  const hidden = (parameters: string[]) => nav.externalReliability(fit, ["SV2"], { parameters, risk }).error;
  return {
    satellites: 5,
    redundancy: 5,
    global: nav.globalTest(fit).statistic,
    detected: nav.globalTest(fit, risk).rejected,
    faulty: "SV2",
    status: verdict.status,
    identified: verdict.members.join(" "),
    correct: verdict.status === "adapted" && verdict.members.join() === "SV2",
    horizontalErrorM: Math.hypot(errors[0], errors[1]),
    verticalErrorM: errors[2],
    horizontalSigmaM: Math.hypot(sigmas[0], sigmas[1]),
    verticalSigmaM: sigmas[2],
    adaptedHorizontalErrorM: Math.hypot(adapted[0], adapted[1]),
    adaptedVerticalErrorM: adapted[2],
    adaptedHorizontalSigmaM: Math.sqrt(Q[0][0] + Q[1][1]),
    adaptedVerticalSigmaM: Math.sqrt(Q[2][2]),
    "error:clock": errors[15],
    "sigma:Xv": sigmas[3],
    "w:SV2": test.w,
    "bias:SV2": test.bias,
    "mdb:SV2": test.mdb,
    "mdb:Xv": null,
    "redundancyNumber:SV2": test.redundancyNumber,
    "statistic:SV1,SV2": nav.setTest(fit, ["SV1", "SV2"]).statistic,
    "rejected:SV2": test.rejected,
    "hiddenHorizontalM:SV2": hidden(["X", "Y"]),
    "hiddenVerticalM:SV2": hidden(["Z"]),
    "correlation:SV2:Y": nav.correlation(fit, "SV2", "Y"),
    "correlation:SV1,SV2:SV3,SV4": nav.canonicalCorrelations(fit, ["SV1", "SV2"], ["SV3", "SV4"]).correlations[0],
    "angleDeg:SV2:Y": Math.acos(Math.abs(nav.correlation(fit, "SV2", "Y")!)) * 180 / Math.PI,
    "rival:SV2": rival,
    "rivalCorrelation:SV2": nav.correlation(fit, "SV2", rival!),
    "msb:SV2": msb,
    "mib:SV2": nav.minimalIdentifiableBias(fit, "SV2", { risk, ...sampling }).bias,
    power: nav.detectionPower(fit, faults, risk),
    pCorrect: chances.correct,
    pAmbiguous: chances.ambiguous,
    pWrong: chances.wrong,
    pUnresolved: chances.unresolved,
    pMissed: chances.missed,
  };
}

Deno.test("every measure equals that of a separate simulation", async () => {
  const measures = [...Object.keys(bruteForce(1, 5, 1)), "outcome"];
  assertEquals([...new Set(measures.map((name) => name.split(":")[0]))].sort(), Object.keys(MEASURES).sort());
  const vary = { "risk.alpha": [0.01], epochS: [25, 8], "inject.SV2": [-9, 40] };
  const rows = await rowsOf({ vary, seeds: [7, 2], measures, draws: 200 });
  assertEquals(rows.length, 8);
  for (const row of rows) assertRow(row, bruteForce(Number(row.seed), Number(row.epochS), Number(row["inject.SV2"])));
});

Deno.test("the adapted error is that of a filter which adapts", async () => {
  const [row] = await rowsOf({ inject: { SV3: 80 }, measures: ["adaptedVerticalErrorM", "identified"] });
  const faults = [{ label: "SV3", kind: "epoch", fromS: 20, sizeM: 80 } as const];
  const { errors } = nav.simulate(nav.paperScenario({ faults, filter: { adapt: true } }, SHORT)).at();
  assertRow(row, { identified: "SV3", adaptedVerticalErrorM: errors[2] });
});

Deno.test("points share no run when the risk steers an adapting filter", async () => {
  const scenario = nav.paperScenario({ filter: { adapt: true } }, SHORT);
  const rows = await rowsOf({ scenario, vary: { "risk.alpha": [1e-6, 0.5] }, measures: ["global"] });
  for (const row of rows) {
    const { fit } = nav.simulate(nav.paperScenario({ risk: { alpha: Number(row["risk.alpha"]) } }, scenario)).at();
    assertEquals(row.global, nav.globalTest(fit).statistic);
  }
  assert(rows[0].global !== rows[1].global);
});

Deno.test("outcomes over seeds agree with their probabilities, and errors with their sigmas", async () => {
  const outcomes = { correct: "pCorrect", ambiguous: "pAmbiguous", wrong: "pWrong", missed: "pMissed" };
  const study = { vary: { epochS: [6], "inject.SV2": [0, 14] } }, seeds = 400;
  const rows = await rowsOf({ ...study, seeds, measures: ["outcome", "horizontalErrorM", "horizontalSigmaM"] });
  for (const expected of await rowsOf({ ...study, measures: Object.values(outcomes), draws: 20_000 })) {
    const own = rows.filter((row) => row["inject.SV2"] === expected["inject.SV2"]);
    for (const [outcome, column] of Object.entries(outcomes)) {
      const p = Number(expected[column]), share = own.filter((row) => row.outcome === outcome).length / seeds;
      assertAlmostEquals(share, p, 4 * Math.sqrt(p * (1 - p) / seeds) + 1 / seeds, outcome);
    }
  }
  const [clean] = nav.summarizeSweep(rows, "horizontalErrorM", ["inject.SV2"]);
  assertAlmostEquals(clean.rms! / Number(rows[0].horizontalSigmaM), 1, 0.12);
});

Deno.test("the true set holds the scenario's faults while they last, and what is injected", async () => {
  const scenario = nav.paperScenario(
    { faults: [{ label: "SV4", kind: "step", fromS: 10, toS: 12, sizeM: 90 }] },
    SHORT,
  );
  const rows = await rowsOf({ scenario, vary: { epochS: [9, 10, 13], "inject.SV1": [0, 1] }, measures: ["faulty"] });
  assertEquals(rows.map(({ faulty }) => faulty), ["", "SV1", "SV4", "SV1 SV4", "", "SV1"]);
});

Deno.test("a satellite that a point lacks, or that has set, has empty measures", async () => {
  const sixth = (azimuthDeg: number, elevationDeg: number) => ({ SV6: { azimuthDeg, elevationDeg, sigmaM: 2 } });
  const setting = { skyAtS: 3600, satellites: sixth(180, 1) };
  const vary = { gnss: { five: {}, six: { satellites: sixth(60, 50) }, "not yet risen": setting } };
  const rows = await rowsOf({ vary, measures: ["mdb:SV6"] });
  assertEquals(rows.map((row) => row["mdb:SV6"] === null), [true, false, true]);
});

Deno.test("elements give a row each, and fill in a measure's first label", async () => {
  const vary = { "gnss.rangeRates": [false, true] };
  const rows = await rowsOf({ vary, elements: "measurements", measures: ["mdb", "correlation:X", "mdb:SV3"] });
  assertEquals(rows.length, 15);
  const fit = nav.adjust(nav.simulateEpoch(nav.paperScenario({ gnss: { rangeRates: true } }, SHORT)));
  for (const row of rows.slice(5)) {
    const label = String(row.element), mdb = (of: string) => nav.minimalDetectableBias(fit, of);
    assertRow(row, { mdb: mdb(label), "correlation:X": nav.correlation(fit, label, "X"), "mdb:SV3": mdb("SV3") });
  }
});

Deno.test("a summary has the mean, its interval and the root mean square of what exists", () => {
  const rows = [1, 3, null, 8].map((x, i) => ({ group: i < 3 ? "a" : "b", x, yes: i === 0 }));
  const [a, b] = nav.summarizeSweep(rows, "x", ["group"]);
  assertRow(a, { group: "a", count: 2, mean: 2, low: 2 - 1.95996, high: 2 + 1.95996, rms: Math.sqrt(5) });
  assertRow(b, { group: "b", count: 1, mean: 8, low: null, high: null });
  assertRow(nav.summarizeSweep(rows, "yes")[0], { count: 4, mean: 0.25, low: 0.04559, high: 0.69936 });
});

import { adjust, analyze, externalReliability, InputError, minimalSeparableBias, type Model } from "../../lib/mod.ts";
import { analyzeSeries, type SeriesEpoch, type SeriesOptions } from "../../lib/series/mod.ts";
import { Sample } from "../../lib/series/sample.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "../assert.ts";
import { assertClose, readReference, REFERENCE_MODELS } from "../reference.ts";
import { filterLog, type Flaws } from "./filter_log.ts";

async function epochsOf(log: object, options: SeriesOptions = {}) {
  const epochs: SeriesEpoch[] = [];
  return { ...await analyzeSeries(log, { ...options, onEpoch: (epoch) => epochs.push(epoch) }), each: epochs };
}

Deno.test("an epoch of a series has the tests, errors and separable biases of the one-epoch functions", async () => {
  for (const name of REFERENCE_MODELS) {
    const model: Model = readReference(`${name}.model`),
      fit = adjust(model),
      expected = readReference(`${name}.expected`);
    const states = "A" in model ? ["x1", "x2"] : fit.labels.slice(fit.measurementCount).slice(0, 4);
    const { each: [epoch] } = await epochsOf([model], { states }),
      { status, members, biases, rivals } = analyze(model).identification;
    assertClose(epoch, { status, excluded: members, biases, rivals, statistic: expected.global.statistic });
    epoch.elements.forEach(({ label, w, mdb, unseenError, sameTestAs, closest }, i) => {
      assertClose(
        { w, mdb },
        { w: expected.observations[i].w ?? null, mdb: expected.observations[i].mdb ?? null },
        1e-8,
      );
      const { error } = externalReliability(fit, [label], { parameters: states.map((_, j) => j) });
      if (error === null) assertEquals(unseenError, Infinity);
      else assertClose(unseenError, error, 1e-7, label);
      if (w !== null) {
        assertClose(sameTestAs ? null : closest!.separableBias, minimalSeparableBias(fit, label).bias, 1e-7);
      }
    });
  }
});

Deno.test("a consistent filter passes, and its false alarms are called chance", async () => {
  let alarms = 0, expected = 0;
  for (let seed = 1; seed <= 6; seed++) {
    const result = await analyzeSeries(filterLog({ seed }), { risk: { alpha: 0.02 } });
    assertEquals([result.consistency.verdict, result.episodes.filter(({ beyondChance }) => beyondChance)], [
      "consistent",
      [],
    ]);
    assertStringIncludes(result.findings[1], "No run of them is too strong");
    alarms += result.epochs - result.statuses.ok;
    expected += result.expectedAlarms;
  }
  assertAlmostEquals(expected, 48);
  assertAlmostEquals(alarms, expected, 3 * Math.sqrt(expected));
});

Deno.test("each way to mistune a filter gets its own advice, with a fault in the log or without", async () => {
  const burst = (t: number) => t >= 100 && t < 200 ? 40 : 0;
  const cases: [Flaws, string[], string?][] = [
    [{ R: 0.2 }, ["raise R"]],
    [{ R: 5 }, ["lower R"]],
    [{ Q: 0.05 }, ["raise Q"]],
    [{ Q: 0.001 }, ["raise Q"]],
    [{ Q: 30 }, ["lower Q"]],
    [{ R: 0.25, Q: 0.25 }, ["raise R"]],
    [{ noisy: 9 }, ["raise R"], "z2"],
    [{ noisy: 0.1 }, ["lower R"], "z2"],
    [{ lasting: 0.9 }, ["model correlated noise"]],
    [{ fault: () => 6 }, ["model a bias"], "z2"],
    [{ R: 0.2, fault: burst }, ["raise R"]],
    [{ Q: 30, fault: burst }, ["lower Q"]],
  ];
  for (const [flaws, changes, label] of cases) {
    const { consistency: { verdict, advice }, findings } = await analyzeSeries(filterLog(flaws));
    assertEquals([flaws, verdict, advice.map(({ change }) => change)], [flaws, "inconsistent", changes]);
    if (label) assertEquals(advice[0].labels, [label]);
    assertStringIncludes(findings[0], "cannot be taken at face value");
  }
});

Deno.test("steps, ramps and spikes are found, and are not taken for noise", async () => {
  const faults = [
    (t: number) => t >= 180 ? 12 : 0,
    (t: number) => Math.max(0, t - 250) / 8,
    (t: number) => t % 90 === 50 ? 1e3 : 0,
  ];
  for (const fault of faults) {
    const { consistency, episodes } = await analyzeSeries(filterLog({ fault }));
    assertEquals(consistency.verdict, "consistent");
    assertAlmostEquals(consistency.elements[1].varianceFactor, 1, 0.3);
    assert(episodes.some(({ label, beyondChance, bias }) => label === "z2" && beyondChance && bias! > 0));
  }
  assertMatch(
    (await analyzeSeries(filterLog({ fault: faults[0] }))).findings[1],
    /From t = 180 to 399 .*, z2 looks too large/,
  );
});

Deno.test("a short log claims nothing about consistency", async () => {
  const { consistency, findings } = await analyzeSeries(filterLog({ epochs: 8 }));
  assertEquals(consistency.verdict, "undecided");
  assertStringIncludes(findings[0], "too few epochs");
});

Deno.test("a position fix and its prediction are never told apart, and velocity is untestable", async () => {
  const log = {
    H: [[1, 0, 0], [0, 1, 0]],
    R: 9,
    Pbar: 16,
    innovation: [[1, 2], [0, 60], [2, 1]],
    labels: ["N", "E"],
    states: ["n", "e", "v"],
  };
  const { inseparable, episodes, elements, findings } = await analyzeSeries(log, { states: ["N", "e"] });
  assertEquals(inseparable, [{ labels: ["N", "n"], share: 1 }, { labels: ["E", "e"], share: 1 }]);
  assertClose(episodes, [{ label: "E", rivals: ["e"], fromS: 1, bias: 60, beyondChance: true }]);
  const mdb = 5 * Math.sqrt(17.074646805187545);
  assertClose(elements[0], { mdb: { median: mdb }, unseenError: { worst: mdb * 16 / 25 } });
  assertClose(elements[4], { label: "v", untestable: 3, unbounded: 0, mdb: null });
  assertStringIncludes(findings[3], "No size of fault can be told apart between N and n, nor between E and e.");
  assertEquals((await analyzeSeries(log, { states: ["v"] })).elements[4].unbounded, 3);
  await assertRejects(() => analyzeSeries(log, { states: ["up"] }), InputError, "choose from n, e, v");
});

Deno.test("one variance factor is estimated for a long log, and one for each epoch of a short one", async () => {
  const log = filterLog({ fault: (t) => t >= 300 && t < 330 ? 10 : 0 }), known = await analyzeSeries(log);
  for (const factor of [0.01, 400]) {
    const wrong = log.map((epoch) => ({
      ...epoch,
      R: 1 / factor,
      Pbar: epoch.Pbar.map((row) => row.map((entry) => entry / factor)),
    }));
    const { varianceFactor, episodes, elements } = await analyzeSeries(wrong, { estimateVariance: true });
    assertAlmostEquals(varianceFactor! / factor, 1, 0.1);
    assertClose(episodes[0], { label: "z2", fromS: 300 });
    assertAlmostEquals(elements[0].mdb!.median! / known.elements[0].mdb!.median!, Math.sqrt(varianceFactor! / factor));
  }
  const { each, varianceFactor } = await epochsOf(log.slice(0, 3), { estimateVariance: true });
  const [{ tau, mdb }] = analyze(each[2].model!, { estimateVariance: true }).observations;
  assertClose([varianceFactor, each[2].elements[0]], [null, { w: tau, mdb }]);
});

Deno.test("what looks wrong in a log is warned of", async () => {
  const epoch = (t: number, innovation: number[]) => ({ t, H: innovation.map(() => [1]), R: 1, Pbar: 1, innovation });
  const { warnings, statuses } = await analyzeSeries([epoch(5, [0, 1]), epoch(6, []), epoch(2, [0, 1, 0])]);
  assertMatch(warnings.join("\n"), /time goes back at epoch 3[^]*have no labels/);
  assertClose(statuses, { ok: 2, untested: 1 });
  const ranges = filterLog({ epochs: 5 }).map((epoch) => ({ ...epoch, z: epoch.z.map((z, i) => z + 1e3 * 2 ** i) }));
  assertMatch(
    (await analyzeSeries(ranges.with(3, { ...ranges[3], t: NaN }))).warnings.join(),
    /t is missing.*extended filter/,
  );
});

Deno.test("the sample of a long log is bounded, and fair to sensors that take turns", () => {
  const sample = new Sample(), sensors = [0, 1, 2, 3].map((turn) => new Array(50).fill({ label: `s${turn}`, w: 1 }));
  for (let epoch = 1; epoch <= 12_000; epoch++) {
    sample.add({ epoch, statistic: 1, dof: 1, elements: sensors[epoch % 4] } as never);
  }
  assert(sample.epochs.length <= 2000 && sample.epochs.length >= 1500);
  for (const { tests } of sample.histories().values()) {
    assertAlmostEquals(tests.length / 50, sample.epochs.length / 4, 10);
  }
});

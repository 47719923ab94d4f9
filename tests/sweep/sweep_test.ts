import { InputError, type Sweep, sweep, toCsv } from "../../lib/mod.ts";
import { MEASURES } from "../../lib/sweep/measures.ts";
import { planSweep } from "../../lib/sweep/plan.ts";
import type { Runner } from "../../lib/sweep/runner.ts";
import { runSweep } from "../../lib/sweep/sweep.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../assert.ts";
import { rowsOf, SHORT } from "./support.ts";

const read = (path: string) => Deno.readTextFileSync(new URL(`../../${path}`, import.meta.url));

// Runs of unlike length and trajectory, so that what a worker did before would show if it mattered.
const MIXED: Sweep = {
  vary: {
    flight: {
      short: { epochS: 4 },
      long: { epochS: 30, "imu.grade": "consumer" },
      south: { "origin.latitudeDeg": -9 },
    },
    "inject.SV1": [0, 12],
    "gnss.rangeRates": [false, true],
  },
  seeds: [5, 1, 3],
  measures: ["w:SV1", "mdb:Xv", "outcome", "adaptedVerticalErrorM", "pCorrect"],
  draws: 50,
};

Deno.test("any number of workers gives the same bytes, by point and then by seed", async () => {
  const rows = await rowsOf(MIXED);
  assertEquals(rows.slice(2, 5).map((row) => Object.values(row).slice(0, 4)), [
    ["short", 0, false, 3],
    ["short", 0, true, 5],
    ["short", 0, true, 1],
  ]);
  for (const workers of [1, 3]) assertEquals(toCsv(await rowsOf(MIXED, workers)), toCsv(rows));
});

Deno.test("a row does not depend on what else is in the sweep", async () => {
  const among = await rowsOf({ vary: { epochS: [30, 7], "inject.X": { from: 1, to: 200 } }, seeds: 2 });
  assertEquals(among.slice(-1), await rowsOf({ vary: { epochS: [7], "inject.X": [200] }, seeds: [2] }));
});

Deno.test("progress rises from nothing to every run", async () => {
  const calls: number[][] = [];
  const study = { scenario: SHORT, vary: { "inject.X": [1, 2] }, seeds: 3 };
  await sweep(study, { workers: 2, onProgress: (...counts) => calls.push(counts) });
  assertEquals(calls, [[0, 6], [2, 6], [4, 6], [6, 6]]);
});

Deno.test("a bad last point is refused before any work", async () => {
  let started = false;
  const run = () => sweep({ scenario: SHORT, vary: { epochS: [1, 2, 99] } }, { onProgress: () => started = true });
  await assertRejects(run, InputError, "at epochS = 99");
  assert(!started);
});

Deno.test("a point that cannot be flown is named, after one pass and not a whole sweep", async () => {
  const north = { "origin.latitudeDeg": 85, manoeuvres: [{ fromS: 0, durationS: 1, speedChangeMps: 1000 }] };
  const vary = { flight: { usual: {}, polar: { ...north, durationS: 600, epochS: 600 } } };
  let done = 0;
  const run = () => sweep({ scenario: SHORT, vary, seeds: 1000 }, { workers: 1, onProgress: (runs) => done = runs });
  await assertRejects(run, InputError, "at flight = polar, seed 1: the vehicle reaches a pole");
  assertEquals(done, 1);
});

Deno.test("an abort stops the sweep with its reason", async () => {
  for (const workers of [0, 2]) {
    const control = new AbortController();
    let done = 0;
    const onProgress = (runs: number) => (done = runs) === 3 && control.abort(new RangeError("enough"));
    const run = () => sweep({ scenario: SHORT, seeds: 10_000 }, { workers, onProgress, signal: control.signal });
    await assertRejects(run, RangeError, "enough");
    assertEquals(done, 3);
  }
});

Deno.test("a sweep file of version 1 still means the same", async () => {
  const rows = await rowsOf(JSON.parse(read("tests/fixtures/formats/sweep_v1.json")));
  const lines = toCsv(rows, ["sky", "imu", "injectScale", "seed", "element", "satellites", "identified"]).split("\n");
  assertEquals([lines[1], lines[8], lines.length], ["five,cheap,100,3,SV2,5,SV2", "four,cheap,200,4,SV2,4,SV2", 10]);
});

Deno.test("the example and the manual's sweep files are valid, and the manual has every measure", () => {
  const manual = read("docs/sweeps.md") + read("docs/sweep_files.md");
  const inManual = [...manual.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => json);
  assert(inManual.length > 0);
  for (const json of [read("data/sixth_satellite.sweep.json"), ...inManual]) planSweep(JSON.parse(json));
  for (const name of Object.keys(MEASURES)) assertStringIncludes(manual, `\`${name}`);
});

Deno.test("spare workers are used again, and carry nothing over", async () => {
  const spares: Runner[] = [], study = { scenario: SHORT, seeds: 2 };
  await runSweep({ ...study, vary: { "origin.latitudeDeg": [-60], epochS: [30] } }, { workers: 2 }, spares);
  const first = [...spares];
  assertEquals(await runSweep(study, { workers: 2 }, spares), await rowsOf(study));
  assert(spares.length === 2 && spares.every((runner) => first.includes(runner)));
  for (const runner of spares) runner.stop();
});

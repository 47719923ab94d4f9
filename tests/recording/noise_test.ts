// What is learnt of the noise, and what is not: docs/integrity.md names these rules.
import { NoiseEstimator } from "../../lib/gnss/noise_levels.ts";
import { type ProcessedEpoch, processRecording, type RecordingConfig } from "../../lib/mod.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";
import { LEARNT, skyWith } from "../filter/support.ts";
import { rulesWith } from "../integrity/random_ranges.ts";
import { filesOf, recordStation } from "./station.ts";
import { edited, errorM, exclusionsOf, isBeyond, solve, steadySatellites } from "./support.ts";

const SNAPSHOT = { dynamics: "none" } as const;
const station = recordStation(100, 1), clean = await solve(station, SNAPSHOT), satellites = steadySatellites(clean);

function processCase(observations: string, navigation: string, config?: RecordingConfig) {
  const read = (name: string) => Deno.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
  const reference = { latitudeDeg: 32.54, longitudeDeg: 35.85, heightM: 600 };
  return processRecording({ observations: read(observations), navigation: read(navigation), reference }, config);
}

/** The σ that the tests give a satellite's pseudorange. */
function sigmaM(epoch: ProcessedEpoch, label: string): number {
  const { labels, D } = epoch.model()!, index = labels!.indexOf(label);
  return Math.sqrt((D as number[][])[index][index]);
}

/** The station, with lasting reflections of up to 30 m in every signal while `isInStreet`. */
function reflected(record: typeof station, isInStreet: (index: number) => boolean): typeof station {
  return edited(
    record,
    (all, i) =>
      all.map((one, k) => ({ ...one, pseudorangeM: one.pseudorangeM + (isInStreet(i) ? (7.3 * k * k) % 30 : 0) })),
  );
}

Deno.test("signals too weak to be real are unused, with a warning, and a key sets the limit", async () => {
  const files = ["cases_noise/weak.obs", "cases_rinex/base.nav"] as const;
  const { epochs, summary } = await processCase(...files);
  assertEquals(epochs.filter(isBeyond), []);
  assertMatch(summary.warnings.join(), /too weak to be a real signal \(minCn0DbHz\)/);
  const lenient = await processCase(...files, { minCn0DbHz: 10 });
  assertEquals([epochs.at(-1)!.used.length < 4, lenient.epochs.at(-1)!.used.length], [true, 5]);
});

Deno.test("a wild system leaves the other its accuracy, and is named", async () => {
  const files = ["cases_noise/two.obs", "cases_noise/two.nav"] as const;
  const [both, gps] = [await processCase(...files), await processCase(...files, { systems: "G" })];
  both.epochs.forEach(({ errorHM }, i) => assertAlmostEquals(errorHM!, gps.epochs[i].errorHM!, 0.5));
  assertEquals(both.summary.warnings.flatMap((warning) => /of (\w+) are noisier/.exec(warning)?.[1] ?? []), [
    "Galileo",
  ]);
});

Deno.test("a system with too few satellites to check itself takes the noise of all", () => {
  const random = new Random(1), learner = new NoiseEstimator(LEARNT, rulesWith());
  for (let timeS = 0; timeS < 60; timeS++) {
    const sky = skyWith(10, Array.from({ length: 10 }, () => 5 * random.normal()));
    const codes = sky.codes.map((code, i) => ({
      ...code,
      clock: +(i > 6),
      fastSigmaM: learner.levels.fastScales[+(i > 6)],
    }));
    learner.add(timeS, { ...sky, codes });
  }
  for (const scale of learner.levels.fastScales.slice(0, 2)) assertAlmostEquals(scale, 5, 1);
});

Deno.test("a signal strength in another unit is ignored, with a note", async () => {
  const withStrength = (change: (cn0DbHz: number) => number | undefined) =>
    processRecording(filesOf(edited(station, (all) => all.map((one) => ({ ...one, cn0DbHz: change(one.cn0DbHz!) })))));
  const [other, none] = [await withStrength((cn0DbHz) => 10 ** (cn0DbHz / 20)), await withStrength(() => undefined)];
  assertEquals(other.epochs.map(({ hplM }) => hplM), none.epochs.map(({ hplM }) => hplM));
  assertMatch(other.summary.notes.join(), /not dB-Hz/);
});

Deno.test("a correction that is left out widens the levels", async () => {
  for (const omitted of [{ ionosphere: false }, { troposphere: false }]) {
    const epochs = await solve(station, { ...SNAPSHOT, ...omitted });
    assert(epochs.every(({ hplM, vplM }, i) => hplM! > 1.05 * clean[i].hplM! && vplM! > 1.05 * clean[i].vplM!));
  }
});

Deno.test("the noise is learnt over the same seconds at any rate", async () => {
  const noticedS = await Promise.all([1, 0.2].map(async (intervalS) => {
    const random = new Random(1);
    const record = edited(
      recordStation(130 / intervalS, intervalS),
      (all, i) =>
        all.map((one) => ({ ...one, pseudorangeM: one.pseudorangeM + (i * intervalS > 70 ? 6 * random.normal() : 0) })),
    );
    return (await solve(record, SNAPSHOT)).find(({ noiseScale }) => noiseScale > 2)!.elapsedS;
  }));
  assertAlmostEquals(noticedS[1], noticedS[0], 5);
});

Deno.test("two clocks that run off are excluded, and are never learnt as reflections", async () => {
  const pair = [satellites[0], satellites[3]].sort();
  const inject = pair.flatMap((label) => [`${label}:+0.8/s@10`, `${label}rate:+0.8@10`]);
  const epochs = await solve(station, { inject });
  assert(epochs.every((epoch) => epoch.reflectionM === 0 && errorM(epoch) < 25));
  assertEquals(exclusionsOf(epochs).at(-1), pair.join(" "));
});

Deno.test("a fault of a hundred kilometres does not pass for noise as the sky turns", async () => {
  const epochs = await solve(recordStation(30, 120), {
    ...SNAPSHOT,
    inject: [`${satellites[0]}:+1e5`, `${satellites[1]}:-1e5`],
  });
  assert(epochs.every(({ noiseScale }) => noiseScale < 1.2));
});

Deno.test("reflections that come within the first minute do not widen the levels before they come", async () => {
  const epochs = await solve(reflected(station, (i) => i >= 45), SNAPSHOT);
  assert(epochs.slice(0, 45).every(({ reflectionM }) => reflectionM === 0) && epochs[99].reflectionM > 1);
});

Deno.test("among reflections, a range that looks too short is not excluded with certainty", async () => {
  const epochs = await solve(reflected(station, () => true), { ...SNAPSHOT, inject: [`${satellites[0]}:-400@70`] });
  const long = await solve(reflected(station, () => true), { ...SNAPSHOT, inject: [`${satellites[0]}:+400@70`] });
  assertEquals([epochs[99].status, epochs[99].rivals, long[99].status], ["ambiguous", [["reflections"]], "adapted"]);
  const isWeighed = (epoch: ProcessedEpoch) => epoch.sky().find(({ label }) => label === satellites[0])!.weight > 0;
  assertEquals([epochs[99], long[99]].map(isWeighed), [true, false]);
});

Deno.test("a faded signal is taken to be reflected only while too few satellites could show that", async () => {
  const faded = satellites[1];
  const record = edited(
    station,
    (all, i) =>
      all.filter(({ satellite }) => i < 20 || satellites.slice(0, 5).includes(satellite))
        .map((one) => one.satellite === faded ? { ...one, cn0DbHz: one.cn0DbHz! - 12 } : one),
  );
  const sigmasM = (await solve(record, SNAPSHOT)).map((epoch) => sigmaM(epoch, faded));
  assert(Math.max(...sigmasM.slice(0, 45)) < 3 && median(sigmasM.slice(55)) > 15, `${sigmasM}`);
});

Deno.test("the key clock is accepted, with a note", async () => {
  const { summary } = await processRecording(filesOf(station), { ...SNAPSHOT, clock: {} });
  assertMatch(summary.notes.join(), /clock has no effect/);
});

// What the levels and the estimator owe to an IMU, on the paper's flight.
import { recordingReport } from "../../lib/charts/mod.ts";
import { epochsCsv, type ProcessedEpoch, processRecording } from "../../lib/mod.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { scoreRun } from "../campaign/score.ts";
import { flight } from "../campaign/subjects.ts";
import { isBeyond } from "./support.ts";

const five = flight(5, 120), eight = flight(8, 120);

Deno.test("the levels go on through an outage, grow, and say that they trust the IMU there", async () => {
  const [header, ...records] = (eight.files.observations as string).split(/^(?=>)/m);
  const observations = header +
    records.map((record, i) => i >= 70 && i < 90 ? `${record.slice(0, 32)}  0\n` : record).join("");
  const recording = await processRecording({ ...eight.files, observations }, eight.config), { epochs } = recording;
  assertStringIncludes(recordingReport(recording), "In 20 epochs the satellites cannot check the IMU");
  assertEquals(epochs.filter(isBeyond), []);
  assertEquals(
    epochs.slice(60).map(({ imuCovered }) => imuCovered),
    epochs.slice(60).map(({ used }) => used.length > 0),
  );
  assert(epochs.slice(71, 90).every(({ hplM, filter }, i) => filter === "inertial" && hplM! > epochs[70 + i].hplM!));
  const rows = epochsCsv(epochs).trimEnd().split("\n"), column = rows[0].split(",").indexOf("imu_covered");
  assertEquals([rows[61], rows[81]].map((row) => row.split(",").at(column - rows[0].split(",").length)), [
    "true",
    "false",
  ]);
});

/** The IMU's table, with more in the forward velocity's increment at some of its rows. */
function withPush({ files }: typeof five, pushMps: (row: number) => number): string {
  return (files.imu as string).split("\n").map((line, i) => {
    const row = line.split(",").map(Number);
    return /^\d/.test(line) ? row.with(2, row[2] + pushMps(i)).join() : line;
  }).join("\n");
}

const alignments = (epochs: readonly ProcessedEpoch[]) =>
  epochs.filter(({ reason }) => /heading is now known/.test(reason));

Deno.test("an inertial filter that is wrong once keeps its attitude", async () => {
  const imu = withPush(eight, (row) => row === 505 ? 3 : 0);
  const { epochs, summary } = await processRecording({ ...eight.files, imu }, eight.config);
  assertEquals([summary.exclusions.Xv, alignments(epochs).length], [1, 1]);
});

Deno.test("an alignment does not go on from a position that has been overruled", async () => {
  const burst = { label: "G04", fromS: 0, toS: 40, text: "G04:~200@0-40" };
  assertEquals((await scoreRun(five, [burst])).failures, []);
});

Deno.test("an estimator that a ramp has pulled away goes on from the nearest explanation, with its velocity", async () => {
  for (const [{ files, config }, slopeMps] of [[five, 4], [flight(5), -4]] as const) {
    const { epochs } = await processRecording(files, { ...config, inject: [`G05:${slopeMps}/s@35`] });
    assert(epochs.some(({ reason }) => /strayed/.test(reason)));
    assert(epochs.every(({ errorM }) => Math.hypot(...errorM!) < 400), `${slopeMps}`);
  }
});

Deno.test("a wrong IMU is one of the faults that a level covers", async () => {
  const imu = withPush(five, (row) => row > 700 ? 0.05 : 0);
  const { epochs } = await processRecording({ ...five.files, imu }, five.config);
  assert(epochs.some(({ errorHM }) => errorHM! > 30));
  assertEquals(epochs.filter(isBeyond), []);
  assert(epochs.slice(60).every(({ hplM, imuCovered }) => hplM === null || imuCovered));
});

Deno.test("without an IMU, imu_covered is empty", async () => {
  const { epochs } = await processRecording({ ...five.files, imu: undefined }, five.config);
  assert(epochs.every(({ imuCovered }) => imuCovered === null));
});

Deno.test("three faults among five satellites take neither the attitude nor the position, even when they happen to agree", async () => {
  const inject = ["G01:+300@60-80", "G03:-200@62-75", "G04:~500@65-85"];
  const { epochs } = await processRecording(five.files, { ...five.config, inject });
  assert(epochs.slice(50).every(({ filter, errorHM }) => filter === "inertial" && errorHM! < 25));
});

// Recordings that are thin, mismatched or wrongly described.
import { InputError, type Monitor, processRecording, type RecordingConfig } from "../../lib/mod.ts";
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import type { Ephemeris } from "../../lib/gnss/ephemeris.ts";
import { addSeconds, SECONDS_PER_WEEK } from "../../lib/earth/time.ts";
import { parseConfig } from "../../lib/recording/config.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../assert.ts";
import { filesOf, recordStation } from "./station.ts";
import { edited, errorM, exclusionsOf, solve, steadySatellites } from "./support.ts";

const station = recordStation(70, 30), files = filesOf(station), clean = await solve(station, { dynamics: "none" });
const satellites = steadySatellites(clean), [high, second, third] = satellites;

function later(ephemerides: readonly Ephemeris[], seconds: number): Ephemeris[] {
  return ephemerides.map((one) => ({ ...one, toc: addSeconds(one.toc, seconds), toe: addSeconds(one.toe, seconds) }));
}

Deno.test("the end of a week, and a wrong approximate position, change nothing", async () => {
  assertEquals([clean[59].time.week + 1, clean[60].elapsedS], [clean[60].time.week, 1800]);
  const observations = writeObservations(station.epochs, { approximatePositionM: [-4e6, 3e6, -3.6e6] });
  const { epochs } = await processRecording({ ...files, observations }, { dynamics: "none" });
  assertEquals(epochs.map(({ solution }) => solution), clean.map(({ solution }) => solution));
  assert(epochs.every((epoch) => errorM(epoch) < 6));
});

Deno.test("epochs with no to four satellites each get a row that says so", async () => {
  const counts = [0, 3, 4, 9, 9, 9, 4, 3, 2, 1, 0, 9];
  const thin = edited({ ...station, epochs: station.epochs.slice(0, counts.length) }, (all, i) => {
    return all.filter(({ satellite }) => satellites.slice(0, counts[i]).includes(satellite));
  });
  const [none, ok, untested] = ["no-solution", "ok", "untested"], snapshots = await solve(thin, { dynamics: "none" });
  assertEquals<string[]>(
    snapshots.map(({ status }) => status),
    [none, none, untested, ok, ok, ok, untested, none, none, none, none, ok],
  );
  assertEquals([snapshots[1].reason, snapshots[2].mdbM], ["3 usable satellites where a position needs 4", null]);
  const filtered = await solve(thin, { dynamics: "static" });
  assertEquals<string[]>(
    filtered.map(({ status }) => status),
    [none, none, untested, ok, ok, ok, untested, untested, untested, untested, untested, ok],
  );
  assert(filtered.every(({ status, hplM, faultsCovered }) => (status === ok) === (hplM !== null && faultsCovered > 0)));
  assert(filtered.slice(3).every((epoch) => errorM(epoch) < 6));
  assert((await solve(thin)).every((epoch) => epoch.reason !== "" && !/NaN|undefined|Infinity/.test(epoch.reason)));
});

Deno.test("unhealthy, stale, unknown and ignored satellites are left out, and named", async () => {
  const ephemerides = station.ephemerides.flatMap((one) => {
    if (one.satellite === high) return { ...one, health: 1 };
    return one.satellite === second ? later([one], 86400) : one.satellite === third ? [] : one;
  });
  const config: RecordingConfig = { dynamics: "none", ignore: [satellites[3]] };
  const { epochs, summary } = await processRecording(filesOf({ ...station, ephemerides }), config);
  const causes = ["unhealthy", "stale ephemeris", "no ephemeris", "ignored"];
  causes.forEach((cause, i) => {
    assert(epochs[0].reason.includes(`${cause}: ${satellites[i]}`) && !epochs[0].used.includes(satellites[i]));
    assert(summary.warnings.some((warning) => warning.includes(`${satellites[i]} (70 epochs)`)));
  });
  assertEquals(summary.exclusions, {});
});

Deno.test("navigation of another day is refused with both dates, and a missed rollover is mended", async () => {
  for (
    const [days, words] of [[2, "but the observations end at 2024-02-11"], [
      -2,
      "observations begin at 2024-02-10",
    ]] as const
  ) {
    const other = filesOf({ ...station, ephemerides: later(station.ephemerides, 86400 * days) });
    await assertRejects(() => processRecording(other), InputError, words);
  }
  const rolled = filesOf({ ...station, ephemerides: later(station.ephemerides, -1024 * SECONDS_PER_WEEK) });
  const { epochs, summary } = await processRecording(rolled, { dynamics: "none" });
  assertEquals(epochs[5].solution, clean[5].solution);
  assertMatch(summary.warnings[0], /1024 weeks/);
});

Deno.test("several navigation files are joined, and missing ionosphere coefficients are reported", async () => {
  const halves = [0, 1].map((half) => writeNavigation(station.ephemerides.filter((_, i) => i % 31 % 2 === half)));
  const { epochs, summary } = await processRecording({ ...files, navigation: halves }, { dynamics: "none" });
  assertEquals(epochs[5].used, clean[5].used);
  assertMatch(summary.warnings[0], /no ionosphere coefficients/);
});

Deno.test("a fault that is malformed or meets no observation is refused, and one below the mask is reported", async () => {
  const cases = [
    ["G11", "write a satellite"],
    ["S11:+15", "write a satellite"],
    ["G11:+1,5", "write a satellite"],
    [`${high}:+15@600-300`, "before it begins"],
    ["G40:+15", "G40 is not in the observations, which hold G"],
    [`${high}:+15@9000`, "ends 2070 s after"],
    [`${high}:+15@31-59`, "no pseudorange in that time"],
  ];
  for (const [fault, words] of cases) {
    await assertRejects(() => solve(station, { dynamics: "none", inject: [fault] }), InputError, words);
  }
  const config: RecordingConfig = { dynamics: "none", maskDeg: 60, inject: [`${satellites.at(-1)}:+15`] };
  assertMatch((await processRecording(files, config)).summary.warnings.join(), /had no effect/);
  const loose = await solve(station, { dynamics: "none", inject: [` g${+high.slice(1)} : −1e2 @ 30 - 30`] });
  assertEquals(exclusionsOf(loose).slice(0, 3), ["", high, ""]);
});

Deno.test("a monitor's alarm makes an ok epoch unresolved, and a monitor that needs a filter says so", async () => {
  const late: Monitor = { name: "late", start: () => ({ timeS }) => ({ statistic: timeS, threshold: 1000 }) };
  const epochs = await solve(station, { dynamics: "static", monitor: late });
  assertEquals([epochs[33].status, epochs[34].status], ["ok", "unresolved"]);
  assertMatch(epochs[34].reason, /^the monitor late raises an alarm/);
  const raim = await solve(station, { dynamics: "none", monitor: "raim" });
  assert(raim.every(({ monitorRatio, test }) => Math.abs(monitorRatio! - test!.statistic / test!.critical) < 1e-6));
  await assertRejects(() => solve(station, { dynamics: "none", monitor: "aime" }), InputError, "static or kinematic");
});

Deno.test("a configuration is refused by key, and a path is not taken for a file", async () => {
  assertThrows(() => parseConfig({ mask: 5 }), InputError, 'did you mean "maskDeg"');
  assertThrows(() => parseConfig({ noise: { sigmaM: { G01: -1 } } }), InputError, "noise.sigmaM.G01 must be greater");
  assertThrows(() => parseConfig({ imu: { leverArmM: [0, 1] } }), InputError, "imu.leverArmM must list");
  assertThrows(() => parseConfig({ maxFaults: 9 }), InputError, "maxFaults must lie between 1 and 4");
  assertThrows(() => parseConfig({ version: 2 }), InputError, "newer navfault");
  await assertRejects(() => processRecording({ ...files, observations: "base.obs" }), InputError, "not its path");
});

Deno.test("a configuration file of version 1 still opens, with every key", async () => {
  const text = await Deno.readTextFile(new URL("../fixtures/formats/configuration_v1.json", import.meta.url));
  assertEquals(parseConfig(JSON.parse(text)), JSON.parse(text));
});

import { gzipSync } from "node:zlib";
import { InputError } from "../../lib/check/errors.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../../lib/earth/time.ts";
import type { ByteSource } from "../../lib/io/bytes.ts";
import { openObservationFile } from "../../lib/io/observation_file.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { LOG_HEADER, nanosecondsOf, rawRow } from "./phone_log.ts";
import { encodings, inChunks } from "./support.ts";
import { readImu } from "./whole_imu.ts";

/** Each range is a whole number of nanoseconds, so it can come back exactly. */
const SKY = Object.entries({ G07: 70_000_001, R12: 65_000_002, E05: 96_000_003, C01: 125_000_004, J02: 130_000_005 })
  .map(([satellite, ns], i) => ({
    satellite,
    pseudorangeM: ns * 0.299792458,
    dopplerHz: 3000 - 1400 * i,
    cn0DbHz: 30 + i,
  }));
const [GPS, GLONASS, GALILEO, BEIDOU] = SKY;
const START = { week: 2309, towS: 579231.426041643 };
const row = (observation = GPS, changes = {}, afterS = 0) =>
  rawRow(START, addSeconds(START, afterS), observation, changes);

async function read(source: ByteSource, systems?: string) {
  const file = await openObservationFile(source, { systems });
  return { epochs: (await Array.fromAsync(file.batches)).flat(), ...file.summary() };
}

async function assertReadsSky(source: ByteSource, times: GpsTime[]): Promise<void> {
  const { epochs, warnings, systems } = await read(source);
  assertEquals([epochs.length, warnings, systems], [times.length, [], "GRECJ"]);
  epochs.forEach(({ time, observations }, k) => {
    assertEquals(nanosecondsOf(time), nanosecondsOf(times[k]));
    SKY.forEach(({ satellite, pseudorangeM, dopplerHz, cn0DbHz }, i) => {
      assertEquals([observations[i].satellite, observations[i].cn0DbHz], [satellite, cn0DbHz]);
      assertAlmostEquals(observations[i].pseudorangeM, pseudorangeM, 1e-6, satellite);
      assertAlmostEquals(observations[i].dopplerHz!, dopplerHz, 1e-6, satellite);
    });
  });
}

Deno.test("five systems are read to the nanosecond, also as the week, BeiDou's week and Moscow's day roll over", async () => {
  const weekEnd = { week: 2309, towS: 604799.030000001 };
  for (const start of [START, weekEnd, addSeconds(weekEnd, 14), addSeconds(weekEnd, 18 - 3 * 3600)]) {
    const times = [0, 1, 2].map((s) => addSeconds(start, s));
    await assertReadsSky(
      LOG_HEADER + times.flatMap((time) => SKY.map((one) => rawRow(start, time, one))).join(""),
      times,
    );
  }
});

Deno.test("a log is recognised however it was saved", async () => {
  const log = LOG_HEADER + SKY.map((one) => row(one)).join("");
  const forms = [...encodings(log).map(([, bytes]) => bytes), inChunks(gzipSync(log), 7), log.trimEnd()];
  for (const form of [...forms, log.replaceAll(",", ", "), log.replaceAll(",-13", ",13")]) {
    await assertReadsSky(form, [START]);
  }
  assertEquals((await read(log)).receiver, "Acme One");
  assertEquals((await read(log, "EJ")).systems, "EJ");
});

Deno.test("a log without its header is read by the usual order of the columns", async () => {
  const { epochs } = await read(
    "Raw,1,1000,,,-1209600000099999000,0.0,,,,1,9,0.0,15,30000000,13,31.6,-190.293672798,0.1,0,,,,,,,0,,1\n",
  );
  assertEquals(epochs[0].time, { week: 2000, towS: 0.1 });
  assertAlmostEquals(epochs[0].observations[0].pseudorangeM, 0.07 * 299792458, 1e-6);
  assertAlmostEquals(epochs[0].observations[0].dopplerHz!, 1000, 1e-6);
});

Deno.test("signals that give no range on the first frequency are left out and counted", async () => {
  const cases: [typeof GPS, object, string][] = [
    [GPS, { State: 7 }, "not fully tracked"],
    [GPS, { State: 16430 }, "not fully tracked"],
    [GPS, { State: 15 + 16 }, "not fully tracked"],
    [GPS, { ReceivedSvTimeUncertaintyNanos: 501 }, "not fully tracked"],
    [GLONASS, { State: 99 }, "not fully tracked"],
    [GALILEO, { State: 3106, BiasUncertaintyNanos: 2e9 }, "not fully tracked"],
    [GPS, { CarrierFrequencyHz: 1176450050 }, "on other frequencies"],
    [BEIDOU, { CarrierFrequencyHz: 1575420030 }, "on other frequencies"],
    [GLONASS, { Svid: 96 }, "of unidentified satellites"],
    [GPS, { ConstellationType: 2 }, "of other systems"],
    [GPS, { TimeNanos: 5, FullBiasNanos: "" }, "from before the phone knew the time"],
    [GPS, { TimeNanos: 5, FullBiasNanos: 0 }, "from before the phone knew the time"],
  ];
  for (const [observation, changes, why] of cases) {
    const { epochs, notes } = await read(LOG_HEADER + row(observation, changes) + row(SKY[4]));
    assertEquals(epochs.flatMap(({ observations }) => observations.map(({ satellite }) => satellite)), ["J02"]);
    assertEquals(notes, [`took 1 Raw rows and left out 1 ${why}`]);
  }
});

Deno.test("Galileo's pilot code alone gives a range, and a late measurement is moved to its epoch", async () => {
  const first = async (rows: string) => (await read(LOG_HEADER + rows)).epochs[0].observations[0];
  const sentNs = nanosecondsOf(START) - 96_000_003n;
  const pilot = await first(row(GALILEO, { State: 3106, ReceivedSvTimeNanos: sentNs % 100_000_000n }));
  assertAlmostEquals(pilot.pseudorangeM, GALILEO.pseudorangeM, 1e-6);
  // 10 ms later, at 599.58 m/s, the range is 20 ns longer.
  const lateNs = (nanosecondsOf(START) + 10_000_000n - 70_000_021n) % 604800_000_000_000n;
  const late = { TimeOffsetNanos: 1e7, ReceivedSvTimeNanos: lateNs, PseudorangeRateMetersPerSecond: 599.584916 };
  assertAlmostEquals((await first(row(GPS, late))).pseudorangeM, GPS.pseudorangeM, 1e-6);
  assertEquals((await first(row(GPS, { Cn0DbHz: 9, CodeType: "L" }) + row(GPS, { CodeType: "C" }))).cn0DbHz, 30);
  assertEquals((await first(row(GLONASS, { CarrierFrequencyHz: "" }))).dopplerHz, undefined);
  assertEquals((await first(row(GPS, { PseudorangeRateUncertaintyMetersPerSecond: 3e8 }))).dopplerHz, undefined);
});

Deno.test("the stamps follow the hardware clock, and carry on across a discontinuity", async () => {
  // The hardware clock gains 100 ns a second. Before the fourth epoch it is stopped, and loses 0.4 s.
  const rows = [0, 1, 2, 3, 4].map((k) => {
    const leadNs = BigInt(100 * k - (k < 3 ? 0 : 4e8)), TimeNanos = BigInt(1e9 * (k + 5)) + leadNs;
    const FullBiasNanos = 5_000_000_000n - nanosecondsOf(START) + leadNs;
    return row(
      GPS,
      { TimeNanos, FullBiasNanos, DriftNanosPerSecond: 100, HardwareClockDiscontinuityCount: +(k >= 3) },
      k,
    );
  });
  const { epochs } = await read(LOG_HEADER + rows.join(""));
  assertEquals(epochs.map(({ clockJumped }) => clockJumped ?? false), [false, false, false, true, false]);
  epochs.forEach(({ time, observations }, k) => {
    assertAlmostEquals(secondsBetween(START, time), k * (1 + 1e-7), 3e-10);
    assertAlmostEquals(observations[0].pseudorangeM - GPS.pseudorangeM, k * 29.9792458, 1e-6);
  });
});

Deno.test("a cut row is never half read, and a useless log is refused with the cure", async () => {
  const last = row(GALILEO, {}, 1).replace(/,,\n/, "");
  for (let length = 4; length < last.length; length++) {
    const { epochs, warnings } = await read(LOG_HEADER + row() + last.slice(0, length));
    assertEquals(epochs.flatMap(({ observations }) => observations).length, 1);
    assertMatch(warnings.join(), /cut off/);
  }
  await assertRejects(() => read(LOG_HEADER), InputError, 'switch on "Measurements"');
  await assertRejects(() => read(LOG_HEADER + row(GPS, { State: 0 })), InputError, "1 not fully tracked");
  await assertRejects(() => read(LOG_HEADER + row(GPS, { FullBiasNanos: "-1.39673E+18" })), InputError, "spreadsheet");
  await assertRejects(() => readImu(LOG_HEADER + row()), InputError, 'switch on "Sensors"');
});

/** 30 s of a phone whose own clock is 0.5 s fast. Its forward force and its turn to the right grow with time. */
function sensorLog({ tied = true, kinds = ["UncalAccel", "UncalGyro"], bias = 0 }): string {
  const uptimeNs = (t: number) => Math.round(1e9 * (5000 + t)), lines: [number, string][] = [];
  const stamps = (t: number) => `${Math.round(1000 * (1713027213.926041643 + t))},${uptimeNs(t)}`;
  for (let k = 0; k < 3000; k++) {
    const [t, u] = [k / 100, k / 100 + 0.003];
    for (const kind of kinds) {
      if (kind.endsWith("Accel")) lines.push([t, `${kind},${stamps(t)},0.2,${t / 10},9.8,0,0,0\n`]);
      // The gyro's rows come late, and the phone keeps revising its bias.
      else lines.push([u + 0.2, `${kind},${stamps(u)},0,0,${bias - u / 100},0,0,${bias * (1 + k)}\n`]);
    }
    const ChipsetElapsedRealtimeNanos = tied ? uptimeNs(t + 0.004 * (k / 100 % 3 - 1)) : "";
    if (k % 100 === 0) lines.push([t + 0.6, row(GPS, { ChipsetElapsedRealtimeNanos }, t)]);
  }
  return LOG_HEADER + lines.sort((a, b) => a[0] - b[0]).map(([, line]) => line).join("");
}

Deno.test("a phone's sensors become one IMU, in body axes and in GPS time", async () => {
  const logs = [{ bias: 0.01 }, { kinds: ["Accel", "Gyro"] }, { kinds: ["Accel", "UncalAccel", "Gyro", "UncalGyro"] }];
  for (const options of logs) {
    const { start, series: { timeS, increments }, warnings, notes } = await readImu(sensorLog(options));
    assertEquals([timeS.length, warnings], [2999, []]);
    assertMatch(notes[0], /tied to GPS time.*right-forward-up/);
    assertAlmostEquals(secondsBetween(START, start), 0.003, 1e-6);
    const t = 20.008, expected = [0, 0, t / 100, t / 10, 0.2, -9.8];
    expected.forEach((value, c) => assertAlmostEquals(increments[6 * 2000 + c], value / 100, 1e-7));
  }
  assert((await read(sensorLog({}))).hasImu);
  const untied = await readImu(sensorLog({ tied: false }), { format: { timeOffsetS: -0.5, axes: "FLU" } });
  assertMatch(untied.notes[0], /phone's own clock/);
  assertAlmostEquals(secondsBetween(START, untied.start), 0.003, 1e-3);
  assertAlmostEquals(untied.series.increments[3], 0.002, 1e-5);
});

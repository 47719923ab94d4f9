// IMU files of several kinds through the whole of `processRecording`. Each must give what the plain file gives.
import { gzipSync } from "node:zlib";
import { addSeconds, secondsBetween } from "../../lib/earth/time.ts";
import { concatenate } from "../../lib/io/bytes.ts";
import { LIMITS } from "../../lib/io/limits.ts";
import { readObservations } from "../../lib/io/rinex/observations.ts";
import { epochsCsv, InputError, paperScenario, processRecording, simulateRecording } from "../../lib/mod.ts";
import { norm, subtract } from "../../lib/numeric/vector3.ts";
import { assert, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { LOG_HEADER, rawRow } from "../io/phone_log.ts";
import { utf8 } from "../io/support.ts";

const RATE_HZ = 20;
const manoeuvres = [{ fromS: 1, durationS: 8, speedChangeMps: 12 }, { fromS: 10, durationS: 8, turnDeg: 70 }];
const scenario = paperScenario({
  durationS: 25,
  epochS: 25,
  manoeuvres,
  imu: { rateHz: RATE_HZ },
  gnss: { rangeRates: true },
});
const flight = simulateRecording(scenario);
// With a heading the inertial filter runs from the start, so that the IMU counts in every position.
const config = { ...flight.config, imu: { ...flight.config.imu, headingDeg: flight.truth[0].heading_deg } };
const HEADER = "week,tow_s,fx_mps2,fy_mps2,fz_mps2,wx_radps,wy_radps,wz_radps\n";
/** Week, time, force and rate. */
const rows = flight.files.imu.match(/^\d.*$/gm)!.slice(1)
  .map((line) => line.split(",").map((cell, i) => i < 2 ? Number(cell) : Number(cell) * RATE_HZ));
const table = (header: string, lines: unknown[]) => `${header}${lines.join("\n")}\n`;
const unixS = ([week, towS]: number[]) => 315964800 + 604800 * week + towS - 18;
const plain = { ...flight.files, imu: table(HEADER, rows) };
const expected = await processRecording(plain, config);

/** Asserts the plain files' positions, and returns what was said beyond that run's messages. */
async function assertSamePositions(files: object, toleranceM = 1e-3): Promise<string> {
  const { epochs, summary } = await processRecording({ ...plain, ...files }, config);
  assertEquals([epochs.length, epochs.at(-1)!.filter], [expected.epochs.length, "inertial"]);
  epochs.forEach(({ solution }, k) => {
    const apartM = norm(subtract(solution!.positionM, expected.epochs[k].solution!.positionM));
    assert(apartM < toleranceM, `${apartM} m apart at epoch ${k}`);
  });
  const known = [...expected.summary.warnings, ...expected.summary.notes];
  return [...summary.warnings, ...summary.notes].filter((message) => !known.includes(message)).join("\n");
}

Deno.test("a logger's number for no value is skipped", async () => {
  const imu = table(HEADER, rows.with(100, rows[100].with(3, 3.4028235e38)));
  assertMatch(await assertSamePositions({ imu }, 0.02), /^imu: a row was skipped.*no IMU could give \(line 102\)$/);
});

Deno.test("rows from before the fix are skipped, though they outnumber the rest", async () => {
  const early = Array.from({ length: 1200 }, (_, k) => [0, k / RATE_HZ, ...rows[0].slice(2)]);
  assertMatch(await assertSamePositions({ imu: table(HEADER, [...early, ...rows]) }), /week is 0.*1200 times/);
});

Deno.test("a ROS export is read by its header's stamps", async () => {
  const axes = (name: string) => [..."xyz"].map((axis) => `field.${name}.${axis}`);
  const header = `%time,field.header.stamp,${axes("linear_acceleration")},${axes("angular_velocity")}\n`;
  const lines = rows.map((row) => {
    const stamp = `${Math.round(1000 * unixS(row))}000000`;
    return [BigInt(stamp) + 300_000_000n, stamp, ...row.slice(2).map((value, i) => i % 3 ? -value : value)];
  });
  assertMatch(await assertSamePositions({ imu: table(header, lines) }), /ROS.*field.header.stamp.*forward-left-up/);
});

Deno.test("bytes after gzipped observations are ignored with a warning", async () => {
  const observations = concatenate(gzipSync(plain.observations), utf8("\r\n"));
  assertMatch(await assertSamePositions({ observations }), /after the end of the gzip data/);
});

Deno.test("one phone's log serves as the observations and as the IMU", async () => {
  const { epochs } = await readObservations(plain.observations), { start } = scenario;
  const uptimeNs = (time: typeof start) => Math.round(1e9 * (900 + secondsBetween(start, time)));
  const raws = epochs.flatMap(({ time, observations }) =>
    observations.map((one) =>
      rawRow(start, time, one, { ChipsetElapsedRealtimeNanos: uptimeNs(time), Cn0DbHz: one.cn0DbHz })
    )
  );
  const sensors = rows.flatMap((row) => {
    // The phone's own clock is 0.8 s fast.
    const stamps = [Math.round(1000 * unixS(row)) + 800, uptimeNs(addSeconds({ week: row[0], towS: 0 }, row[1]))];
    return ([["UncalAccel", 2], ["UncalGyro", 5]] as const).map(([kind, i]) =>
      `${kind},${stamps},${row[i + 1]},${row[i]},${-row[i + 2]},0,0,0\n`
    );
  });
  const log = LOG_HEADER + raws.join("") + sensors.join("");
  // A phone rounds its ranges to a nanosecond, or 0.3 m.
  assertMatch(await assertSamePositions({ observations: log, imu: log }, 1), /tied to GPS time by the GNSS chip/);
  const { summary } = await processRecording({ ...plain, observations: log, imu: undefined }, { dynamics: "none" });
  assertMatch(summary.notes.join(), /also holds sensor rows/);
  const stream = new Blob([log]).stream();
  await assertRejects(() => processRecording({ ...plain, observations: stream, imu: stream }), InputError, "only once");
});

Deno.test("a file that is read a few seconds at a time gives the same epochs and warnings", async () => {
  const turns = Array.from(
    { length: 17 },
    (_, i) => ({ fromS: 10 + 10 * i, durationS: 6 + i % 3, turnDeg: (i % 2 ? -1 : 1) * (30 + i) }),
  );
  const long = simulateRecording(
    paperScenario({ durationS: 190, manoeuvres: [manoeuvres[0], ...turns], imu: { rateHz: 10 } }, scenario),
  );
  // The stamps are 18 s early, and there is a gap, so both checks have something to say.
  const imu = long.files.imu.replace(
    /^(\d+),([\d.]+)(.*\n)/gm,
    (_, week, towS, rest) => Math.abs(towS - scenario.start.towS - 150) < 2 ? "" : `${week},${towS - 18}${rest}`,
  );
  const run = async () => {
    const { epochs, summary } = await processRecording({ ...long.files, imu }, config);
    return { table: epochsCsv(epochs), warnings: summary.warnings };
  };
  const whole = await run(), { imuSortedRows } = LIMITS;
  assertMatch(whole.warnings.join(), /a gap of 4 s.*stamps are in UTC/);
  assertMatch(whole.table, /,inertial,/);
  try {
    Object.assign(LIMITS, { imuSortedRows: 512 });
    assertEquals(await run(), whole);
  } finally {
    Object.assign(LIMITS, { imuSortedRows });
  }
});

Deno.test("the advice on rates that were taken for increments names both sensors", async () => {
  const read = (imu: object) => () => processRecording(plain, { imu });
  await assertRejects(
    read({ accelerometerUnit: "m/s", gyroUnit: "rad" }),
    InputError,
    'imu.gyroUnit to "rad/s" or "deg/s"',
  );
  await assertRejects(read({ gyroUnit: "rad" }), InputError, '"rad/s" or "deg/s" for rates');
});

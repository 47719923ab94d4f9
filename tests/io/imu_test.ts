import { gzipSync } from "node:zlib";
import { InputError } from "../../lib/check/errors.ts";
import type { ByteSource } from "../../lib/io/bytes.ts";
import type { ImuFormat } from "../../lib/io/imu/format.ts";
import type { ImuReadOptions } from "../../lib/io/imu/reader.ts";
import { writeImu } from "../../lib/io/imu/writer.ts";
import { secondsBetween } from "../../lib/earth/time.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import { encodings, fixture } from "./support.ts";
import { type ImuRecording, readImu } from "./whole_imu.ts";

const HEADER = "week,tow_s,fx_mps2,fy_mps2,fz_mps2,wx_radps,wy_radps,wz_radps";
/** 28 August 2025, 17:30:40 in GPS time and 17:30:22 in UTC. */
const START = { week: 2381, towS: 408640 };
const START_UNIX_S = Date.UTC(2025, 7, 28, 17, 30, 22) / 1000;
const TIMES = [0, 0.01, 0.018, 0.03, 0.04, 0.051, 0.06, 0.07];

// Linear in time, so that the increments are known exactly.
const force = (t: number) => [1 + t, 2, -9.8];
const rate = (t: number) => [0.1, -0.2, 0.3 - t];
const increments = (from: number, to: number) =>
  [...rate((from + to) / 2), ...force((from + to) / 2)].map((value) => value * (to - from));

function table(header: string, row: (t: number, k: number) => (number | string)[], times = TIMES): string {
  return `${[header, ...times.map((t, k) => row(t, k).join(","))].join("\n")}\n`;
}

const standardRow = (t: number) => [2381, ...[START.towS + t, ...force(t), ...rate(t)].map((x) => x.toFixed(4))];
const STANDARD = table(HEADER, standardRow);

function assertMotion({ start, series }: ImuRecording, times = TIMES, tolerance = 1e-9): void {
  assertAlmostEquals(secondsBetween(START, start), 0, tolerance);
  assertEquals([series.timeS.length, series.increments.length], [times.length, 6 * (times.length - 1)]);
  times.slice(1).forEach((t, k) => {
    assertAlmostEquals(series.timeS[k + 1], t, tolerance);
    increments(times[k], t).forEach((x, c) => assertAlmostEquals(series.increments[6 * k + c], x, 10 * tolerance));
  });
}

async function assertReads(source: ByteSource, options?: ImuReadOptions, tolerance?: number): Promise<void> {
  const recording = await readImu(source, options);
  assertMotion(recording, TIMES, tolerance);
  assertEquals([recording.warnings, recording.gaps], [[], []]);
}

Deno.test("rates at irregular steps become exact increments, however the file was saved", async () => {
  for (const [, bytes] of encodings(STANDARD)) await assertReads(bytes);
  const european = STANDARD.replaceAll(",", ";").replaceAll(".", ",");
  const forms = [
    european,
    `sep=;\n${european}`,
    european.replaceAll("408640", "408.640").replaceAll("2381", "2.381"),
    european.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
    STANDARD.replaceAll(",", "\t"),
    STANDARD.replaceAll(",", "  "),
    STANDARD.replaceAll(",", ", ").toUpperCase(),
    STANDARD.replaceAll("\n", ",\n,,,,\n\n"),
    `# ${STANDARD}# the end\n`,
    STANDARD.trimEnd(),
  ];
  for (const text of forms) await assertReads(text);
  await assertReads(gzipSync(STANDARD));
});

Deno.test("a title is skipped and reported, and settings in comments are handed on", async () => {
  const recording = await readImu(`Walk, day 2\n"# leverArmM: 0, -0.05, 0",,\n# grade = consumer;;\n${STANDARD}`);
  assertMotion(recording);
  assertEquals(recording.headerSettings, { leverArmM: [0, -0.05, 0], grade: "consumer" });
  assertEquals(recording.warnings, ["a line above the header was skipped (line 1)"]);
  assertMatch((await readImu(`# axis: FLU\n${STANDARD}`)).warnings[0], /did you mean "axes"/);
});

Deno.test("axes and units come from the names, a row of units, comments or the configuration", async () => {
  // Right-forward-up, in g and degrees a second.
  const turn = ([f, r, d]: number[], unit: number) => [r / unit, f / unit, -d / unit];
  const row = (t: number) => [2381, START.towS + t, ...turn(rate(t), Math.PI / 180), ...turn(force(t), 9.80665)];
  const named = "GPS Week,GPS TOW (s),Gyro X (°/s),gyro_y_dps,GyrZ [deg/s],Acc X (g),ay_g,accel_z [G]";
  const bare = "week,tow,gx,gy,gz,ax,ay,az";
  await assertReads(table(named, row), { format: { axes: "right-forward-up" } });
  await assertReads(table(`# Axes: RFU\n${bare}\n,s,deg/s,deg/s,deg/s,g,g,g`, row));
  await assertReads(table(`# gyro unit: deg/s\n${bare}`, row), { format: { axes: "rfu", accelerometerUnit: "g" } });
  const overridden = await readImu(table("week,tow_s,wx_radps,wy_radps,wz_radps,fx_g,fy_g,fz_g", row), {
    format: { axes: "RFU", gyroUnit: "deg/s" },
  });
  assertMotion(overridden);
  assertMatch(overridden.warnings.join(), /overrides the header's "rad\/s"/);
});

Deno.test("every time scale gives the same GPS time", async () => {
  const sensors = HEADER.slice("week,tow_s".length);
  const timed = (name: string, stamp: (t: number) => number | string) =>
    table(name + sensors, (t) => [stamp(t), ...force(t), ...rate(t)]);
  const iso = (t: number, shiftS = 0) => new Date(Math.round(1000 * (START_UNIX_S + t + shiftS))).toISOString();
  const cases: [string, ImuReadOptions?][] = [
    [timed("gps_s", (t) => 2381 * 604800 + START.towS + t)],
    [timed("unix_ms", (t) => 1000 * (START_UNIX_S + t))],
    [timed("time", iso)],
    [timed("time", (t) => iso(t, -5.5 * 3600).replace("Z", "-05:30"))],
    [timed("GPST", (t) => iso(t, 18).replace("T", " ").replace("Z", ""))],
    [timed("timestamp", (t) => 1e9 * (START_UNIX_S + t)), { format: { timeScale: "unix", timeUnit: "ns" } }],
    [timed("tow_s", (t) => START.towS + t), { near: { week: 2381, towS: 4e5 } }],
    [timed("t", (t) => t), { format: { timeScale: "gps-week", week: 2381, timeOffsetS: START.towS } }],
  ];
  for (const [text, options] of cases) await assertReads(text, options, 1e-6);
  assertMotion(await readImu(STANDARD.replaceAll("2381", "333"), { near: START }));
  const rollover = await readImu(timed("tow_s", (t) => (604799.97 + t) % 604800), { near: { week: 2382, towS: 5 } });
  assertEquals(rollover.start.week, 2381);
  assertAlmostEquals(rollover.series.timeS.at(-1)!, 0.07);
});

Deno.test("columns can be given by name or number", async () => {
  const rows = (header: string) => table(header, (t) => [START.towS + t, ...rate(t), ...force(t)]);
  const format: ImuFormat = {
    axes: "FRD",
    gyroUnit: "rad/s",
    accelerometerUnit: "m/s^2",
    timeScale: "gps-week",
    week: 2381,
  };
  const columns = { time: 1, gyro: [2, 3, 4], accelerometer: [5, 6, 7] };
  await assertReads(rows("").replaceAll(",", " "), { format: { ...format, columns } });
  const names = { time: "zeit", gyro: ["p", "q", "r"], accelerometer: ["b1", "b2", "b3"] };
  await assertReads(rows("Zeit,P,Q,R,B1,B2,B3"), { format: { ...format, columns: names } });
});

Deno.test("a gap is bridged and reported", async () => {
  const times = [...TIMES, 0.57, 0.58];
  const recording = await readImu(table(HEADER, standardRow, times));
  assertMotion(recording, times);
  assertEquals(recording.gaps.length, 1);
  assertMatch(recording.warnings.join(), /gap of 0.5 s from 0.07 s/);
});

Deno.test("increments bridge lost rows, but not a late row that holds the whole step", async () => {
  const times = [0, 0.01, 0.02, 0.03, 0.06, 0.07, 0.08];
  const series = (lost: boolean) => ({
    timeS: Float64Array.from(times),
    increments: Float64Array.from(times.slice(1).flatMap((t, k) => increments(lost ? t - 0.01 : times[k], t))),
  });
  for (const lost of [true, false]) {
    const recording = await readImu(writeImu(series(lost), START));
    assertMotion(recording, times);
    assertEquals(recording.gaps.length, lost ? 1 : 0);
  }
});

Deno.test("repeated, swapped and unreadable rows are mended and reported", async () => {
  const lines = STANDARD.split("\n");
  const mixed = [0, 2, 1, 3, 3, 4, 0, 5, 6, 7, 8, 9].map((i) => lines[i]).join("\n");
  const recording = await readImu(mixed);
  assertMotion(recording);
  assertMatch(recording.warnings.join("\n"), /skipped.*line 7.*\n.*sorted by time\n1 of 9 rows repeat/);
});

Deno.test("rows logged before the receiver knew the time are skipped and reported, however many", async () => {
  for (const stamp of ["0,0.5", ",", "-1,0", "1042,518400"]) {
    const early = `${stamp},0,0,-9.8,0,0,0\n`.repeat(stamp === "1042,518400" ? 1 : 1500);
    const recording = await readImu(STANDARD.replace("\n", `\n${early}`), { near: START });
    assertMotion(recording);
    assertMatch(recording.warnings.join(), /skipped.*\((1500 times, first at )?line 2\)$/);
  }
  const unix = table(HEADER.replace("week,tow_s", "unix_s"), (t) => [START_UNIX_S + t, ...force(t), ...rate(t)]);
  assertMotion(await readImu(unix.replace("\n", `\n${"12.5,0,0,-9.8,0,0,0\n".repeat(50)}`)), TIMES, 1e-6);
  await assertRejects(() => readImu(STANDARD.replaceAll("2381", "0")), InputError, "line 2: its week is 0");
});

Deno.test("a reading that no IMU could give is skipped, and its line is named", async () => {
  const lines = STANDARD.split("\n"), warning = "a row was skipped because it holds a reading that no IMU could give";
  for (const value of ["3.4028235e38", "-1.7e308", "-999", "9999", "32767", "99"]) {
    for (const [row, column] of value === "99" ? [[3, 6]] : [[0, 2], [3, 4], [3, 5], [7, 7]]) {
      const spoilt = lines.with(row + 1, lines[row + 1].split(",").with(column, value).join());
      const recording = await readImu(spoilt.join("\n")),
        without = await readImu(lines.toSpliced(row + 1, 1).join("\n"));
      assertEquals(recording.warnings, [`${warning} (line ${row + 2})`]);
      recording.series.increments.forEach((x, i) => assertAlmostEquals(x, without.series.increments[i], 1e-9));
    }
  }
  // As increments, 99 m/s in a hundredth of a second is impossible too.
  const series = {
    timeS: Float64Array.from(TIMES),
    increments: Float64Array.from(TIMES.slice(1).flatMap((t, k) => increments(TIMES[k], t))).with(15, 99),
  };
  assertMatch((await readImu(writeImu(series, START))).warnings[0], /no IMU could give \(line 5\)/);
});

Deno.test("exports of ROS, EuRoC and Xsens need no configuration, and say what was taken", async () => {
  const up = ([f, r, d]: number[]) => [f, -r, -d],
    xyz = (name: string) => [..."xyz"].map((axis) => name.replace("?", axis));
  const nanos = (t: number) => Math.round(1e9 * t),
    unixNs = (t: number) => `${START_UNIX_S}${String(nanos(t)).padStart(9, "0")}`;
  const ros = (prefix: string) =>
    [...xyz(`${prefix}angular_velocity.?`), ...xyz(`${prefix}linear_acceleration.?`)].join();
  const sensed = (t: number) => [...up(rate(t)), ...up(force(t))];
  const xsens = "PacketCounter,SampleTimeFine,UTC_Nano,UTC_Year,UTC_Month,UTC_Day,UTC_Hour,UTC_Minute,UTC_Second," +
    "UTC_Valid,Gyr_X,Gyr_Y,Gyr_Z,Acc_X,Acc_Y,Acc_Z,FreeAcc_X,Mat[1][1]";
  const titles = "// General information: \n//  MT Manager version: 2022.0.0 \n// Start Time: Unknown\n" +
    "// Update Rate: 100.0Hz\n// Coordinate system: ENU\n";
  const counted = table(xsens, (t, k) => [k, 5e4 + Math.round(1e4 * t), ...Array(8).fill(""), ...sensed(t), 0, 1]);
  const cases: [string, string, ImuFormat?][] = [
    [
      "ROS",
      table(
        `%time,field.header.stamp,field.header.frame_id,${ros("field.")}`,
        (t) => [unixNs(t + 0.5), unixNs(t), "radar_link", ...sensed(t)],
      ),
    ],
    [
      "ROS",
      table(`Time,header.stamp.secs,header.stamp.nsecs,${ros("")}`, (t) => [1, START_UNIX_S, nanos(t), ...sensed(t)]),
    ],
    ["ROS", table(`__time,/imu/header/stamp,${ros("/imu/")}`, (t) => [1, START_UNIX_S + t, ...sensed(t)])],
    [
      "EuRoC",
      table(
        `#timestamp [ns],${xyz("w_RS_S_? [rad s^-1]")},${xyz("a_RS_S_? [m s^-2]")}`,
        (t) => [unixNs(t), ...sensed(t)],
      ),
    ],
    [
      "Xsens",
      titles +
      table(xsens, (t, k) => [k, 0, nanos(t), 2025, 8, 28, 17, 30, 22, 7, ...sensed(t), 0, 1]).replaceAll(",", "\t"),
    ],
    ["Xsens", table(`${xsens},tow_s`, (t, k) => [k, k, ...Array(8).fill(0), ...sensed(t), 0, 1, START.towS + t])],
    ["Xsens", counted, { timeScale: "gps-week", timeOffsetS: START.towS - 5 }],
  ];
  for (const [name, text, format] of cases) {
    const recording = await readImu(text, { format, near: START });
    assertMotion(recording, TIMES, 1e-6);
    assertEquals(recording.warnings, []);
    assertMatch(recording.notes.join(), new RegExp(`${name}.*axes "forward-left-up"`));
  }
  await assertRejects(() => readImu(counted), InputError, 'set "timeScale" and "timeOffsetS"');
  const stated = await readImu(cases[3][1], { format: { axes: "FRD" } });
  assertAlmostEquals(stated.series.increments[5], 0.098, 1e-5);
  assert(!stated.notes[0].includes("axes"));
});

Deno.test("a unit that makes increments of one sensor alone is pointed out", async () => {
  const { warnings } = await readImu(STANDARD, { format: { accelerometerUnit: "m/s" } });
  assertMatch(warnings.join(), /accelerometer is read as increments but the gyro as rates.*"gyroUnit" too/);
});

Deno.test("a file that outgrows the window reads as if it were held whole", async () => {
  const times = Array.from({ length: 900 }, (_, k) => k / 100).filter((_, k) => k % 97 > 5 || k < 6);
  const series = {
    timeS: Float64Array.from(times),
    increments: Float64Array.from(times.slice(1).flatMap((t) => increments(t - 0.01, t))),
  };
  for (const text of [table(HEADER, standardRow, times), writeImu(series, START)]) {
    const lines = text.split("\n");
    for (let k = 20; k < 800; k += 23) [lines[k], lines[k + 2]] = [lines[k + 2], lines[k]];
    const mixed = lines.flatMap((line, k) => k % 50 === 7 ? [line, line] : line).join("\n");
    const [whole, parts] = [await readImu(mixed), await readImu(mixed, { windowRows: 256 })];
    assertEquals([parts.series.timeS, parts.gaps, parts.warnings], [whole.series.timeS, whole.gaps, whole.warnings]);
    assertMotion(parts, times);
  }
  const swapped = table(HEADER, standardRow, [...times.slice(400), ...times.slice(0, 400)]);
  assertMotion(await readImu(swapped), times);
  await assertRejects(() => readImu(swapped, { windowRows: 256 }), InputError, "sort the rows by time");
});

Deno.test("a cut last row is never half read", async () => {
  for (let cut = 2; cut < 55; cut++) {
    const recording = await readImu(STANDARD.slice(0, -cut));
    assertMotion(recording, TIMES.slice(0, -1));
    assertMatch(recording.warnings.join(), /cut off/);
  }
});

Deno.test("nothing is guessed", async () => {
  const repeated = Array.from({ length: 600 }, (_, i) => (i % 300) / 100 + (i < 300 ? 0 : 0.005));
  const cases: [string, string, ImuFormat?][] = [
    [STANDARD.replaceAll("_mps2", ""), 'set "accelerometerUnit"'],
    [STANDARD.replaceAll("_radps", "_raw"), 'set "gyroUnit"'],
    [STANDARD.replace(/f(?=[xyz]_)/g, "a"), 'set "axes"'],
    [STANDARD.replace("week,tow_s", "id,time"), 'set "timeScale"'],
    [STANDARD.replace("week", "id"), 'set "week"'],
    [STANDARD.replace("week,tow_s", "id,unix_s"), 'line 2: 408640 in "unix_s" is no time on the "unix" scale'],
    [STANDARD.replace("fx_mps2", "dvx_mps"), "mix rates and increments"],
    [STANDARD.replace("wz_radps", "wz_radps,gz_radps"), 'both "wz_radps" and "gz_radps"'],
    [STANDARD.replace("wz_radps", "other"), "no column for the gyro's z axis"],
    [STANDARD.replace(HEADER, ""), "without a header"],
    [STANDARD.replaceAll(".", ","), "decimal commas need quotes"],
    [`${HEADER.replaceAll(",", ";")}\n2381;408640;1,234;0;0;0;0;0\n`, 'set "decimal"'],
    [STANDARD.replace(/408640\.\d+/g, "408640"), "too few digits"],
    [table(HEADER, standardRow, repeated), "same span more than once"],
    [`# axes: FRU\n${STANDARD}`, "line 1: axes must name a right-handed set"],
    [STANDARD, 'no column "tow"', { columns: { time: "tow" } }],
    [STANDARD.replace("2381", "2380"), "leaps by 604800 s after line 2"],
    [STANDARD.replace(/^[^,]*,|,[^,\n]*$/gm, ""), "no column for the gyro's z axis"],
    [HEADER, "no rows"],
  ];
  for (const [text, message, format] of cases) {
    await assertRejects(() => readImu(text, { format }), InputError, message);
  }
});

Deno.test("a long written series reads back across the end of the week", async () => {
  const count = 10_000;
  const series = {
    timeS: Float64Array.from({ length: count + 1 }, (_, k) => k / 200),
    increments: Float64Array.from({ length: 6 * count }, (_, i) => Math.sin(i) / 20),
  };
  const origin = { week: 2300, towS: 604780 };
  const read = await readImu(writeImu(series, origin, { leverArmM: [1, 2, 3] }));
  assertEquals([read.start, read.headerSettings, read.warnings], [origin, { leverArmM: [1, 2, 3] }, []]);
  assert(series.timeS.every((t, k) => Math.abs(t - read.series.timeS[k]) < 1e-9));
  assert(series.increments.every((x, i) => Math.abs(x - read.series.increments[i]) < 1e-12));
});

Deno.test("the frozen sample still opens", async () => {
  const { start, series, headerSettings } = await readImu(fixture("formats/imu.csv"));
  assertEquals([start, headerSettings], [{ week: 2300, towS: 604799.5 }, { leverArmM: [0.5, 0, -1] }]);
  assertEquals([...series.timeS, ...series.increments], [0, 0.5, 0.01, -0.02, -0.03, 0.1, -0.2, -4.9]);
});

import { gzipSync } from "node:zlib";
import { InputError } from "../../../lib/check/errors.ts";
import { headerLine } from "../../../lib/io/rinex/header_writer.ts";
import { writeObservations } from "../../../lib/io/rinex/observation_writer.ts";
import { openObservations, readObservations as readSystems } from "../../../lib/io/rinex/observations.ts";
import { decodeText } from "../../../lib/io/text.ts";
import type { RawEpoch } from "../../../lib/gnss/measurements.ts";
import { addSeconds } from "../../../lib/earth/time.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../../assert.ts";
import { fixture, inChunks, utf8 } from "../support.ts";

/** The other systems have their tests in rinex_systems_test.ts. */
const readObservations: typeof readSystems = (source, options) => readSystems(source, { systems: "G", ...options });

const SAMPLES = ["v2.obs", "v3.obs", "v2.crx", "v3.crx"];
const sample = (name: string) => decodeText(fixture(`rinex/${name}`));

/** The samples cross a week rollover, lose G05 once, lack a Doppler and a C/A code, and change types at epoch 6. */
function expected(name: string): RawEpoch[] {
  return Array.from({ length: 8 }, (_, k) => ({
    time: addSeconds({ week: 2047, towS: 604770 }, 10 * k),
    observations: Array.from({ length: 12 }, (_, i) => i + 1).filter((n) => n !== 5 || k !== 1).map((n) => {
      const usesP = n === 7 && k === 3;
      return {
        satellite: `G${String(n).padStart(2, "0")}`,
        pseudorangeM: 2e7 + 1000 * n + 100.125 * k + 0.5 * k * k + (usesP ? 2 : 0),
        dopplerHz: n === 2 && k === 2 ? undefined : -500 + 10 * n + 0.25 * k,
        cn0DbHz: usesP && name.startsWith("v3") ? undefined : 30 + n,
      };
    }),
  }));
}

/** A RINEX 3 file of C1C and C1W. */
function file(body: string, ...records: [content: string, label: string][]): string {
  const lines: [string, string][] = [
    ["     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"],
    ["G    2 C1W C1C", "SYS / # / OBS TYPES"],
    ...records,
    ["", "END OF HEADER"],
  ];
  return lines.map((line) => headerLine(...line)).join("") + body;
}

function epoch(second: number, values = "  20000002.000    20000001.000"): string {
  const [minutes, seconds] = [String(Math.floor(second / 60)).padStart(2), (second % 60).toFixed(7).padStart(11)];
  return `> 2019 04 07 00 ${minutes}${seconds}  0  1\nG01${values}\n`;
}

async function brief(text: string) {
  const { epochs, summary } = await readObservations(text);
  return {
    times: epochs.map(({ time }) => time.towS),
    ranges: epochs.map(({ observations }) => observations[0]?.pseudorangeM),
    warnings: summary.warnings.join("\n"),
  };
}

for (const name of [...SAMPLES, "v3.obs.Z", "v2.crx.Z"]) {
  Deno.test(`${name} gives the values that it was made from, also inside gzip`, async () => {
    const bytes = fixture(`rinex/${name}`);
    for (const source of [bytes, inChunks(gzipSync(bytes), 50)]) {
      const { header, epochs, summary } = await readObservations(source);
      const isOld = name.startsWith("v2");
      assertEquals(epochs, expected(name));
      assertEquals(header, {
        version: isOld ? 2.11 : 3.04,
        markerName: "SAMPLE",
        receiver: "MADE-UP RECEIVER",
        approximatePositionM: [4e6, -3e5, 5e6],
        antennaOffsetEnuM: [0.1, 0.2, 1.5],
        intervalS: 10,
      });
      const codes: Record<string, number> = isOld ? { "GPS C1": 94, "GPS P1": 1 } : { "GPS C1C": 94, "GPS C1W": 1 };
      assertEquals(summary, {
        epochs: 8,
        systems: "G",
        skippedSystems: { GLONASS: 8, Galileo: 8 },
        codes,
        warnings: [],
      });
    }
  });
}

for (const name of SAMPLES) {
  Deno.test(`${name} cut anywhere gives the epochs before the cut, and says so`, async () => {
    const text = sample(name);
    const whole = expected(name);
    let count = 0;
    for (let cut = Math.floor(0.75 * text.length); cut < text.length; cut += cut > text.length - 600 ? 3 : 37) {
      const { epochs, summary } = await readObservations(text.slice(0, cut));
      // Only the epoch that the cut falls in may be lost.
      assert(epochs.length >= count - 1, `cut at ${cut}`);
      count = Math.max(count, epochs.length);
      assertEquals(epochs, whole.slice(0, epochs.length));
      if (text.slice(text.lastIndexOf("\n", cut - 1), cut).trim()) assertMatch(summary.warnings.join(), /cut off/);
    }
    assert(count >= 7);
  });

  Deno.test(`${name} without any one line gives no wrong value, and says so`, async () => {
    const lines = sample(name).split("\n");
    const truth = new Set(
      expected(name).flatMap(({ time, observations }) => observations.map((o) => JSON.stringify([time, o]))),
    );
    const event = lines.findIndex((line) => line.startsWith("FEWER")) - 1;
    for (let lost = 30; lost < event; lost += 3) {
      const result = await readObservations(lines.toSpliced(lost, 1).join("\n"));
      assert(result.summary.warnings.length > 0, `line ${lost + 1}`);
      for (const { time, observations } of result.epochs) {
        for (const o of observations) assert(truth.has(JSON.stringify([time, o])), `line ${lost + 1}`);
      }
    }
  });
}

Deno.test("C/A code comes first; zero, blank and garbled values fall back to the next", async () => {
  const values = ["  20000002.000           0.000", "  20000002.000", "  20000002.000    2000#001.000", ""];
  const { ranges, warnings } = await brief(file(epoch(0) + values.map((text, i) => epoch(i + 1, text)).join("")));
  assertEquals(ranges, [20000001, 20000002, 20000002, 20000002, undefined]);
  assertMatch(warnings, /not a number.*\(line 11\)\n.*no code.*\(line 13\)/);
});

Deno.test("scale factors apply to the types that they name, or to all", async () => {
  const body = epoch(0, " 200000020.000   200000010.000");
  const scaled = async (record: string) => (await brief(file(body, [record, "SYS / SCALE FACTOR"]))).ranges;
  assertEquals(await scaled("G   10  1 C1C"), [20000001]);
  assertEquals(await scaled("G   10"), [20000001]);
  assertEquals(await scaled("G   10  1 C1W"), [200000010]);
  assertEquals(await scaled("E   10"), [200000010]);
});

Deno.test("epochs in other time systems come out in GPS time", async () => {
  for (const [system, towS] of [["GLO", 18], ["BDT", 14], ["GAL", 0]] as const) {
    const text = file(epoch(0), [`  2019     4     7     0     0    0.0000000     ${system}`, "TIME OF FIRST OBS"]);
    assertEquals((await brief(text)).times, [towS]);
  }
});

Deno.test("events and cycle-slip records are passed over and reported", async () => {
  const events = `>${" ".repeat(30)}2  0\n${epoch(1).replace("0  1\n", "6  1\n")}> 2019 04 07 00 00  1.5000000  5  0\n`;
  const { times, warnings } = await brief(file(epoch(0) + events + epoch(2).replace("0  1\n", "1  1\n")));
  assertEquals(times, [0, 2]);
  assertMatch(warnings, /starts to move.*\n.*cycle slips.*\n.*external event.*\n.*power failure/);
  const slips = ` 19  4  6 23 59 35.0000000  6  1G01\n         1.000\n\n`;
  const old = await readObservations(sample("v2.obs").replace(" 19  4  6 23 59 40", `${slips}$&`));
  assertEquals(old.epochs, expected("v2.obs"));
});

Deno.test("time always increases, and one wild date costs no other epoch", async () => {
  const regular = Array.from({ length: 150 }, (_, i) => i + 3);
  const { times, warnings } = await brief(file([0, 2, 1, 1, 3000, ...regular, 0.5].map((s) => epoch(s)).join("")));
  assertEquals(times, [0, 1, 2, ...regular, 3000]);
  assertMatch(warnings, /out of time order.*\n.*repeats the time.*\n.*far back in time/);
});

Deno.test("joined files are read through", async () => {
  const { epochs, summary } = await readObservations(sample("v2.crx") + file(epoch(100)));
  assertEquals([epochs.length, epochs[8].observations[0].pseudorangeM, summary.warnings], [9, 20000001, []]);
});

Deno.test("epochs come while the file is still being read, and leaving early lets it go", async () => {
  let [sent, open] = [0, true];
  async function* source() {
    try {
      yield utf8(file(""));
      while (sent < 3000) yield utf8(epoch(sent++));
    } finally {
      open = false;
    }
  }
  for await (const _ of (await openObservations(source())).batches) break;
  assert(sent < 200 && !open);
});

Deno.test("what cannot be used is refused by name", async () => {
  const good = file(epoch(0));
  const cases = [
    [good.replace("OBSERVATION DATA", "N: GNSS NAV DATA"), "a.obs: this RINEX file holds navigation data"],
    [good.replace("3.04", "5.00"), 'version "5.00"'],
    [good.replace("C1W C1C", "C2W C5Q"), "only C2W C5Q for GPS"],
    [good.replace("G    2", "G    3"), "announces 3 observation types but lists 2"],
    [good.replace("G01", "E01"), "no epoch with a pseudorange of GPS on the first frequency; it has Galileo"],
    [good.slice(0, 100), "ends before END OF HEADER"],
    ["week,tow_s\n1,2\n", 'not a RINEX file: it starts with "week,tow_s"'],
  ];
  for (const [text, message] of cases) {
    await assertRejects(() => readObservations(text, { name: "a.obs" }), InputError, message);
  }
});

Deno.test("written observations read back, in RINEX's columns", async () => {
  const epochs = [...expected("v3.obs"), { time: { week: 2048, towS: 59.9999999 }, observations: [] }];
  const text = writeObservations(epochs, { markerName: "two\nlines" });
  assertEquals((await readObservations(text)).epochs, epochs);
  assert(text.includes("> 2019 04 06 23 59 30.0000000  0 12\nG01  20001000.000        -490.000          31.000\n"));
  const tooFar = [{ time: epochs[0].time, observations: [{ satellite: "G01", pseudorangeM: 1e11 }] }];
  assertThrows(() => writeObservations(tooFar), InputError, "does not fit");
});

// What GLONASS, Galileo, BeiDou and QZSS mean by the fields of RINEX.
import { InputError } from "../../../lib/check/errors.ts";
import { addSeconds } from "../../../lib/earth/time.ts";
import type { GlonassEphemeris, KeplerEphemeris } from "../../../lib/gnss/ephemeris.ts";
import { satelliteState } from "../../../lib/gnss/orbit.ts";
import { headerLine } from "../../../lib/io/rinex/header_writer.ts";
import { readNavigation } from "../../../lib/io/rinex/navigation.ts";
import { writeNavigation } from "../../../lib/io/rinex/navigation_writer.ts";
import { readObservations } from "../../../lib/io/rinex/observations.ts";
import { norm, subtract } from "../../../lib/numeric/vector3.ts";
import { loadNavigation } from "../../../lib/recording/navigation_input.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../../assert.ts";
import { constellations } from "../../gnss/constellations.ts";
import { fixture } from "../support.ts";

const ALL = { systems: "GRECJ" };

function header(version: string, kind: string, ...records: [string, string][]): string {
  return [[`     ${version}           ${kind}`, "RINEX VERSION / TYPE"], ...records, ["", "END OF HEADER"]]
    .map(([content, label]) => headerLine(content, label)).join("");
}

function record(opening: string, ...rows: number[][]): string {
  const text = (value: number) => value.toExponential(12).replace(/e(.)(\d)$/, "e$10$2").padStart(19);
  return rows.map((row, i) => `${i === 0 ? opening : opening[0] === " " ? "   " : "    "}${row.map(text).join("")}\n`)
    .join("");
}

/** For Sunday, 7 April 2019, 01:00 on the system's own scale, which is in GPS week 2048. */
function kepler(name: string, { sources = 0, accuracy = 2, health = 0, fit = 0 } = {}): string {
  const orbit = [[1, 2, 3e-9, 0.4], [5e-6, 6e-3, 7e-6, 5400], [3600, 8e-8, 0.9, 1e-7], [0.96, 200, 1.1, -8e-9]];
  const rest = [[1e-10, sources, 692, 0], [accuracy, health, 1e-9, 2e-9], [3000, fit]];
  return record(`${name} 2019 04 07 01 00 00`, [1e-4, 1e-12, 0], ...orbit, ...rest);
}

function glonass(opening = "R05 2019 04 07 00 15 00", channel = -4, ...more: number[][]): string {
  return record(
    opening,
    [1e-4, 1e-12, 30],
    [7000, 1, 1e-9, 0],
    [-12000, 2, 0, channel],
    [21000, 0.5, -2e-9, 0],
    ...more,
  );
}

async function first<Kind = KeplerEphemeris>(body: string, start = header("3.05", "N")): Promise<Kind> {
  const { ephemerides, warnings } = await readNavigation(start + body, ALL);
  assertEquals(warnings, []);
  return ephemerides[0] as Kind;
}

Deno.test("BeiDou's times are 14 s behind, and B1I takes the first group delay", async () => {
  const { toc, toe, sent, tgd } = await first(kepler("C01"));
  assertEquals([toc, toe, sent, tgd], [{ week: 2048, towS: 3614 }, toc, { week: 2048, towS: 3014 }, 1e-9]);
});

Deno.test("Galileo's group delay is that of the record's clock, and its health that of E1", async () => {
  const read = async (sources: number, health = 0, accuracy = 3.12) => {
    const one = await first(kepler("E01", { sources, health, accuracy }));
    return [one.tgd, one.isFNav ?? false, one.health === 0];
  };
  for (const iNav of [513, 516, 517, 1]) assertEquals(await read(iNav), [2e-9, false, true]);
  for (const fNav of [258, 2]) assertEquals(await read(fNav), [1e-9, true, true]);
  const healthy = async (...given: [number, number, number?]) => (await read(...given))[2];
  assertEquals(await healthy(517, 0b110_000_000), true, "E5b is in test");
  assertEquals(await healthy(517, 0b000_000_001), false, "E1 works without guarantee");
  assertEquals(await healthy(517, 0b000_000_010), false, "E1 is out of service");
  assertEquals(await healthy(258, 0b000_010_000), false, "E5a, all that F/NAV tells of, is out of service");
  assertEquals(await healthy(517, 0, -1), false, "there is no accuracy prediction");
});

Deno.test("QZSS is healthy while one of C/A and C/B is, and its fit flag means two hours", async () => {
  for (const [health, isHealthy] of [[1, true], [16, true], [0b001111, true], [17, false], [33, false]] as const) {
    assertEquals((await first(kepler("J02", { health }))).health === 0, isHealthy, `${health}`);
  }
  assertEquals((await first(kepler("J02"))).fitIntervalS, 7200);
});

Deno.test("GLONASS is in UTC and kilometres, in RINEX 2, 3 and 4 alike", async () => {
  const toe = { week: 2048, towS: 918 };
  const expected = {
    ...{ satellite: "R05", toe, toc: toe, sent: { week: 2048, towS: 48 }, af0: 1e-4, af1: 1e-12, channel: -4 },
    ...{
      positionM: [7e6, -12e6, 21e6],
      velocityMps: [1000, 2000, 500],
      accelerationMps2: [1e-9 * 1000, 0, -2e-9 * 1000],
    },
    ...{ health: 0, accuracyM: 5, fitIntervalS: 3600 },
  };
  const unknown = [999999999.999, 999999999.999, 15, 999999999.999];
  assertEquals(await first(glonass()), expected as unknown);
  assertEquals(
    await first(glonass(" 5 19  4  7  0 15  0.0", 252), header("2.11", "GLONASS NAV DATA")),
    expected as unknown,
  );
  assertEquals(
    await first(`> EPH R05 FDMA\n${glonass(undefined, -4, unknown)}`, header("4.00", "N")),
    expected as unknown,
  );
  const { health, accuracyM } = await first<GlonassEphemeris>(glonass(undefined, -4, [0, 0, 7, 4]));
  assertEquals([health, accuracyM], [4, 12]);
});

Deno.test("leap seconds follow the date, and the header only once it may know of a newer one", async () => {
  const leapOn = async (year: number, stated: number) => {
    const start = header("3.04", "N", [String(stated).padStart(6), "LEAP SECONDS"]);
    return (await first(glonass(`R05 ${year} 04 07 00 15 00`), start)).toe.towS % 900;
  };
  assertEquals([await leapOn(2016, 18), await leapOn(2031, 4), await leapOn(2031, 19)], [17, 18, 19]);
});

Deno.test("RINEX 2 files of Galileo, BeiDou and QZSS are known by their first line", async () => {
  const body = kepler("G07").replace("G07 2019 04 07 01 00 00", " 7 19  4  7  1  0  0.0").replaceAll("\n ", "\n");
  for (const [kind, name] of [["E", "E07"], ["N: GALILEO NAV", "E07"], ["N: BEIDOU NAV", "C07"], ["J", "J07"]]) {
    assertEquals((await first(body, header("2.12", kind))).satellite, name);
  }
});

Deno.test("RINEX 4 gives the messages of the first civil signals, of the systems that are asked for", async () => {
  const marks = ["E01 INAV", "E01 FNAV", "C01 D2", "C20 D1", "C20 CNV1", "J02 LNAV", "J02 CNAV", "I01 LNAV"];
  const text = header("4.02", "N") + marks.map((mark) => `> EPH ${mark}\n${kepler(mark.slice(0, 3))}`).join("");
  const { ephemerides, skipped } = await readNavigation(text, { systems: "CJ" });
  assertEquals(ephemerides.map(({ satellite }) => satellite), ["C01", "C20", "J02"]);
  assertEquals(skipped, { "Galileo": 2, "BeiDou CNV1": 1, "QZSS CNAV": 1, "NavIC": 1 });
});

Deno.test("every system's ephemerides read back as written, at the turn of a week", async () => {
  const written = constellations({ week: 2300, towS: 6 }).slice(0, 10), time = { week: 2300, towS: 700 };
  const { ephemerides } = await readNavigation(writeNavigation(written), ALL);
  written.forEach((one, i) => {
    const [a, b] = [one, ephemerides[i]].map((ephemeris) => satelliteState(ephemeris, time));
    assert(norm(subtract(a.positionM, b.positionM)) < 1e-3 && Math.abs(a.clockS - b.clockS) < 1e-15, one.satellite);
  });
});

Deno.test("files are merged, and a system without ephemerides for the time is reported", async () => {
  const start = { week: 2048, towS: 3600 }, end = addSeconds(start, 60);
  const alpha = "   1.0000D-08  2.0000D-08 -3.0000D-08 -4.0000D-08";
  const ionosphere = ["GPSA", "GPSB"].map((name): [string, string] => [name + alpha, "IONOSPHERIC CORR"]);
  const files = [
    header("3.04", "N") + kepler("E01") + glonass(),
    header("3.04", "N", ...ionosphere) + kepler("G01"),
    header("2.11", "H") + glonass(" 5 19  4  7  0 15  0.0"),
  ].map((content, i) => ({ name: `${i}.nav`, content }));
  const { store, klobuchar, warnings, notes, checkCoverage } = await loadNavigation(files, start, true, "GREC");
  assertEquals([store.systems, klobuchar.alpha[0], warnings], ["GRE", 1e-8, []]);
  assertMatch(notes.join(), /2.nav.*1 SBAS/);
  assertMatch(checkCoverage(end, "GREC").join("\n"), /^.*GLONASS ephemerides cover.*\n.*no BeiDou ephemerides.*$/);
  assertThrows(() => checkCoverage(end, "C"), InputError, "no BeiDou ephemerides");
  assertEquals((await loadNavigation(files, start, true, "E")).klobuchar, klobuchar);
  await assertRejects(() => loadNavigation(files, start, true, "J"), InputError, "no ephemeris of QZSS");
});

function observations(version: string, kind: string, types: string[], ...epochs: string[][]): string {
  const line = (text: string) =>
    text.slice(0, 3) + text.slice(4).split(" ").map((x) => `${(+x).toFixed(3).padStart(14)}  `).join("");
  return header(
    version,
    `OBSERVATION DATA    ${kind}`,
    ...types.map((text): [string, string] => [text, "SYS / # / OBS TYPES"]),
  ) +
    epochs.map((lines) => `> 2019 04 07 00 00  0.0000000  0  ${lines.length}\n${lines.map(line).join("\n")}\n`).join(
      "",
    );
}

Deno.test("each system is read by its own list of types, on its first frequency", async () => {
  const types = ["G    1 C1C", "E    4 C5Q S1X C1X D1X", "R    2 C1P C1C", "J    2 C1C C1E", "C    1 C7I"];
  const text = observations("3.04", "M", types, ["E11 1 2 3 4", "R02 5 6", "J04 0 7", "C01 8", "S20 9", "G01 10"]);
  const { epochs, summary } = await readObservations(text, ALL);
  assertEquals(epochs[0].observations.map(Object.values).map((values) => values.join(" ").trim()), [
    "E11 3 4 2",
    "R02 6",
    "J04 7",
    "G01 10",
  ]);
  assertEquals([summary.systems, summary.skippedSystems, summary.warnings], ["GREJ", { BeiDou: 1, SBAS: 1 }, []]);
  assertEquals((await readObservations(text, { systems: "R" })).summary.codes, { "GLONASS C1C": 1 });
});

Deno.test("BeiDou's B1I is found in band 1 or 2, and B1C is never taken for it", async () => {
  const range = async (version: string, codes: string) => {
    const text = observations(version, "M", [`C    2 ${codes}`, "G    1 C1C"], ["C20 1 2", "G01 3"]);
    return (await readObservations(text, ALL)).epochs[0].observations[0].pseudorangeM;
  };
  assertEquals([await range("3.02", "C7I C1I"), await range("3.02", "C1X C7I"), await range("3.01", "C2I C7I")], [
    2,
    1,
    1,
  ]);
  assertEquals([await range("3.04", "C1P C2I"), await range("3.04", "C1X C7I"), await range("4.00", "C1X C2X")], [
    2,
    3,
    2,
  ]);
});

Deno.test("a file of one system is in that system's time, unless it names another", async () => {
  for (const [system, code, towS] of [["R", "C1C", 18], ["C", "C2I", 14], ["E", "C1C", 0]] as const) {
    const { epochs } = await readObservations(
      observations("3.04", system, [`${system}    1 ${code}`], [`${system}01 1`]),
      ALL,
    );
    assertEquals(epochs[0].time, { week: 2048, towS });
  }
});

Deno.test("an epoch that is written one system at a time is joined", async () => {
  const text = observations("3.04", "M", ["G    1 C1C", "E    1 C1C"], ["G01 1"], ["E01 2", "E02 3"]);
  const { epochs, summary } = await readObservations(text, ALL);
  assertEquals([epochs.map(({ observations }) => observations.length), summary.warnings], [[3], []]);
});

Deno.test("Compact RINEX gives the other systems as the plain file does", async () => {
  for (const version of ["v2", "v3"]) {
    const [plain, compact] = await Promise.all(
      ["obs", "crx"].map((kind) => readObservations(fixture(`rinex/${version}.${kind}`), ALL)),
    );
    assertEquals([compact.epochs, compact.summary.systems], [plain.epochs, "GRE"]);
  }
});

import { InputError } from "../../../lib/check/errors.ts";
import { headerLine } from "../../../lib/io/rinex/header_writer.ts";
import { readNavigation as readSystems } from "../../../lib/io/rinex/navigation.ts";
import { writeNavigation } from "../../../lib/io/rinex/navigation_writer.ts";
import type { Ephemeris } from "../../../lib/gnss/ephemeris.ts";
import { assertEquals, assertMatch, assertRejects } from "../../assert.ts";
import { fixture } from "../support.ts";

/** The other systems have their tests in rinex_systems_test.ts. */
const readNavigation: typeof readSystems = (source, options) => readSystems(source, { systems: "G", ...options });

// The clock's epoch is in the last seconds of week 2047, the orbit's in week 2048, and the week field is modulo 1024.
const RECORD_3 = `G07 2019 04 06 23 59 44-1.000000000000E-04 2.000000000000E-12 3.000000000000E-20
     4.000000000000E+01-5.000000000000E+01 6.000000000000E-09 7.000000000000E-01
     8.000000000000E-06 9.000000000000E-03 1.000000000000E-05 5.153600000000E+03
     0.000000000000E+00 1.100000000000E-07-1.200000000000E+00 1.300000000000E-07
     9.600000000000E-01 2.140000000000E+02 1.500000000000E+00-1.600000000000E-09
     1.700000000000E-10 1.000000000000E+00 1.023000000000E+03 0.000000000000E+00
     2.800000000000E+00 6.300000000000E+01-1.800000000000E-08 4.000000000000E+01
     5.976000000000E+05 6.000000000000E+00
`;
const RECORD_2 = RECORD_3.replace("G07 2019 04 06 23 59 44", " 7 19  4  6 23 59 44.0").replace(/\n /g, "\n")
  .replaceAll("E", "D");

const EPHEMERIS: Ephemeris = {
  satellite: "G07",
  toc: { week: 2047, towS: 604784 },
  toe: { week: 2048, towS: 0 },
  isFNav: undefined,
  sent: { week: 2047, towS: 597600 },
  ...{ af0: -1e-4, af1: 2e-12, af2: 3e-20, iode: 40, crs: -50, deltaN: 6e-9, m0: 0.7, cuc: 8e-6, e: 9e-3, cus: 1e-5 },
  ...{ sqrtA: 5153.6, cic: 1.1e-7, omega0: -1.2, cis: 1.3e-7, i0: 0.96, crc: 214, omega: 1.5, omegaDot: -1.6e-9 },
  ...{ iDot: 1.7e-10, accuracyM: 2.8, health: 63, tgd: -1.8e-8, fitIntervalS: 21600 },
};
const KLOBUCHAR = { alpha: [1e-8, 2e-8, -3e-8, -4e-8], beta: [5e4, 6e4, -7e4, -8e4] };
const ALPHA = "  1.0000D-08  2.0000D-08 -3.0000D-08 -4.0000D-08";
const BETA = "  5.0000D+04  6.0000D+04 -7.0000D+04 -8.0000D+04";

function header(version: string, extra = ""): string {
  return headerLine(`     ${version}           N`, "RINEX VERSION / TYPE") + extra + headerLine("", "END OF HEADER");
}

Deno.test("RINEX 2: D exponents, a two-digit year and a ten-bit week", async () => {
  const text = header("2.11", headerLine(`  ${ALPHA}`, "ION ALPHA") + headerLine(`  ${BETA}`, "ION BETA")) + RECORD_2;
  assertEquals(await readNavigation(text), {
    ephemerides: [EPHEMERIS],
    klobuchar: KLOBUCHAR,
    skipped: {},
    warnings: [],
  });
  const old = await readNavigation(text.replace(" 7 19  4  6", " 7 99  8 21"));
  assertEquals(old.ephemerides[0].toe, { week: 1024, towS: 0 });
});

Deno.test("RINEX 3: other systems are counted, whatever their length", async () => {
  const ionosphere = [`GPSA ${ALPHA}`, `GPSB ${BETA}`, `QZSA ${BETA}`].map((line) =>
    headerLine(line, "IONOSPHERIC CORR")
  );
  const glonass = `${RECORD_3.replace("G", "R").split("\n").slice(0, 5).join("\n")}\n`;
  const text = header("3.05", ionosphere.join("")) + glonass + RECORD_3 + RECORD_3.replace("G", "E");
  assertEquals(await readNavigation(text), {
    ephemerides: [EPHEMERIS],
    klobuchar: KLOBUCHAR,
    skipped: { GLONASS: 1, Galileo: 1 },
    warnings: [],
  });
});

Deno.test("RINEX 4: LNAV and ionosphere records are read, and the rest counted", async () => {
  const ionosphere = `> ION G07 LNAV
    2019 04 06 23 00 00 1.000000000000E-08 2.000000000000E-08-3.000000000000E-08
    -4.000000000000E-08 5.000000000000E+04 6.000000000000E+04-7.000000000000E+04
    -8.000000000000E+04
`;
  const rare = ionosphere.replace("5.0", "5.5");
  const text = `${
    header("4.02")
  }> EPH G07 CNAV\n${RECORD_3}${rare}${ionosphere}> EPH G07 LNAV\n${RECORD_3}${ionosphere}`;
  assertEquals(await readNavigation(text), {
    ephemerides: [EPHEMERIS],
    klobuchar: KLOBUCHAR,
    skipped: { "GPS CNAV": 1, "GPS ION": 1 },
    warnings: [],
  });
});

Deno.test("numbers a column off, or with three-digit exponents, keep their values", async () => {
  for (const record of [RECORD_3.replace(/\n /g, "\n"), RECORD_3.replace(/0E([+-])/g, "E$10")]) {
    assertEquals((await readNavigation(header("3.04") + record)).ephemerides, [EPHEMERIS]);
  }
});

Deno.test("a blank or flag-like fit interval means four hours", async () => {
  for (const fit of ["", " 0.000000000000E+00", " 1.000000000000E+00"]) {
    const { ephemerides } = await readNavigation(header("3.04") + RECORD_3.replace(" 6.000000000000E+00", fit));
    assertEquals(ephemerides[0].fitIntervalS, 14400);
  }
});

Deno.test("a cut or damaged record is skipped and reported", async () => {
  const start = header("3.04") + RECORD_3;
  for (let cut = 1; cut < RECORD_3.length - 22; cut += 3) {
    const { ephemerides, warnings } = await readNavigation(start + RECORD_3.slice(0, cut));
    assertEquals(ephemerides, [EPHEMERIS]);
    assertMatch(warnings.join(), /cut off/);
  }
  for (const [good, bad] of [["5.1536", "0.0000"], ["9.6000", "9.6#00"], ["04 06", "04 31"]]) {
    const { ephemerides, warnings } = await readNavigation(start + RECORD_3.replace(good, bad) + RECORD_3);
    assertEquals(ephemerides, [EPHEMERIS, EPHEMERIS]);
    assertMatch(warnings.join(), /malformed.*line 11/);
  }
});

Deno.test("files without GPS orbits are refused by name", async () => {
  await assertRejects(() => readNavigation(fixture("rinex/v3.crx")), InputError, "swapped");
  await assertRejects(() => readNavigation(header("3.04") + RECORD_3.replace("G", "E")), InputError, "it has Galileo");
  await assertRejects(() => readNavigation(header("2.11").replace(" N ", " G ") + RECORD_2), InputError, "GLONASS");
  await assertRejects(() => readNavigation("#dP2019  4  6\n"), InputError, "SP3");
});

Deno.test("written ephemerides read back, in RINEX's columns", async () => {
  const text = writeNavigation([EPHEMERIS], { klobuchar: KLOBUCHAR });
  const { ephemerides, klobuchar } = await readNavigation(text);
  assertEquals([ephemerides, klobuchar], [[EPHEMERIS], KLOBUCHAR]);
  assertEquals(text.split("\n").slice(5, 10), RECORD_3.split("\n").slice(0, 5));
});

// Flaws that public RINEX files have had, and damage of any kind.
import * as fc from "fast-check";
import { InputError, processRecording } from "../../../lib/mod.ts";
import { validSpanS } from "../../../lib/gnss/ephemeris.ts";
import { toSignal } from "../../../lib/gnss/signal.ts";
import { addSeconds } from "../../../lib/earth/time.ts";
import { readNavigation } from "../../../lib/io/rinex/navigation.ts";
import { writeNavigation } from "../../../lib/io/rinex/navigation_writer.ts";
import { readObservations } from "../../../lib/io/rinex/observations.ts";
import { decodeText } from "../../../lib/io/text.ts";
import { TYPICAL_KLOBUCHAR } from "../../../lib/gnss/atmosphere.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { constellations } from "../../gnss/constellations.ts";
import { fixture } from "../support.ts";

const sample = (name: string) => decodeText(fixture(`cases_rinex/${name}`));
const BASE = { observations: sample("base.obs"), navigation: sample("base.nav") };
const REPEATED = sample("repeated-epoch.crx");
const ALL = { systems: "GRECJ" };

const solve = (files: Partial<typeof BASE>) => processRecording({ ...BASE, ...files }, { dynamics: "none" });
const positions = async (files: Partial<typeof BASE>) => (await solve(files)).epochs.map(({ solution }) => solution);
const baseEpochs = (await readObservations(BASE.observations)).epochs;

Deno.test("Fortran's three-digit exponents in the spare fields leave the positions as they were", async () => {
  assertEquals(await positions({ navigation: sample("spare-fields.nav") }), await positions({}));
});

Deno.test("nothing in a field that is not used can spoil a record", async () => {
  const base = await readNavigation(BASE.navigation), lines = BASE.navigation.trimEnd().split("\n");
  const last = lines.length - 8;
  for (const junk of ["NaN", "*".repeat(19), "0", "-0.123456789012-305", "1.0E+999", "-1.#IND00000000E+00", ""]) {
    for (const [row, place] of [[5, 1], [5, 2], [5, 3], [6, 3], [7, 2], [7, 3], [7, 4]]) {
      const line = lines[last + row].padEnd(99), at = 4 + 19 * place;
      const text = lines.with(last + row, line.slice(0, at) + junk.padStart(19) + line.slice(at + 19)).join("\n");
      for (const end of ["\n", ""]) assertEquals(await readNavigation(text + end), base, `${junk} at ${row}, ${place}`);
    }
  }
});

Deno.test("a satellite that a later upload flags is not used, though an older record is nearer in time", async () => {
  const [{ epochs, summary }, base] = [await solve({ navigation: sample("unhealthy-upload.nav") }), await solve({})];
  assertEquals(epochs.map(({ used }) => used), base.epochs.map(({ used }) => used.filter((name) => name !== "G03")));
  assert(base.epochs.every(({ used }) => used.includes("G03")));
  assertMatch(summary.warnings.join("\n"), /unhealthy.*G03 \(12 epochs\)/);
});

Deno.test("an epoch that Compact RINEX repeats is reported, and costs no other", async () => {
  const { epochs, summary } = await readObservations(REPEATED);
  assertEquals(epochs, baseEpochs);
  assertMatch(summary.warnings.join("\n"), /^an epoch repeats[^\n]*$/);
});

/** The sample with other clock lines. Each of its epochs takes ten lines. */
function withClockLines(clockLine: (epoch: number) => string): string {
  const [header, body] = REPEATED.split(/(?<=END OF HEADER *\n)/);
  return header + body.split("\n").map((line, i) => i % 10 === 1 ? clockLine((i - 1) / 10) : line).join("\n");
}

Deno.test("a repeat is also found beside a receiver clock, and CRINEX 3.1's picoseconds are passed over", async () => {
  const clock = (k: number) => k === 0 ? "3&-123456789" : "-17";
  const picoseconds = (k: number) => [" 12345", "   9", "", " 0&  1", ""][k % 5];
  for (const clockLine of [clock, picoseconds, (k: number) => clock(k) + picoseconds(k)]) {
    const { epochs, summary } = await readObservations(
      withClockLines(clockLine).replace("3.0 ", "3.1 ").replace("3.04", "4.02"),
    );
    assertEquals([epochs, summary.warnings.length], [baseEpochs, 1]);
  }
  const plain = BASE.observations.replace("3.04", "4.02").replace(/^> .*/gm, "$&       -.000123456789 12345");
  assertEquals((await readObservations(plain)).epochs, baseEpochs);
});

Deno.test("empty lines between or after the epochs of Compact RINEX are not taken for repeats", async () => {
  for (const blanks of ["\n", "\n\n", "\n\n\n"]) {
    const { epochs, summary } = await readObservations(REPEATED.replace(/^ {20}[27]$/gm, `${blanks}$&`) + blanks);
    assertEquals([epochs, summary.warnings.length], [baseEpochs, 1]);
  }
});

// deno-fmt-ignore
const PIECES = [
  "", " ", "\n", "\n\n", "\0", "&", ">", "-", ".", "0", "9", "999", "9&", "E+99", "D-305", "NaN", "G", "R", "é", "  4  9",
  "9".repeat(400), "> EPH R01 FDMA\n", `${" ".repeat(60)}END OF HEADER\n`, `${" ".repeat(28)}4  1\n`, `>${" ".repeat(30)}4  1\n`,
  `${"     0".padEnd(60)}# / TYPES OF OBSERV\n`, `${"G    0".padEnd(60)}SYS / # / OBS TYPES\n`,
  `${"G1e-99".padEnd(60)}SYS / SCALE FACTOR\n`, `${"     2.11".padEnd(60)}RINEX VERSION / TYPE\n`,
];

/** `text` with pieces written over it, put into it, cut out of it or copied within it. */
function damaged(text: string): fc.Arbitrary<string> {
  const place = fc.noBias(fc.nat(text.length));
  const copy = fc.tuple(place, fc.nat(300)).map(([from, length]) => text.slice(from, from + length));
  const edit = fc.tuple(
    place,
    fc.oneof(fc.constantFrom(...PIECES), copy),
    fc.constantFrom(-1, -1, 0, 1, 200, 1e6),
    fc.boolean(),
  );
  return fc.array(edit, { minLength: 1, maxLength: 6 }).map((edits) =>
    edits.reduce((now, [near, piece, cut, atLineStart]) => {
      const at = atLineStart ? now.lastIndexOf("\n", near) + 1 : near;
      return now.slice(0, at) + piece + now.slice(at + (cut < 0 ? piece.length : cut));
    }, text)
  );
}

async function fuzz(text: string, check: (source: string | Uint8Array) => Promise<void>): Promise<void> {
  const sources = fc.oneof({ arbitrary: damaged(text), weight: 15 }, {
    arbitrary: fc.uint8Array({ maxLength: 300 }),
    weight: 1,
  });
  const survives = (source: string | Uint8Array) =>
    check(source).catch((error) => assert(error instanceof InputError, error.stack));
  await fc.assert(fc.asyncProperty(sources, survives), {
    seed: 1,
    numRuns: Number(Deno.env.get("NAVFAULT_FUZZ_RUNS") ?? 250),
  });
}

for (const name of ["rinex/v2.obs", "rinex/v3.obs", "rinex/v2.crx", "rinex/v3.crx", "cases_rinex/repeated-epoch.crx"]) {
  Deno.test(`${name} with any damage gives finite values or an InputError`, () =>
    fuzz(decodeText(fixture(name)), async (source) => {
      for (const { time, observations } of (await readObservations(source, ALL)).epochs) {
        const values = observations.flatMap((one) => [one.pseudorangeM, one.dopplerHz ?? 0, one.cn0DbHz ?? 0]);
        assert([time.week, time.towS, ...values].every(Number.isFinite));
        assert(observations.every(({ satellite }) => /^[GRECJ]\d\d$/.test(satellite)));
      }
    }));
}

const MIXED = writeNavigation(constellations({ week: 2300, towS: 7200 }).slice(0, 5), { klobuchar: TYPICAL_KLOBUCHAR });
const MESSAGES: Record<string, string> = { G: "LNAV", R: "FDMA", E: "INAV", C: "D1", J: "LNAV" };
const NAVIGATION = {
  2: BASE.navigation.replace("3.04", "2.11").replace(/^G0(\d) 20(.{17})/gm, " $1 $2.0").replace(
    /^ (?= {3}[ -]\d\.)/gm,
    "",
  ),
  3: MIXED,
  4: MIXED.replace("3.04", "4.00").replace(
    /^([GRECJ])\d\d/gm,
    (name, system) => `> EPH ${name} ${MESSAGES[system]}\n${name}`,
  ),
};

for (const [version, text] of Object.entries(NAVIGATION)) {
  Deno.test(`RINEX ${version} navigation with any damage gives finite orbits or an InputError`, async () => {
    assertEquals((await readNavigation(text, ALL)).warnings, []);
    await fuzz(text, async (source) => {
      const { ephemerides, klobuchar = TYPICAL_KLOBUCHAR } = await readNavigation(source, ALL);
      assert([...klobuchar.alpha, ...klobuchar.beta].every((term) => Math.abs(term) < 1e9));
      for (const one of ephemerides) {
        const observation = { satellite: one.satellite, pseudorangeM: 2e7, dopplerHz: 1 };
        const signal = toSignal(observation, addSeconds(one.toe, validSpanS(one)[1]), one);
        assert(
          [...signal.positionM, ...signal.velocityMps, signal.pseudorangeM, signal.rangeRateMps].every(Number.isFinite),
        );
      }
    });
  });
}

// The readers and writers against real recordings, Unix compress and RTKLIB.
import { join } from "node:path";
import { readImu } from "../io/whole_imu.ts";
import { readNavigation } from "../../lib/io/rinex/navigation.ts";
import { writeNavigation } from "../../lib/io/rinex/navigation_writer.ts";
import { writeObservations } from "../../lib/io/rinex/observation_writer.ts";
import { readObservations } from "../../lib/io/rinex/observations.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { program, recording, run, testWith } from "./support.ts";
import { inTempFolder } from "../temp_folder.ts";

const stream = (path: string) => Deno.openSync(path).readable;

const GPS = { systems: "G" }, ALL = { systems: "GRECJ" };

const twins = [
  ["delf0010.21d", "delf0010.21o"],
  ["pdel0010.21d", "pdel0010.21o"],
  ["ACOR00ESP_R_20213550000_01D_30S_MO.crx", "ACOR00ESP_R_20213550000_01D_30S_MO.rnx"],
];
for (const names of twins) {
  const [compact, plain] = names.map((name) => recording(`hatanaka/${name}`));
  testWith(`${names[0]} reads as its plain twin`, [compact, plain], async () => {
    const [a, b] = [await readObservations(stream(compact.path), ALL), await readObservations(stream(plain.path), ALL)];
    assert(a.epochs.length >= 25);
    assertEquals([a.header, a.epochs, a.summary.skippedSystems], [b.header, b.epochs, b.summary.skippedSystems]);
  });
}

const kms = recording("rinex4-kms3");
testWith("RINEX 4 observations and navigation are read", [kms], async () => {
  const path = (suffix: string) => join(kms.path, `KMS300DNK_R_20221591000_01H_${suffix}`);
  const { epochs, summary } = await readObservations(stream(path("30S_MO.crx")), GPS);
  const { ephemerides, klobuchar, warnings } = await readNavigation(stream(path("MN.rnx.gz")), GPS);
  assertEquals([epochs.length, ephemerides.length, klobuchar?.beta.length], [19, 30, 4]);
  assertEquals([...summary.warnings, ...warnings], []);
});

const walk = recording("walk/imu.csv");
testWith("the walk's IMU file needs no configuration", [walk], async () => {
  const { start, series, warnings } = await readImu(stream(walk.path));
  const rows = Deno.readTextFileSync(walk.path).trim().split("\n").length - 1;
  assertEquals([start.week, series.timeS.length, warnings], [2381, rows, []]);
  // At rest, by the recording's notes.
  const samples = series.timeS.findIndex((t) => t > 3);
  const sum = (c: number) => series.increments.subarray(0, 6 * samples).reduce((s, x, i) => i % 6 === c ? s + x : s, 0);
  assertAlmostEquals(Math.hypot(sum(3), sum(4), sum(5)) / series.timeS[samples], 9.921, 0.005);
});

const [septentrio, compress] = [recording("septentrio/base.obs"), program("compress")];
testWith(
  "files from compress read as their originals",
  [septentrio, compress],
  () =>
    inTempFolder(async (folder) => {
      const plain = await readObservations(stream(septentrio.path));
      for (const bits of ["12", "16"]) {
        const copy = join(folder, bits);
        await Deno.writeFile(copy, await Deno.readFile(septentrio.path));
        await run(compress, ["-b", bits, copy]);
        assertEquals(await readObservations(stream(`${copy}.Z`)), plain);
      }
    }),
);

const [rtklib, settings] = [program("rnx2rtkp"), recording("rtklib-single.conf")];
const pairs = [["gsi-0759/07590920.05o", "gsi-0759/07590920.05n"], ["septentrio/base.obs", "septentrio/base.nav"], [
  "walk/walk.obs",
  "walk/walk.nav",
]];
for (const names of pairs) {
  const [obs, nav] = names.map(recording);
  testWith(
    `RTKLIB solves ${names[0]} the same once read and rewritten`,
    [obs, nav, rtklib, settings],
    () =>
      inTempFolder(async (folder) => {
        const solve = async (...files: string[]) =>
          (await run(rtklib, ["-k", settings.path, "-p", "0", "-e", ...files], folder)).split("\n")
            .filter((line) => /^\s*\d/.test(line)).map((line) => line.trim().split(/\s+/).slice(1, 5).map(Number));
        const copies = [join(folder, "copy.obs"), join(folder, "copy.nav")];
        const navigation = await readNavigation(stream(nav.path));
        await Deno.writeTextFile(copies[0], writeObservations((await readObservations(stream(obs.path))).epochs));
        await Deno.writeTextFile(copies[1], writeNavigation(navigation.ephemerides, navigation));
        const [original, rewritten] = [await solve(obs.path, nav.path), await solve(...copies)];
        assert(original.length >= 120);
        for (const [towS, ...position] of original) {
          const twin = rewritten.find(([otherS]) => otherS === towS);
          position.forEach((x, i) => assertAlmostEquals(twin?.[i + 1] ?? NaN, x, 0.001, `at ${towS} s`));
        }
      }),
  );
}

// Phones' logs against the app's own RINEX, and reference tracks and receivers' logs against RTKLIB.
import { join } from "node:path";
import { addSeconds, secondsBetween } from "../../lib/earth/time.ts";
import { openObservationFile } from "../../lib/io/observation_file.ts";
import { readTrack } from "../../lib/io/reference/reader.ts";
import { processRecording } from "../../lib/mod.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { norm, subtract } from "../../lib/numeric/vector3.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { navfault } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { RNX2RTKP, rtklibArguments } from "./rtklib.ts";
import { program, recording, run, testWith } from "./support.ts";

async function epochsIn(path: string) {
  const file = await openObservationFile(await Deno.readFile(path), { systems: "GRECJ" });
  return (await Array.fromAsync(file.batches)).flat();
}

const [drive, rest, walk] = ["android-2024", "android-2016", "walk"].map(recording);

testWith("a phone's log gives the observations of the RINEX that the app wrote", [drive], async () => {
  const [ours, theirs] = await Promise.all(
    ["gnss_log.txt", "from_the_app.obs"].map((name) => epochsIn(join(drive.path, name))),
  );
  assertEquals(ours.length, theirs.length);
  const worst = { rangeM: 0, dopplerHz: 0, cn0DbHz: 0 };
  let count = 0;
  ours.forEach(({ time, observations }, k) => {
    assertAlmostEquals(secondsBetween(time, theirs[k].time), 0, 1e-5);
    const pairs = observations.map((
      one,
    ) => [one, theirs[k].observations.find((other) => other.satellite === one.satellite)!]);
    // The two may differ by the receiver's clock, which is the same for every satellite.
    const clockM = median(pairs.map(([a, b]) => a.pseudorangeM - b.pseudorangeM));
    for (const [a, b] of pairs) {
      count++;
      worst.rangeM = Math.max(worst.rangeM, Math.abs(a.pseudorangeM - b.pseudorangeM - clockM));
      if (a.dopplerHz !== undefined) {
        worst.dopplerHz = Math.max(worst.dopplerHz, Math.abs(a.dopplerHz - (b.dopplerHz ?? 0)));
      }
      worst.cn0DbHz = Math.max(worst.cn0DbHz, Math.abs(a.cn0DbHz! - b.cn0DbHz!));
    }
  });
  // RINEX has three decimals.
  assert(count > 5000 && Object.values(worst).every((difference) => difference < 0.002), JSON.stringify(worst));
});

testWith("an early phone's log gives its known position", [rest], async () => {
  const [observations, navigation] = ["gnss_log.txt", "gps.nav"].map((name) =>
    Deno.readFileSync(join(rest.path, name))
  );
  const reference = { latitudeDeg: 37.422578, longitudeDeg: -122.081678, heightM: -28 };
  const { epochs } = await processRecording({ observations, navigation, reference }, { dynamics: "none" });
  assertEquals(epochs.filter(({ errorHM }) => errorHM !== null).length, 223);
  assert(median(epochs.map(({ errorHM }) => errorHM!)) < 15);
});

testWith(
  "every form of solution that RTKLIB writes gives one track",
  [walk, RNX2RTKP],
  () =>
    inTempFolder(async (folder) => {
      const start = { week: 2381, towS: 408640 }, times = [1, 30.1, 100.6].map((afterS) => addSeconds(start, afterS));
      const positions = async (...settings: string[]) => {
        const { args, output } = await rtklibArguments(
          join(walk.path, "walk.obs"),
          join(walk.path, "walk.nav"),
          folder,
          settings,
        );
        await run(RNX2RTKP, args);
        const { track } = await readTrack(await Deno.readFile(output), start);
        return times.map((time) => track.at(time)!);
      };
      const expected = await positions();
      const forms = [
        ["out-solformat=llh", "out-timeform=hms", "out-timesys=utc"],
        ["out-solformat=llh", "out-degform=dms", "out-timesys=jst", "out-timeform=hms"],
        ["out-solformat=llh", "out-fieldsep=,", "out-timesys=utc"],
        ["out-outhead=off"],
        ["out-solformat=nmea"],
      ];
      for (const form of forms) {
        (await positions(...form)).forEach((positionM, i) =>
          assert(norm(subtract(positionM, expected[i])) < 0.02, `${form}`)
        );
      }
    }),
);

const convbin = program("convbin");
testWith("the command that is printed for a UBX log converts it", [walk, convbin], () =>
  inTempFolder(async (cwd) => {
    await Deno.copyFile(join(walk.path, "walk.ubx"), join(cwd, "walk.ubx"));
    const { stderr } = await navfault(["process", "--obs", "walk.ubx", "--nav", "walk.ubx", "--out", "out"], { cwd });
    await run(convbin, stderr.match(/: convbin (.*)/)![1].split(" "), cwd);
    const [observations, navigation] = ["obs", "nav"].map((kind) => Deno.readFileSync(join(cwd, `converted.${kind}`)));
    const { epochs } = await processRecording({ observations, navigation }, { dynamics: "none" });
    assert(epochs.filter(({ solution }) => solution).length > 500);
  }));

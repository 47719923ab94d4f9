import { join } from "node:path";
import { cityScenario, simulateRecording } from "../../lib/mod.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { type Edit, runEdited, seededEdits } from "../notebook_edits.ts";
import { inTempFolder } from "../temp_folder.ts";

const run = async (edit: Edit) => (await runEdited("10_your_own_recording.ipynb", edit)).join("\n");
const SHORT = { durationS: 18, epochS: 1, imu: { rateHz: 10 } };

/** What the notebook works out by hand must equal what the library gives. */
function assertWorkedOut(text: string) {
  const [, byHand, library] = text.match(
    /By hand the level is \*\*([\d.]+) m\*\*, and\s+`epoch.hplM` is \*\*([\d.]+) m/,
  )!;
  assertEquals(byHand, library);
  const rows = [...text.matchAll(/ (\d+\.\d{3}) \S+ (yes|no) (not listed|\S+)/g)];
  assert(rows.some(([, , stands]) => stands === "yes"));
  for (const [, statistic, stands, listed] of rows) assertEquals(listed, stands === "yes" ? statistic : "not listed");
}

Deno.test("notebook 10 works out the library's level after seeded edits", async () => {
  const edits = seededEdits({
    faultM: [-15, 0, 1000],
    drive: [{ ...SHORT, seed: 2 }, { ...SHORT, streets: [] }, { ...SHORT, gnss: { satellites: { G17: null } } }],
    settings: [
      { systems: "GE", maxFaults: 1, monitor: "aime" },
      { systems: "G", maxFaults: 3, dynamics: "none" },
      { systems: "GJ", maskDeg: 15, protection: { integrityRisk: 1e-3, basis: "sub-filters" } },
    ],
  }, 3);
  for (const edit of edits) assertWorkedOut(await run(edit));
});

Deno.test("notebook 10 says so when too few satellites leave no level", async () => {
  const text = await run({ drive: SHORT, settings: { systems: "G", maskDeg: 30 } });
  assertStringIncludes(text, "No faulty epoch has a protection level");
});

Deno.test("notebook 10 finds the gap in the levels on entering a street", async () => {
  const text = await run({ drive: { ...SHORT, durationS: 70 }, settings: { systems: "GEC" } });
  const [, reflectedS, gapS] = text.match(
    /first reflection arrives at (\d+) s[^]*no level in \d+ epochs\*\*, the first at (\d+) s/,
  )!;
  assert(+gapS >= +reflectedS && +gapS < +reflectedS + 15);
});

Deno.test("notebook 10 runs on a folder with an IMU and no reference", () =>
  inTempFolder(async (folder) => {
    const { files } = simulateRecording(cityScenario({ ...SHORT, durationS: 24 }));
    const contents = { "car.obs": files.observations, "car.nav": files.navigation, "imu.csv": files.imu };
    for (const [name, content] of Object.entries(contents)) await Deno.writeTextFile(join(folder, name), content);
    const text = await run({ folder, drive: SHORT, faultM: 50 });
    assertMatch(text, /\*\*24 epochs\*\*[^]*snapshot 8 0 0 0 0 kinematic 8 0 0 0 0 inertial 8 0 0 0 0/);
    assertWorkedOut(text);
  }));

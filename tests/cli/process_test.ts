import { join } from "node:path";
import { epochsCsv, paperScenario, processRecording, simulateRecording } from "../../lib/mod.ts";
import { exists, listFiles } from "../../lib/io/host/files.ts";
import { assert, assertEquals, assertMatch, assertStringIncludes } from "../assert.ts";
import { assertRefused, navfault } from "./run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";

const overrides = { durationS: 60, epochS: 60, imu: { rateHz: 20 } };
const INPUTS = ["--obs", "sim/simulated.obs", "--nav", "sim/simulated.nav"];

Deno.test("simulate and process write what the library gives", () =>
  inTempFolder(async (cwd) => {
    await Deno.writeTextFile(join(cwd, "short.json"), JSON.stringify(overrides));
    const simulated = await navfault(["simulate", "--scenario", "short.json", "--out", "sim"], { cwd });
    const names = ["config.json", "imu.csv", "simulated.nav", "simulated.obs", "truth.csv"];
    assertEquals(await listFiles(join(cwd, "sim")), names);
    const suggested = simulated.stdout.match(/Next: navfault (.*)/)![1].split(" ");
    const processed = await navfault([...suggested, "--inject", "G03:+90@50", "--monitor", "aime"], { cwd });
    assertStringIncludes(processed.stdout, "Excluded: G03 (10 epochs)");

    const { files, config, reference } = simulateRecording(paperScenario(overrides));
    const { epochs } = await processRecording({ ...files, reference }, {
      ...config,
      inject: ["G03:+90@50"],
      monitor: "aime",
    });
    assertEquals(await Deno.readTextFile(join(cwd, "sim/result/epochs.csv")), epochsCsv(epochs));
    assertStringIncludes(await Deno.readTextFile(join(cwd, "sim/result/report.html")), "<svg");

    const quick = ["process", ...INPUTS, "--dynamics", "none", "--no-report", "--systems", "G", "--out", "quick"];
    const scored = await navfault([...quick, "--reference", "sim/truth.csv"], { cwd });
    assertMatch(scored.stdout, /in 60 epochs:\n {2}horizontal: median \d\.\d\d m, 95 % .* in 0 of the \d+ epochs/);
    assertEquals(await listFiles(join(cwd, "quick")), ["epochs.csv"]);

    await Deno.writeTextFile(join(cwd, "bad.json"), '{ "maskDeg": 95 }');
    const refusals = [
      [["--inject", "G30:+15"], "G30 is not in the observations"],
      [["--config", "bad.json"], "bad.json: maskDeg"],
      [["--imu", "sim"], "sim: is a folder"],
      [["--imu", "sim/simulated.nav"], "sim/simulated.nav"],
      [["--reference", "-33.9,151.2"], "a place needs three"],
      [["--reference", "-151.2,33.9,20"], "-151.2, 33.9, 20 is no place on earth"],
      [["--imu", "\x1b[2J\x9b\u202e.csv"], "navfault: \\u001b[2J\\u009b\\u202e.csv: there is no such file"],
      [["--monitor", "amie"], "aime"],
    ] as const;
    await Promise.all(refusals.map(async ([options, words]) => {
      assertRefused(await navfault(["process", ...INPUTS, ...options, "--out", "refused"], { cwd }), words);
      assert(!await exists(join(cwd, "refused/epochs.csv")));
    }));
  }));

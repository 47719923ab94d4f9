// Both routes of docs/install.md, each into an empty folder whose path has a space and an accent.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { exists } from "../../lib/io/host/files.ts";
import { executeNotebook } from "../../lib/publish/notebook/execute.ts";
import { expandNotebookPaths } from "../../lib/publish/notebook/find.ts";
import { readNotebook, serializeNotebook } from "../../lib/publish/notebook/format.ts";
import { studentVersion } from "../../lib/publish/notebook/student.ts";
import { typeErrors } from "../../lib/publish/notebook/types.ts";
import { PACKAGE_ROOT, VERSION } from "../../lib/io/host/package.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertStringIncludes } from "../assert.ts";
import { navfault } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { code, notebook } from "../publish/scratch.ts";
import { assertWholeSite, readSite } from "../publish/site_checks.ts";
import { CHROMIUM, watchedPage, withChromium } from "./chromium.ts";
import { program, run, testWith } from "./support.ts";

const [npm, npx, node, git] = [program("npm"), program("npx"), program("node"), program("git")];

const SHORT = { durationS: 20, epochS: 10, imu: { rateHz: 20 } };

const SCRIPT = `import { paperScenario, threshold } from "navfault";
import { table } from "navfault/charts";
console.log(table([{ critical: threshold(1).critical.toFixed(2), seed: paperScenario({ seed: 7 }).seed }]).csv);`;
const PRINTED = "10.83,7";

const RECORDING_SCRIPT = `import { paperScenario, processRecording, simulateRecording, sweep } from "navfault";
import { recordingReport } from "navfault/charts";
const scenario = paperScenario(${JSON.stringify(SHORT)});
const { files, config } = simulateRecording(scenario), recording = await processRecording(files, config);
const rows = await sweep({ scenario, seeds: 2 }, { onProgress() {} });
console.log(JSON.stringify([recording.epochs.length, recordingReport(recording).includes("</html>"), rows.length]));`;

async function installAndUse(t: Deno.TestContext, folder: string, source: string, withNotebooks = true): Promise<void> {
  const project = join(folder, "mon étude");
  await Deno.mkdir(project);
  await run(npm, ["install", "--prefix", project, source], project);
  const command = (name: string, ...args: string[]) => run(npx, ["--no-install", name, ...args], project);

  await t.step("the command runs", async () => {
    assertEquals(await command("navfault", "--version"), `navfault ${VERSION}\n`);
    await assertRejects(() => command("navfault", "reproduce", "--scenario", "none.json"), Error, "exited with 2");
  });

  await t.step("a script imports the library, with its types, in Deno and in Node", async () => {
    for (const name of ["mine.ts", "mine.mjs"]) await Deno.writeTextFile(join(project, name), SCRIPT);
    assertStringIncludes(await command("deno", "run", "--check", "mine.ts"), PRINTED);
    assertStringIncludes(await run(node, ["mine.mjs"], project), PRINTED);
    await Deno.writeTextFile(join(project, "wrong.ts"), SCRIPT.replace("seed: 7", "sede: 7"));
    await assertRejects(() => command("deno", "check", "wrong.ts"), Error, "'sede' does not exist");
  });

  await t.step("a recording and a sweep run in Node too", async () => {
    await Deno.writeTextFile(join(project, "recording.mjs"), RECORDING_SCRIPT);
    assertEquals(JSON.parse(await run(node, ["recording.mjs"], project)), [SHORT.durationS, true, 2]);
  });

  await t.step("process and analyze write the tables and reports that the checkout does", async () => {
    await Deno.writeTextFile(join(project, "short.json"), JSON.stringify(SHORT));
    await command("navfault", "simulate", "--scenario", "short.json", "--out", ".");
    const recording = ["--obs", "simulated.obs", "--nav", "simulated.nav", "--reference", "truth.csv"];
    const series = join(PACKAGE_ROOT, "tests", "fixtures", "logs", "series.json");
    for (const [name, ...args] of [["process", ...recording], ["analyze", series]]) {
      await command("navfault", name, ...args, "--out", name);
      assertEquals((await navfault([name, ...args, "--out", "checkout"], { cwd: project })).code, 0);
      const read = (...path: string[]) => Deno.readTextFile(join(project, ...path));
      assertEquals(await read(name, "epochs.csv"), await read("checkout", "epochs.csv"));
      assertStringIncludes(await read(name, "report.html"), "</html>");
      await withChromium(async (browser) => {
        const { page, errors } = await watchedPage(browser);
        await page.goto(pathToFileURL(join(project, name, "report.html")).href);
        assertEquals(errors, []);
      });
    }
  });

  if (!withNotebooks) return;

  await t.step("a notebook imports it, in the project and in a folder made by init elsewhere", async () => {
    const elsewhere = join(folder, "copié ici");
    await command("navfault", "init", elsewhere);
    for (const place of [project, join(elsewhere, "notebooks")]) {
      const { cells } = await executeNotebook({ path: join(place, "mine.ipynb"), notebook: notebook(code(SCRIPT)) });
      assertStringIncludes(JSON.stringify(cells[0].outputs), PRINTED);
    }
    const paths = await expandNotebookPaths([join(elsewhere, "notebooks")]);
    const jobs = await Promise.all(paths.map(async (path) => ({ path, notebook: await readNotebook(path) })));
    assert(jobs.length > 0);
    const config = join(elsewhere, "deno.json");
    assertEquals(await typeErrors(jobs, config), "");
    const wrong = { path: paths[0], notebook: notebook(code(SCRIPT.replace("threshold(1)", 'threshold("1")'))) };
    assertStringIncludes(await typeErrors([wrong], config), "not assignable");
  });

  await t.step("mark runs a lab with a hidden exercise, and the lab cannot read the solutions", async () => {
    const installed = join(project, "node_modules", "navfault", "dist", "notebooks", "course", "solutions");
    const solutions = await readNotebook(join(installed, "1_levelling.ipynb"));
    solutions.cells.push(
      code('// BEGIN HIDDEN\nlab.add("one", { answer: 1 as number, hint: "" });\n// END HIDDEN\nlab.check("one", 1);'),
    );
    const student = studentVersion(solutions);
    student.cells.push(code(`Deno.readDirSync(${JSON.stringify(installed)});`));
    await Deno.writeTextFile(join(project, "solved.ipynb"), serializeNotebook(solutions));
    await Deno.writeTextFile(join(project, "ana.ipynb"), serializeNotebook(student));
    const marks = await command("navfault", "mark", "ana.ipynb", "--solutions", "solved.ipynb");
    assertMatch(marks, /ana.ipynb +1 +1 +1\/12 +0 +11 +0\/2 +1\n[^]*Requires read access/);
  });

  await t.step("reproduce writes the whole site", async () => {
    await command("navfault", "reproduce");
    await assertWholeSite(await readSite(join(project, "build")));
  });
}

const repository = {
  description: "a git checkout",
  found: await exists(join(PACKAGE_ROOT, ".git")),
  path: PACKAGE_ROOT,
};

testWith("a package built here installs and works", [npm, npx, node, CHROMIUM], (t) =>
  inTempFolder(async (folder) => {
    await run(npm, ["pack", "--pack-destination", folder], PACKAGE_ROOT);
    // From git, npm packs the same files, so the slow steps need to run only there.
    await installAndUse(t, folder, join(folder, `navfault-${VERSION}.tgz`), !(git.found && repository.found));
  }));

testWith(
  "the last commit installs from a git URL and works",
  [npm, npx, node, git, repository, CHROMIUM],
  (t) => inTempFolder((folder) => installAndUse(t, folder, `git+${pathToFileURL(PACKAGE_ROOT).href}`)),
);

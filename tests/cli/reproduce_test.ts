import { join } from "node:path";
import { exists, writeWhole } from "../../lib/io/host/files.ts";
import { executeNotebook } from "../../lib/publish/notebook/execute.ts";
import { readNotebook, serializeNotebook } from "../../lib/publish/notebook/format.ts";
import { workspaceConfig } from "../../lib/publish/workspace.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { code, markdown, notebook } from "../publish/scratch.ts";
import { assertRefused, navfault } from "./run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";

const PARAMETERS = 'import { paperScenario } from "navfault";\nconst scenario = paperScenario({});';

async function prepare(folder: string, lastCell: string): Promise<void> {
  await writeWhole(join(folder, "deno.json"), JSON.stringify(workspaceConfig()));
  const cells = [markdown("# Mine"), code(PARAMETERS, "parameters"), code(lastCell)];
  await writeWhole(join(folder, "own", "01_mine.ipynb"), serializeNotebook(notebook(...cells)));
}

Deno.test("a scenario file reaches the page, and the downloaded notebook reproduces the page by itself", () =>
  inTempFolder(async (cwd) => {
    await prepare(cwd, "`seed ${scenario.seed + 1}`");
    await writeWhole(join(cwd, "mine.json"), '{ "seed": 4241 }');
    const outcome = await navfault(["reproduce", "--notebooks", "own", "--scenario", "mine.json"], { cwd });
    assertEquals([outcome.code, outcome.stdout.trim()], [0, join("build", "index.html")], outcome.stderr);
    assertStringIncludes(await Deno.readTextFile(join(cwd, "build", "01_mine.html")), "seed 4242");
    assertEquals(JSON.parse(await Deno.readTextFile(join(cwd, "build", "scenario-used.json"))).seed, 4241);

    const path = join(cwd, "build", "notebooks", "01_mine.ipynb");
    const downloaded = await readNotebook(path);
    assertEquals(await executeNotebook({ path, notebook: downloaded }), downloaded);
    assertEquals((await navfault(["analyze", join("build", "epoch.json")], { cwd })).code, 0);
  }));

Deno.test("a cell that fails is named, and no site is written", () =>
  inTempFolder(async (cwd) => {
    await prepare(cwd, 'throw new RangeError("too far")');
    const { code, stderr } = await navfault(["reproduce", "--notebooks", "own"], { cwd });
    assertEquals(code, 1);
    assertStringIncludes(stderr, "01_mine.ipynb, cell 3: RangeError: too far");
    assert(!await exists(join(cwd, "build")));
  }));

Deno.test("a bad scenario or output folder is refused", () =>
  inTempFolder(async (cwd) => {
    await writeWhole(join(cwd, "bad.json"), '{ "durationS": -1 }');
    assertRefused(await navfault(["reproduce", "--scenario", "bad.json"], { cwd }), "bad.json: durationS");
    assertRefused(
      await navfault(["reproduce", "--scenario", "none.json"], { cwd }),
      "none.json: there is no such file",
    );
    assertRefused(
      await navfault(["reproduce", "--out", "bad.json"], { cwd }),
      "bad.json: a file stands where a folder",
    );
  }));

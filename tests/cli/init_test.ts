import { join } from "node:path";
import { listFiles } from "../../lib/io/host/files.ts";
import { executeNotebook } from "../../lib/publish/notebook/execute.ts";
import { findNotebooks, isSolution } from "../../lib/publish/notebook/find.ts";
import { readNotebook } from "../../lib/publish/notebook/format.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { navfault } from "./run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";

Deno.test("init gives notebooks that run where they are, and never replaces the user's work", () =>
  inTempFolder(async (cwd) => {
    assertEquals((await navfault(["init", "my study"], { cwd })).code, 0);
    assert((await listFiles(join(cwd, "my study"))).includes("data/paper.scenario.json"));
    const folder = join(cwd, "my study", "notebooks");
    const names = await findNotebooks(folder);
    assert(!names.some(isSolution));
    const path = join(folder, names[0]);
    const { cells } = await executeNotebook({ path, notebook: await readNotebook(path) });
    assert(cells.some(({ outputs }) => outputs?.length));

    await Deno.writeTextFile(path, "my edits");
    const again = await navfault(["init", "my study", "--solutions"], { cwd });
    assertStringIncludes(again.stderr, `kept your ${join("my study", "notebooks", names[0])}`);
    assertEquals(await Deno.readTextFile(path), "my edits");
    assert((await findNotebooks(folder)).some(isSolution));
  }));

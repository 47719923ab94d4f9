import { join } from "node:path";
import { InputError } from "../../../lib/check/errors.ts";
import { exists, listFiles, writeWhole } from "../../../lib/io/host/files.ts";
import { checkOutputFolder, writeSite } from "../../../lib/publish/site/output_folder.ts";
import { assert, assertEquals, assertRejects } from "../../assert.ts";
import { inTempFolder } from "../../temp_folder.ts";

const site = (files: Record<string, string>) => new Map(Object.entries(files));

Deno.test("a new edition replaces the last one's files and leaves the user's", () =>
  inTempFolder(async (folder) => {
    await writeWhole(join(folder, "figures", "mine.svg"), "mine");
    await writeSite(folder, site({ "index.html": "1", "figures/old.svg": "1" }));
    await checkOutputFolder(folder);
    await writeSite(folder, site({ "index.html": "2", "figures/new.svg": "2" }));
    assertEquals(await listFiles(folder), ["figures/mine.svg", "figures/new.svg", "index.html"]);
    assertEquals(await Deno.readTextFile(join(folder, "index.html")), "2");
  }));

Deno.test("a user's file in the way is refused before anything is written", () =>
  inTempFolder(async (folder) => {
    await writeWhole(join(folder, "index.html"), "my home page");
    await assertRejects(() => checkOutputFolder(folder), InputError, "index.html: navfault did not write this file");
    await assertRejects(() => writeSite(folder, site({ "a.html": "", "index.html": "" })), InputError, "index.html");
    assertEquals(await listFiles(folder), ["index.html"]);
    assertEquals(await Deno.readTextFile(join(folder, "index.html")), "my home page");
  }));

Deno.test("checking a new folder does not leave it behind", () =>
  inTempFolder(async (folder) => {
    await checkOutputFolder(join(folder, "site"));
    assert(!await exists(join(folder, "site")));
  }));

import { join } from "node:path";
import { InputError } from "../../../lib/check/errors.ts";
import { exists, writeStreamed, writeWhole } from "../../../lib/io/host/files.ts";
import { assert, assertEquals, assertRejects } from "../../assert.ts";
import { inTempFolder } from "../../temp_folder.ts";

const namesIn = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name);

Deno.test("a streamed file appears only when it is complete, with its pieces in order", () =>
  inTempFolder(async (folder) => {
    const path = join(folder, "new", "rows.csv");
    await writeStreamed(path, async (append) => {
      for (let i = 0; i < 50_000; i++) append("σ\n");
      append(Uint8Array.of(65));
      append("z");
      assert(!await exists(path));
    });
    assertEquals(await Deno.readTextFile(path), `${"σ\n".repeat(50_000)}Az`);
  }));

Deno.test("a failure leaves the earlier file and no draft", () =>
  inTempFolder(async (folder) => {
    const path = join(folder, "rows.csv");
    await writeWhole(path, "earlier");
    const failing = () =>
      writeStreamed(path, (append) => {
        append("x".repeat(1e6));
        throw new RangeError("halfway");
      });
    await assertRejects(failing, RangeError, "halfway");
    assertEquals([await Deno.readTextFile(path), namesIn(folder)], ["earlier", ["rows.csv"]]);
  }));

Deno.test("an unusable path is bad input, named as the user gave it", () =>
  inTempFolder(async (folder) => {
    const [file, subfolder] = [join(folder, "file"), join(folder, "folder")];
    await writeWhole(file, "");
    await Deno.mkdir(subfolder);
    await assertRejects(() => writeWhole(join(file, "a"), ""), InputError, `${file}: a file stands where a folder`);
    await assertRejects(() => writeWhole(subfolder, ""), InputError, `${subfolder}: `);
    assertEquals(namesIn(folder).sort(), ["file", "folder"]);
  }));

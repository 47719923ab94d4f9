// The notebooks under Jupyter's own client and schema, which share no code with our runner.
import { join } from "node:path";
import { mapOverCores } from "../../lib/publish/notebook/execute.ts";
import { findNotebooks } from "../../lib/publish/notebook/find.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { inTempFolder } from "../temp_folder.ts";
import { installKernelIn, pythonWith, underNbclient } from "./jupyter_support.ts";
import { testWith } from "./support.ts";

const python = await pythonWith("nbclient");

testWith(
  "every notebook is valid nbformat and gives all its outputs under nbclient",
  [python],
  (t) =>
    inTempFolder(async (folder) => {
      const env = await installKernelIn(folder);
      const notebooks = join(PACKAGE_ROOT, "notebooks");
      const names = await findNotebooks(notebooks);
      assert(names.length > 0);
      const outcomes = await mapOverCores(names, (name) => underNbclient(python, join(notebooks, name), env));
      for (const [i, { failure, lost }] of outcomes.entries()) {
        await t.step(names[i], () => assertEquals([failure, lost], ["", []]));
      }
    }),
);

testWith("a cell that throws fails under nbclient", [python], () =>
  inTempFolder(async (folder) => {
    const source = 'throw new Error("on " + "purpose")';
    const cells = [{ cell_type: "code", id: "a", metadata: {}, source, execution_count: null, outputs: [] }];
    const metadata = { kernelspec: { name: "deno", display_name: "Deno" } };
    const path = join(folder, "failing.ipynb");
    await Deno.writeTextFile(path, JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));
    assertStringIncludes((await underNbclient(python, path, await installKernelIn(folder))).failure, "on purpose");
  }));

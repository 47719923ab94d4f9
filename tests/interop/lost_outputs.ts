// Counts the outputs that nbclient loses while every core is busy, and exits with 1 if it loses any:
//   deno run -A tests/interop/lost_outputs.ts [RUNS] [NOTEBOOK or FOLDER…]
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { mapOverCores } from "../../lib/publish/notebook/execute.ts";
import { expandNotebookPaths } from "../../lib/publish/notebook/find.ts";
import { inTempFolder } from "../temp_folder.ts";
import { installKernelIn, pythonWith, underNbclient } from "./jupyter_support.ts";

const [runs = "10", ...named] = Deno.args;
const paths = await expandNotebookPaths(named.length > 0 ? named : [join(PACKAGE_ROOT, "notebooks")]);
const python = await pythonWith("nbclient");
for (let core = 0; core < navigator.hardwareConcurrency; core++) {
  new Worker("data:text/javascript,while (true);", { type: "module" });
}

const total = { expected: 0, lost: 0 };
await inTempFolder(async (folder) => {
  const env = await installKernelIn(folder);
  for (let run = 1; run <= Number(runs); run++) {
    await mapOverCores(paths, async (path) => {
      const { expected, lost, failure } = await underNbclient(python, path, env);
      if (failure) throw new Error(`${path}: ${failure}`);
      if (lost.length > 0) console.log(`${path} lost outputs in cells ${lost.join(", ")}`);
      total.expected += expected;
      total.lost += lost.length;
    });
    console.log(`After run ${run}: ${total.lost} of ${total.expected} outputs lost`);
  }
});
Deno.exit(total.lost > 0 ? 1 : 0);

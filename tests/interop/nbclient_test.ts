// The notebooks under Jupyter's own client and schema, which share no code with our runner.
import { join } from "node:path";
import { mapOverCores } from "../../lib/publish/notebook/execute.ts";
import { findNotebooks } from "../../lib/publish/notebook/find.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { type Outcome, run } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { installKernelIn, pythonWith } from "./jupyter_support.ts";
import { testWith } from "./support.ts";

const python = await pythonWith("nbclient");

const EXECUTE = `
import os, sys, warnings, nbclient, nbformat
warnings.simplefilter("error", nbformat.validator.MissingIDFieldWarning)
notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
nbclient.execute(notebook, cwd=os.path.dirname(sys.argv[1]), timeout=900)
errors = [o.evalue for cell in notebook.cells for o in cell.get("outputs", []) if o.output_type == "error"]
sys.exit("\\n".join(errors) or None)
`;

function execute(path: string, env: Record<string, string>): Promise<Outcome> {
  return run(python.path, ["-c", EXECUTE, path], { env });
}

testWith("every notebook is valid nbformat and runs under nbclient", [python], (t) =>
  inTempFolder(async (folder) => {
    const env = await installKernelIn(folder);
    const notebooks = join(PACKAGE_ROOT, "notebooks");
    const names = await findNotebooks(notebooks);
    assert(names.length > 0);
    const outcomes = await mapOverCores(names, (name) => execute(join(notebooks, name), env));
    for (const [i, { code, stderr }] of outcomes.entries()) await t.step(names[i], () => assertEquals(code, 0, stderr));
  }));

testWith("a cell that throws fails under nbclient", [python], () =>
  inTempFolder(async (folder) => {
    const source = 'throw new Error("on " + "purpose")';
    const cells = [{ cell_type: "code", id: "a", metadata: {}, source, execution_count: null, outputs: [] }];
    const metadata = { kernelspec: { name: "deno", display_name: "Deno" } };
    const path = join(folder, "failing.ipynb");
    await Deno.writeTextFile(path, JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));
    const { code, stderr } = await execute(path, await installKernelIn(folder));
    assertEquals(code, 1);
    assertStringIncludes(stderr, "on purpose");
  }));

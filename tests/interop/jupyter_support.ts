import { join } from "node:path";
import { writeWhole } from "../../lib/io/host/files.ts";
import { run as runToEnd } from "../cli/run_cli.ts";
import { type Need, program, run } from "./support.ts";

/** A Python that has `module`. The system's is tried too, since one from pyenv or conda may hide it. */
export async function pythonWith(module: string): Promise<Need> {
  const description = `Python with ${module}`;
  for (const path of [program("python3", "python").path, "/usr/bin/python3"]) {
    if (await run(path, ["-c", `import ${module}`]).then(() => true, () => false)) {
      return { description, found: true, path };
    }
  }
  return { description, found: false, path: "python3" };
}

/** Makes this Deno the kernel "deno" under the environment that it gives, leaving the user's Jupyter as it is. */
export async function installKernelIn(folder: string): Promise<Record<string, string>> {
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  const specification = JSON.stringify({ argv, display_name: "Deno", language: "typescript" });
  await writeWhole(join(folder, "kernels", "deno", "kernel.json"), specification);
  return { JUPYTER_PATH: folder, JUPYTER_DATA_DIR: folder, JUPYTER_CONFIG_DIR: folder, JUPYTER_RUNTIME_DIR: folder };
}

const EXECUTE = `
import json, os, sys, warnings, nbclient, nbformat
warnings.simplefilter("error", nbformat.validator.MissingIDFieldWarning)
notebook = nbformat.read(sys.argv[1], as_version=4)
nbformat.validate(notebook)
is_kept = lambda o: o.get("name") != "stderr" and not o.get("metadata", {}).get("navfault", {}).get("transient")
counts = lambda: [sum(map(is_kept, cell.get("outputs", []))) for cell in notebook.cells]
stored = counts()
nbclient.execute(notebook, cwd=os.path.dirname(os.path.abspath(sys.argv[1])), timeout=900)
lost = [i + 1 for i, (was, now) in enumerate(zip(stored, counts())) for _ in range(was - now)]
print(json.dumps({"expected": sum(stored), "lost": lost}))
errors = [o.evalue for cell in notebook.cells for o in cell.get("outputs", []) if o.output_type == "error"]
sys.exit("\\n".join(errors) or None)
`;

/** Runs a notebook under nbclient. `lost` has the cell of each stored output that did not arrive. */
export async function underNbclient(
  python: Need,
  path: string,
  env: Record<string, string>,
): Promise<{ failure: string; expected: number; lost: number[] }> {
  const { code, stdout, stderr } = await runToEnd(python.path, ["-c", EXECUTE, path], { env });
  if (code !== 0) return { failure: stderr || `exit code ${code}`, expected: 0, lost: [] };
  return { failure: "", ...JSON.parse(stdout.trim().split("\n").at(-1)!) };
}

import { join } from "node:path";
import { writeWhole } from "../../lib/io/host/files.ts";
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

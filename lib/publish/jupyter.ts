import { join } from "node:path";
import { InputError } from "../check/errors.ts";
import { exists } from "../io/host/files.ts";
import { runDeno } from "./run_deno.ts";

/** Ways to start Jupyter, the best first. Python's own are for scripts that pip put off the PATH. */
const LAUNCHERS = [
  ["jupyter-lab"],
  ["jupyter-notebook"],
  ...["python3", "python", "py"].flatMap((python) => [[python, "-m", "jupyterlab"], [python, "-m", "notebook"]]),
];

/** The command that starts JupyterLab or Jupyter Notebook, if either is installed. */
export async function findJupyter(): Promise<string[] | undefined> {
  for (const [program, ...args] of LAUNCHERS) {
    try {
      const command = new Deno.Command(program, { args: [...args, "--version"], stdout: "null", stderr: "null" });
      if ((await command.output()).success) return [program, ...args];
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.PermissionDenied)) throw error;
    }
  }
}

/** Makes this Deno the user's Jupyter kernel "deno". One that is registered already stays, unless its Deno has gone. */
export async function registerKernel(): Promise<"registered" | "present"> {
  let { success, output } = await runDeno(["jupyter", "--install"]);
  const present = output.match(/already exists at (.*), run again/)?.[1];
  if (present) {
    const program = await Deno.readTextFile(join(present, "kernel.json")).then((text) => JSON.parse(text).argv[0])
      .catch(() => "");
    const isOnPath = /^[^/\\]+$/.test(program);
    if (isOnPath || await exists(program)) return "present";
    ({ success, output } = await runDeno(["jupyter", "--install", "--force"]));
  }
  if (!success) throw new InputError(`the Deno kernel could not be registered: ${output.split("\n").at(-1)}`);
  return "registered";
}

import { join } from "node:path";
import { InputError } from "../check/errors.ts";
import { checkDenoVersion, isSupported } from "./kernel/version.ts";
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

/** Whether the kernel that is registered in `folder` still starts a Deno that is new enough. */
async function isUsable(folder: string): Promise<boolean> {
  try {
    const [program] = JSON.parse(await Deno.readTextFile(join(folder, "kernel.json"))).argv;
    const { stdout } = await new Deno.Command(program, { args: ["--version"] }).output();
    return isSupported(new TextDecoder().decode(stdout).match(/^deno (\S+)/)?.[1] ?? "");
  } catch {
    return false;
  }
}

/** Makes this Deno the user's Jupyter kernel "deno". One that is there already stays, unless its Deno is old or gone. */
export async function registerKernel(): Promise<"registered" | "present" | "replaced"> {
  checkDenoVersion();
  let { success, output } = await runDeno(["jupyter", "--install"]);
  const present = output.match(/already exists at (.*), run again/)?.[1];
  if (present) {
    if (await isUsable(present)) return "present";
    ({ success, output } = await runDeno(["jupyter", "--install", "--force"]));
  }
  if (!success) throw new InputError(`the Deno kernel could not be registered: ${output.split("\n").at(-1)}`);
  return present ? "replaced" : "registered";
}

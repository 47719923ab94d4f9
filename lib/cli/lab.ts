import { join, resolve } from "node:path";
import { InputError } from "../check/errors.ts";
import { exists } from "../io/host/files.ts";
import { findJupyter, registerKernel } from "../publish/jupyter.ts";
import { findNotebooks } from "../publish/notebook/find.ts";
import { IS_PACKAGED, PACKAGE_ROOT } from "../io/host/package.ts";
import { defineCommand } from "./command.ts";
import { note } from "../io/host/terminal.ts";

const NO_JUPYTER = `Jupyter is not installed. Install it with one of these, then run this command again:
  pipx install jupyterlab               (any system with Python)
  brew install jupyterlab               (macOS)
  sudo apt install jupyter-notebook     (Debian, Ubuntu)
  conda install -c conda-forge jupyterlab
Or open a notebook in VS Code with its Jupyter extension, and select the kernel "Deno".`;

const KERNEL_NEWS = {
  registered: "is now registered",
  present: "is already registered",
  replaced: "named a Deno that is too old or has gone, and now uses this one",
};

export default defineCommand({
  details: "Starts JupyterLab, or else Jupyter Notebook, and says what to install if neither is there.",
  operands: [{ name: "ARGUMENT", help: "passed on to Jupyter; put -- before the first", many: true, optional: true }],
  options: {
    folder: {
      type: "string",
      value: "DIR",
      help: "a folder made by `navfault init` (default: the checkout, or this one)",
    },
    "kernel-only": { type: "boolean", help: "only register the kernel, as for VS Code" },
  },
  examples: ["navfault lab --folder my-study", "navfault lab -- --no-browser --port 8890"],
  async run(options, passedOn) {
    note(`The Jupyter kernel "Deno" ${KERNEL_NEWS[await registerKernel()]}.`);
    if (options["kernel-only"]) return;
    const folder = options.folder ?? (IS_PACKAGED || await exists("notebooks") ? "." : PACKAGE_ROOT);
    const notebooks = resolve(folder, "notebooks");
    if (!await exists(notebooks)) {
      throw new InputError(`${resolve(folder)} has no notebooks; run \`navfault init DIR\`, then give --folder DIR`);
    }
    const jupyter = await findJupyter();
    if (!jupyter) throw new InputError(NO_JUPYTER);
    const first = (await findNotebooks(notebooks)).slice(0, 1).map((name) => join(notebooks, name));
    note('Jupyter hides a notebook\'s stored charts until you run its cells or choose "Trust".');
    note("If a cell that you changed shows nothing, look for a syntax error: Deno's kernel does not report those.");
    // Ctrl-C is for Jupyter, which asks before it shuts down.
    Deno.addSignalListener("SIGINT", () => {});
    const args = [...jupyter.slice(1), `--notebook-dir=${resolve(folder)}`, ...passedOn, ...first];
    const server = new Deno.Command(jupyter[0], { args }).spawn();
    if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => server.kill());
    return (await server.status).code;
  },
});

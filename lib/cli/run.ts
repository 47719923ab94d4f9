import { InputError } from "../check/errors.ts";
import { discardUnfinishedFiles, explainFileError } from "../io/host/files.ts";
import { PACKAGE_ROOT } from "../io/host/package.ts";
import type { Command } from "./command.ts";
import { note, print } from "../io/host/terminal.ts";

const BAD_INPUT = 2;

/** `deno task` moves to the project's root, but relative paths were typed where the user stands. */
function returnToCallersFolder(): void {
  const callersFolder = Deno.env.get("INIT_CWD");
  if (callersFolder && Deno.realPathSync(".") === Deno.realPathSync(PACKAGE_ROOT)) Deno.chdir(callersFolder);
}

/** Runs a program to its exit: bad input ends it with one message and code 2, and no half-written file stays. */
export async function runProgram(program: (args: string[]) => Promise<number>): Promise<never> {
  globalThis.addEventListener("unload", discardUnfinishedFiles);
  try {
    returnToCallersFolder();
    Deno.exit(await program(Deno.args));
  } catch (thrown) {
    const error = explainFileError(thrown);
    if (!(error instanceof InputError)) throw error;
    note(`navfault: ${error.message}`);
    Deno.exit(BAD_INPUT);
  }
}

/** Runs a command, or prints its help if that is asked for. `invocation` is how the user calls it. */
export async function runOrExplain(
  command: Command,
  invocation: string,
  summary: string,
  args: string[],
): Promise<number> {
  if (!args.includes("--help") && !args.includes("-h")) return await command.run(args);
  print(command.help(invocation, summary));
  return 0;
}

/** Runs a command as the program of `deno task NAME`. */
export function runTask(name: string, summary: string, command: Command): Promise<never> {
  return runProgram((args) => runOrExplain(command, `deno task ${name}`, summary, args));
}

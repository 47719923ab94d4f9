import { InputError } from "../check/errors.ts";
import { suggest } from "../check/suggest.ts";
import { VERSION } from "../io/host/package.ts";
import { columns, type Command } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { runOrExplain, runProgram } from "./run.ts";
import { note, print } from "../io/host/terminal.ts";

function overview(): string {
  return [
    "Usage: navfault COMMAND [OPTIONS]",
    "Which faults can a navigation filter detect, and which can it tell apart?",
    columns(Object.entries(COMMANDS).map(([name, [summary]]) => [name, summary])),
    "`navfault COMMAND --help` explains a command; `navfault --version` prints the version.",
    "Example:\n  navfault reproduce --out build",
  ].join("\n\n");
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    note(overview());
    return 2;
  }
  if (name === "help" && args.length > 0) return main([args[0], "--help"]);
  if (["help", "--help", "-h"].includes(name)) print(overview());
  else if (name === "--version" || name === "-V") print(`navfault ${VERSION}`);
  else if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(
      `unknown command "${name}"; ${suggest(name, [...Object.keys(COMMANDS), "--help", "--version"])}`,
    );
  } else {
    const [summary, module] = COMMANDS[name];
    const command: Command = (await import(module.href)).default;
    return runOrExplain(command, `navfault ${name}`, summary, args);
  }
  return 0;
}

await runProgram(main);

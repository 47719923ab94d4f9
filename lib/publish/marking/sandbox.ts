// Runs a student's notebook. `deno jupyter` grants a cell everything, so this uses `deno repl`, which evaluates cells in
// the same way but obeys Deno's permissions.
import { join } from "node:path";
import { counted } from "../../check/words.ts";
import { type LabEvent, LISTENER } from "../../course/events.ts";
import { IS_PACKAGED, PACKAGE_ROOT } from "../../io/host/package.ts";
import { type Notebook, textOf } from "../notebook/format.ts";
import { QUIET_DENO, runDeno } from "../run_deno.ts";
import { configureFolder } from "../workspace.ts";

const HEAP_MB = 1024;
const MOST_CHARACTERS = 20_000_000;
const MOST_ERRORS = 5;
const LONGEST_PROBLEM = 300;
const CELL_ERROR = /^Error in --eval-file file "(\d+)\.ts": (?:Uncaught )?(.*)/;

/** What a run gave. Nothing in `events` is checked yet. */
export interface Run {
  events: LabEvent[];
  /** Cells that failed, and why the run ended early if it did. */
  problems: string[];
}

/** Runs before the cells. Lines that start with `token` are ours, and printing is dropped. */
function prelude(token: string): string {
  return `{
    const print = console.log, json = JSON.stringify;
    globalThis[Symbol.for("${LISTENER}")] = (event) => print("\\n${token}" + json(event));
    for (const name of Object.keys(console)) console[name] = () => {};
    Deno.jupyter = new Proxy({}, { get: () => () => ({}) });
    // These can store data, or give a fresh set of globals that can, without asking for permission.
    for (const name of ["localStorage", "caches", "Worker"]) delete globalThis[name];
  }`;
}

const announce = (cell: number | "end") => `globalThis[Symbol.for("${LISTENER}")](${JSON.stringify({ cell })});`;

function explained(error: string): string {
  const text = error.replace(
    /^parse error: (.*) at (\d+):\d+$/,
    (_, why, line) => `SyntaxError: ${why}, in line ${line - 1}`,
  )
    .replace(/, run again with .*/, ", which marking does not allow");
  return text.length > LONGEST_PROBLEM ? `${text.slice(0, LONGEST_PROBLEM)}…` : text;
}

function interpret(printed: string, token: string, stoppedFor?: string): Run {
  const run: Run = { events: [], problems: [] };
  let reached: unknown = 1;
  for (const line of printed.split(/\r?\n/)) {
    const [, cell, error] = line.match(CELL_ERROR) ?? [];
    if (error) run.problems.push(`cell ${cell}: ${explained(error)}`);
    if (!line.startsWith(token)) continue;
    try {
      const event = JSON.parse(line.slice(token.length));
      if ("cell" in event) reached = event.cell;
      else run.events.push(event);
    } catch {
      // The line was cut off when the run was stopped.
    }
  }
  // One broken cell often breaks all that follow.
  const further = run.problems.splice(MOST_ERRORS).length;
  if (further > 0) run.problems.push(`${counted(further, "more cell")} failed`);
  const ending = stoppedFor ?? "the program ended itself or ran out of memory";
  if (reached !== "end") run.problems.push(`cell ${Number(reached)}: ${ending}, so later cells did not run`);
  return run;
}

/** A folder in which notebooks run with no network, no writing, no other programs, and only the library to read. */
export class Sandbox {
  private constructor(private readonly folder: string, private readonly config: string[]) {}

  /** Gives `work` a sandbox, and removes it afterwards. */
  static async use<T>(work: (sandbox: Sandbox) => Promise<T>): Promise<T> {
    const folder = await Deno.makeTempDir({ prefix: "navfault-marking-" });
    try {
      if (IS_PACKAGED) await configureFolder(folder);
      const config = [
        "--config",
        join(IS_PACKAGED ? folder : PACKAGE_ROOT, "deno.json"),
        IS_PACKAGED ? "--no-lock" : "--frozen",
      ];
      // The runs may download nothing, and compiling the library must not count against a student's time.
      const imports = ["", "/charts", "/course", "/printed"].map((part) => `import "navfault${part}";`);
      await Deno.writeTextFile(join(folder, "library.ts"), imports.join("\n"));
      await runDeno(["cache", ...config, "library.ts"], folder);
      return await work(new Sandbox(folder, config));
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  }

  /** Runs every code cell in order, going on after one that fails. */
  async run({ cells }: Notebook, timeLimitS: number): Promise<Run> {
    const cwd = await Deno.makeTempDir({ dir: this.folder }), token = crypto.randomUUID();
    const files = new Map([["prelude.ts", prelude(token)]]);
    cells.forEach(({ cell_type, source }, i) => {
      if (cell_type === "code") files.set(`${i + 1}.ts`, `${announce(i + 1)}\n${textOf(source)}`);
    });
    for (const [name, code] of files) await Deno.writeTextFile(join(cwd, name), code);
    const readable = ["lib", "data", "deno.json"].map((name) => join(PACKAGE_ROOT, name).replaceAll(",", ",,"));
    const limits = [`--allow-read=${readable}`, "--ignore-env", "--no-prompt", "--no-remote", "--cached-only"];
    const program = [`--eval-file=${[...files.keys()]}`, "--eval", `${announce("end")} Deno.exit();`];
    const deno = new Deno.Command(Deno.execPath(), {
      args: ["repl", "--quiet", ...this.config, ...limits, `--v8-flags=--max-old-space-size=${HEAP_MB}`, ...program],
      cwd,
      env: { ...QUIET_DENO, DENO_REPL_HISTORY: "" },
      stdin: "null",
      stdout: "piped",
      stderr: "null",
    }).spawn();

    let printed = "", stoppedFor: string | undefined;
    const stop = (reason: string) => {
      stoppedFor ??= reason;
      try {
        deno.kill("SIGKILL");
      } catch {
        // It has exited already.
      }
    };
    const timer = setTimeout(() => stop(`stopped at the time limit of ${timeLimitS} s`), 1000 * timeLimitS);
    for await (const text of deno.stdout.pipeThrough(new TextDecoderStream())) {
      if (printed.length < MOST_CHARACTERS) printed += text;
      else stop("stopped for printing too much");
    }
    await deno.status;
    clearTimeout(timer);
    return interpret(printed, token, stoppedFor);
  }
}

import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

export interface Place {
  cwd?: string;
  env?: Record<string, string>;
}

/** Runs a program to its end. */
export async function run(program: string, args: readonly string[], { cwd, env }: Place = {}): Promise<Outcome> {
  const options = { args: [...args], cwd, env: { NO_COLOR: "1", INIT_CWD: cwd ?? Deno.cwd(), ...env } };
  const { code, stdout, stderr } = await new Deno.Command(program, { ...options, stdin: "null" }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

const CONFIG = join(PACKAGE_ROOT, "deno.json");
const permissions: string[] = JSON.parse(Deno.readTextFileSync(CONFIG)).tasks.navfault.match(/--\S+/g);

/** Deno's arguments for starting navfault with the permissions of its task. */
export const NAVFAULT_ARGS: readonly string[] = [
  "run",
  "--quiet",
  ...permissions,
  `--config=${CONFIG}`,
  join(PACKAGE_ROOT, "lib", "cli", "main.ts"),
];

/** Runs `navfault` as a process of its own. */
export function navfault(args: readonly string[], place: Place = {}): Promise<Outcome> {
  return run(Deno.execPath(), [...NAVFAULT_ARGS, ...args], place);
}

/** Asserts the contract for bad input: exit 2, no result, and a message with every one of `words` and no stack. */
export function assertRefused({ code, stdout, stderr }: Outcome, ...words: string[]): void {
  assertEquals(code, 2, `Expected exit code 2, got ${code}: ${stderr}`);
  assertEquals(stdout, "");
  assert(!/^\s+at /m.test(stderr), `Expected no stack trace: ${stderr}`);
  for (const word of words) assertStringIncludes(stderr, word);
}

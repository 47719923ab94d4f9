// What release 0.1.0 (commit 8f21343) offered and stored still holds. It wrote the fixtures itself: never renew them.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../deno.json" with { type: "json" };
import type { Command } from "../lib/cli/command.ts";
import { COMMANDS } from "../lib/cli/commands.ts";
import { PACKAGE_ROOT, VERSION } from "../lib/io/host/package.ts";
import { epochsCsv } from "../lib/mod.ts";
import { assert, assertEquals, assertStringIncludes } from "./assert.ts";
import { assertRefused, navfault, NAVFAULT_ARGS, type Outcome, run } from "./cli/run_cli.ts";
import released from "./fixtures/release_0.1.0/interface.json" with { type: "json" };
import { inTempFolder } from "./temp_folder.ts";
// The type checker fails on this file if a type is gone.
import type {} from "./fixtures/release_0.1.0/types.ts";

const STORED = join(PACKAGE_ROOT, "tests", "fixtures", "release_0.1.0");
const read = (...path: string[]): string => Deno.readTextFileSync(join(...path));

Deno.test("every entry point exports the values that it did", async () => {
  for (const [entry, names] of Object.entries(released.exports)) {
    const path = (config.exports as Record<string, string>)[entry.replace("navfault", ".")];
    const module = await import(pathToFileURL(join(PACKAGE_ROOT, path)).href);
    assertEquals(names.filter((name) => module[name] === undefined), [], entry);
  }
});

/** The flags and operands of a usage line, without the names that stand for values, which are free to change. */
function argumentsOf(usage: string) {
  const parts = usage.match(/(?:\[?--\S+(?: [^-[\s]\S*)?)|\S+/g)!.map((text) => ({
    flag: text.match(/--[\w-]+/)?.[0],
    takesValue: text.includes(" "),
    isOptional: text.startsWith("["),
    repeats: text.endsWith("…"),
  }));
  let operands = 0;
  return new Map(parts.map(({ flag, ...part }) => [flag ?? `operand ${++operands}`, part]));
}

Deno.test("every command takes the arguments that it did, and needs no new one", async () => {
  for (const [name, usage] of Object.entries(released.usage)) {
    const command: Command = (await import(COMMANDS[name][1].href)).default;
    const [, line] = command.help(name, "").split("\n\n")[0].replace(/\s+/g, " ").split(`Usage: ${name} `);
    const before = argumentsOf(usage), now = argumentsOf(line);
    for (const [key, was] of before) {
      const is = now.get(key);
      assert(is?.takesValue === was.takesValue && (is.repeats || !was.repeats), `${name} has changed ${key}`);
    }
    for (const [key, is] of now) assert(is.isOptional || before.get(key)?.isOptional === false, `${name} needs ${key}`);
  }
});

Deno.test("epochs.csv begins with the columns that it had", () => {
  assertEquals(epochsCsv([]).trim().split(",").slice(0, released.epochColumns.length), released.epochColumns);
});

Deno.test("the package and its citation carry the same version", () => {
  assertEquals(JSON.parse(read(PACKAGE_ROOT, "package.json")).version, VERSION);
  assertStringIncludes(read(PACKAGE_ROOT, "CITATION.cff"), `\nversion: ${VERSION}\n`);
});

Deno.test("the lock file names no registry, so that it works with any mirror", () => {
  assertEquals(read(PACKAGE_ROOT, "deno.lock").match(/\w+:\/\/[^"]*/g), null);
});

/** Copies a stored folder as a kill would have left it: with one whole line, half of the next, and no results. */
function copyHalfDone(name: string, to: string): void {
  Deno.mkdirSync(to);
  Deno.copyFileSync(join(STORED, name, "manifest.json"), join(to, "manifest.json"));
  const journal = read(STORED, name, "journal.txt");
  Deno.writeTextFileSync(join(to, "journal.txt"), journal.slice(0, journal.indexOf("\n") + 50));
}

function copyFinished(name: string, to: string): void {
  Deno.mkdirSync(to);
  for (const file of Deno.readDirSync(join(STORED, name))) {
    Deno.copyFileSync(join(STORED, name, file.name), join(to, file.name));
  }
}

/** Deno's arguments for starting today's code as release `version`. */
function renumbered(version: string, folder: string): string[] {
  const imports = { ...config.imports, [pathToFileURL(join(PACKAGE_ROOT, "deno.json")).href]: "./deno.json" };
  Deno.writeTextFileSync(join(folder, "deno.json"), JSON.stringify({ version, imports, nodeModulesDir: "none" }));
  Deno.copyFileSync(join(PACKAGE_ROOT, "deno.lock"), join(folder, "deno.lock"));
  return NAVFAULT_ARGS.map((arg) => arg.startsWith("--config=") ? `--config=${join(folder, "deno.json")}` : arg);
}

function assertRows({ code, stderr }: Outcome, folder: string, stored: string): void {
  assertEquals(code, 0, stderr);
  assertEquals(read(folder, "results.csv"), read(STORED, stored, "results.csv"));
}

const sweepInto = (out: string): string[] => ["sweep", join(STORED, "study.json"), "--workers", "1", "--out", out];

Deno.test("a stored sweep, half done or finished, ends with the bytes that it would have had", () =>
  inTempFolder(async (folder) => {
    const [half, finished] = ["half", "finished"].map((name) => join(folder, name));
    copyHalfDone("whole", half);
    copyFinished("whole", finished);
    await Promise.all([[half, 2] as const, [finished, 12] as const].map(async ([out, done]) => {
      const outcome = await navfault(sweepInto(out));
      assertRows(outcome, out, "whole");
      assertStringIncludes(outcome.stderr, `Resuming: ${done} of 12 runs`);
    }));
  }));

Deno.test("a release with a higher number resumes stored shards, and merges them with its own", () =>
  inTempFolder(async (folder) => {
    const [half, fresh, mixed, resumed] = ["half", "fresh", "mixed", "resumed"].map((name) => join(folder, name));
    const first = join(STORED, "shard_1_of_2"), start = renumbered("10.0.0", folder);
    const later = (...args: string[]) => run(Deno.execPath(), [...start, ...args]);
    copyHalfDone("shard_2_of_2", half);
    const [wentOn] = await Promise.all([[half, resumed], [fresh, mixed]].map(async ([shard, merged]) => {
      const outcome = await later(...sweepInto(shard), "--shard", "2/2");
      assertRows(outcome, shard, "shard_2_of_2");
      assertRows(await later("merge", first, shard, "--out", merged), merged, "whole");
      return outcome;
    }));
    assertStringIncludes(wentOn.stderr, "Resuming: 2 of 6 runs");
    assertRefused(await navfault(["merge", first, fresh, "--out", join(folder, "no")]), "results of navfault 10.0.0");
  }));

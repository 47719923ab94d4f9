import { join } from "node:path";
import { COMMANDS } from "../../lib/cli/commands.ts";
import { PACKAGE_ROOT, VERSION } from "../../lib/io/host/package.ts";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { assertRefused, navfault, NAVFAULT_ARGS, run } from "./run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";

Deno.test("every command is listed, explained with an example, and in the manual", async () => {
  const overview = await navfault(["--help"]);
  const manual = await Deno.readTextFile(join(PACKAGE_ROOT, "docs", "command_line.md"));
  for (const name of Object.keys(COMMANDS)) {
    assertStringIncludes(overview.stdout, `\n  ${name} `);
    const { code, stdout } = await navfault([name, "--help"]);
    assertEquals(code, 0);
    assert(new RegExp(`^Usage: navfault ${name}[^]*\nExamples?:\n.*navfault ${name}\\b`).test(stdout), stdout);
    assert(new RegExp(`^##+ .*\\b${name}\\b`, "m").test(manual), `docs/command_line.md lacks ${name}`);
  }
});

Deno.test("--version prints the version", async () => {
  assertEquals(await navfault(["--version"]), { code: 0, stdout: `navfault ${VERSION}\n`, stderr: "" });
});

Deno.test("a missing or misspelt command is refused", async () => {
  assertRefused(await navfault([]), "Usage: navfault COMMAND");
  assertRefused(await navfault(["reprodcue"]), '"reprodcue"', 'did you mean "reproduce"?');
  assertRefused(await navfault(["toString"]), 'unknown command "toString"');
});

Deno.test("a reader that has gone away is no error", async () => {
  const options: Deno.CommandOptions = { args: [...NAVFAULT_ARGS, "--help"], stdout: "piped", stderr: "piped" };
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  await child.stdout.cancel();
  assertEquals([await new Response(child.stderr).text(), (await child.status).code], ["", 0]);
});

Deno.test("under `deno task`, a relative path starts where the command was typed", () =>
  inTempFolder(async (folder) => {
    await Deno.writeTextFile(join(folder, "mine.json"), '{ "sede": 1 }');
    const args = ["task", `--config=${join(PACKAGE_ROOT, "deno.json")}`, "reproduce", "--scenario", "mine.json"];
    assertRefused(await run(Deno.execPath(), args, { cwd: folder }), "mine.json: ", '"sede"');
  }));

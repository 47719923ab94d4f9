import { join } from "node:path";
import { InputError } from "../../lib/check/errors.ts";
import { checkDenoVersion, isSupported } from "../../lib/publish/kernel/version.ts";
import { CellError, executeNotebook, mapOverCores, type RunOptions } from "../../lib/publish/notebook/execute.ts";
import { type Notebook, textOf } from "../../lib/publish/notebook/format.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "../assert.ts";
import { run } from "../cli/run_cli.ts";
import { inTempFolder } from "../temp_folder.ts";
import { code, markdown, notebook } from "./scratch.ts";

function execute(sources: string[], options?: RunOptions): Promise<Notebook> {
  const cells = [markdown("# Scratch"), ...sources.map((source) => code(source))];
  return executeNotebook({ path: join(PACKAGE_ROOT, "scratch.ipynb"), notebook: notebook(...cells) }, options);
}

Deno.test("outputs are stored whole, in order and with their cell", async () => {
  const { cells } = await execute([
    "const n: number = 300; for (let i = 0; i < n; i++) console.log(i);",
    'console.log("\\x1b[33mσ\\x1b[0m"); await Deno.jupyter.display(Deno.jupyter.md`a\\nb`); n + 1',
    'Deno.jupyter.md`${"é".repeat(200_000)}`',
  ]);
  const text = Array.from({ length: 300 }, (_, i) => `${i}\n`);
  assertEquals(cells[1].outputs, [{ output_type: "stream", name: "stdout", text }]);
  assertEquals(cells[2].outputs, [
    { output_type: "stream", name: "stdout", text: ["σ\n"] },
    { output_type: "display_data", data: { "text/markdown": ["a\n", "b"] }, metadata: {} },
    { output_type: "execute_result", data: { "text/plain": ["301"] }, metadata: {}, execution_count: 2 },
  ]);
  assertStringIncludes(JSON.stringify(cells[3].outputs), "é".repeat(200_000));
});

Deno.test("show sends each value in order, always with plain text, and the cell ends on no value", async () => {
  const { cells } = await execute([
    `import { show } from "./lib/charts/display.ts";
    import { prose } from "./lib/charts/prose.ts";
    await show("a", Promise.resolve([1]), prose\`**\${"x_$"}** is $a\\_b$\`, Deno.jupyter.html\`<b>c</b>\`);`,
  ]);
  const plain = cells[1].outputs!.map((output) => output.output_type === "display_data" && output.data["text/plain"]);
  assertEquals(plain, [["a"], ["[ 1 ]"], ["x_$ is $a\\_b$"], ["[text/html]"]]);
});

Deno.test("a notebook that shows nothing has failed, and a Deno before 2.9 is refused", async () => {
  await assertRejects(() => execute(["const quiet = 1;"]), CellError, "no cell showed anything");
  for (const old of ["2.8.3", "1.46.0"]) assertThrows(() => checkDenoVersion(old), InputError, `this is Deno ${old}`);
  for (const version of ["2.9.0", "2.10.1", "3.0.0-rc.1"]) assert(isSupported(version));
});

Deno.test("a cell that throws, does not parse, cannot be shown, exits or hangs fails by name", async () => {
  await Promise.all([
    ['throw new RangeError("too far")', "RangeError: too far"],
    ["1;\nconst a = 1 +* 2;", "SyntaxError: Expression expected, in line 2:\n  const a = 1 +* 2;"],
    ['({ [Symbol.for("Jupyter.display")]() { throw new Error("no picture"); } })', "Error: no picture"],
    ['Deno.kill(Deno.pid, "SIGKILL")', "the kernel exited"],
  ].map(([source, why]) => assertRejects(() => execute(["1", source]), CellError, `scratch.ipynb, cell 3: ${why}`)));
  await assertRejects(() => execute(["while (true);"], { cellTimeoutMs: 200 }), CellError, "cell 2: no answer");
});

Deno.test("the first failure stops the other kernels and is the one reported", async () => {
  const work = (source: string, signal: AbortSignal) => execute([source], { signal });
  await assertRejects(() => mapOverCores(['throw new Error("first")', "while (true);"], work), CellError, "first");
});

Deno.test("a kernel ends with the program that started it", () =>
  inTempFolder(async (folder) => {
    // The kernel holds a lock, which the system releases only when the process has gone.
    const lock = join(folder, "lock");
    const cell = `const file = await Deno.create(${JSON.stringify(lock)}); await file.lock(true);`;
    const program = `import { Kernel } from "${import.meta.resolve("../../lib/publish/kernel/kernel.ts")}";
      const kernel = await Kernel.start(".");
      console.log((await kernel.execute(${JSON.stringify(cell)}, 10_000)).succeeded);
      Deno.kill(Deno.pid, "SIGKILL");`;
    assertEquals((await run(Deno.execPath(), ["eval", program], { cwd: folder })).stdout.trim(), "true");
    using file = await Deno.open(lock);
    let released = false;
    for (let i = 0; i < 200 && !(released = await file.tryLock(true)); i++) await new Promise((r) => setTimeout(r, 50));
    assert(released);
  }));

Deno.test("`deno task notebooks` formats cells and stores outputs, and --check asks for both", () =>
  inTempFolder(async (folder) => {
    const [path, config] = [join(folder, "a.ipynb"), `--config=${join(PACKAGE_ROOT, "deno.json")}`];
    const deno = (...args: string[]) => run(Deno.execPath(), args, { cwd: folder });
    const metadata = { language_info: { name: "typescript" } };
    await Deno.writeTextFile(path, JSON.stringify({ ...notebook(code("6*7")), metadata, nbformat: 4 }));
    const before = await deno("task", config, "notebooks", "--check", "a.ipynb");
    assertEquals(before.code, 1);
    assertStringIncludes(before.stderr, "a.ipynb: cell 1: the output is stale");
    assertStringIncludes(before.stderr, "a.ipynb: cell 1: it is not formatted");

    assertEquals((await deno("task", config, "notebooks", "a.ipynb")).code, 0);
    const stored = JSON.parse(await Deno.readTextFile(path));
    assertEquals([stored.nbformat, textOf(stored.cells[0].outputs[0].data["text/plain"])], [4, "42"]);
    assertEquals(textOf(stored.cells[0].source), "6 * 7;");
    assertEquals((await deno("task", config, "notebooks", "--check", "a.ipynb")).code, 0);
  }));

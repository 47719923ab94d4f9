import { join } from "node:path";
import { InputError } from "../../../lib/check/errors.ts";
import { Kernel } from "../../../lib/publish/kernel/kernel.ts";
import { checkDenoVersion, isSupported } from "../../../lib/publish/kernel/version.ts";
import {
  CellError,
  executeIn,
  executeNotebook,
  type Job,
  mapOverCores,
} from "../../../lib/publish/notebook/execute.ts";
import { textOf } from "../../../lib/publish/notebook/format.ts";
import { withSharedKernels } from "../../../lib/publish/notebook/shared_kernels.ts";
import { PACKAGE_ROOT } from "../../../lib/io/host/package.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "../../assert.ts";
import { run } from "../../cli/run_cli.ts";
import { inTempFolder } from "../../temp_folder.ts";
import { code, markdown, notebook } from "../scratch.ts";

function job(sources: string[]): Job {
  const cells = [markdown("# Scratch"), ...sources.map((source) => code(source))];
  return { path: join(PACKAGE_ROOT, "scratch.ipynb"), notebook: notebook(...cells) };
}

// A kernel takes longer to start than these steps take to run, so they share one.
Deno.test("in a kernel", async (t) => {
  const kernel = await Kernel.start(PACKAGE_ROOT);
  const execute = (sources: string[]) => executeIn(kernel, job(sources));

  await t.step("outputs are stored whole, in order and with their cell", async () => {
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

  await t.step("show sends each value in order, always with plain text, and the cell ends on no value", async () => {
    const { cells } = await execute([
      `import { show } from "./lib/charts/display.ts";
    import { prose } from "./lib/charts/prose.ts";
    await show("a", Promise.resolve([1]), prose\`**\${"x_$"}** is $a\\_b$\`, Deno.jupyter.html\`<b>c</b>\`);`,
    ]);
    const plain = cells[1].outputs!.map((output) => output.output_type === "display_data" && output.data["text/plain"]);
    assertEquals(plain, [["a"], ["[ 1 ]"], ["x_$ is $a\\_b$"], ["[text/html]"]]);
  });

  await t.step("a notebook that shows nothing has failed", async () => {
    await assertRejects(() => execute(["const quiet = 1;"]), CellError, "no cell showed anything");
  });

  await t.step("a cell that throws, does not parse, cannot be shown or exits fails by name", async () => {
    const failures = [
      ['throw new RangeError("too far")', "RangeError: too far"],
      ["1;\nconst a = 1 +* 2;", "SyntaxError: Expression expected, in line 2:\n  const a = 1 +* 2;"],
      ['({ [Symbol.for("Jupyter.display")]() { throw new Error("no picture"); } })', "Error: no picture"],
      ['Deno.kill(Deno.pid, "SIGKILL")', "the kernel exited"],
    ];
    for (const [source, why] of failures) {
      await assertRejects(() => execute(["1", source]), CellError, `scratch.ipynb, cell 3: ${why}`);
    }
  });
  await kernel.stop();
});

Deno.test("a Deno before 2.9 is refused", () => {
  for (const old of ["2.8.3", "1.46.0"]) assertThrows(() => checkDenoVersion(old), InputError, `this is Deno ${old}`);
  for (const version of ["2.9.0", "2.10.1", "3.0.0-rc.1"]) assert(isSupported(version));
});

Deno.test("a cell that hangs fails by name, and the first failure stops the other kernels", async () => {
  const work = (cellTimeoutMs: number, signal: AbortSignal) =>
    executeNotebook(job(["while (true);"]), { cellTimeoutMs, signal });
  await assertRejects(() => mapOverCores([200, 600_000], work), CellError, "cell 2: no answer within 0.2 s");
});

Deno.test("notebooks that share a kernel cannot use each other's names, and a clash of names costs nothing", () =>
  withSharedKernels(async (execute) => {
    const printed = async (source: string) => JSON.stringify((await execute(job([source]))).cells[1].outputs);
    const pid = await printed("const a = 1;\nfunction f() {}\nlet b = 2;\nDeno.pid");
    const throws = "(use) => { try { use(); } catch { return true; } }";
    assertEquals(await printed(`[() => a + 1, () => b.c, () => f()].every(${throws}) && Deno.pid`), pid);
    assertEquals(await printed("const a = 3;\nlet b = 4;\na + b === 7 && Deno.pid"), pid);
    assertStringIncludes(await printed("const f = 6 * 7; f"), '["42"]');
  }));

Deno.test("a kernel ends with the program that started it", () =>
  inTempFolder(async (folder) => {
    // The kernel holds a lock, which the system releases only when the process has gone.
    const lock = join(folder, "lock");
    const cell = `const file = await Deno.create(${JSON.stringify(lock)}); await file.lock(true);`;
    const program = `import { Kernel } from "${import.meta.resolve("../../../lib/publish/kernel/kernel.ts")}";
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
    const task = ["task", `--config=${join(PACKAGE_ROOT, "deno.json")}`, "notebooks"];
    const notebooks = (...args: string[]) => run(Deno.execPath(), [...task, ...args], { cwd: folder });
    const metadata = { language_info: { name: "typescript" } };
    const send = 'await Deno.jupyter.broadcast("display_data", { data: { "text/plain": `${6*7}` }, metadata: {} })';
    for (const [name, source] of [["a.ipynb", send], ["b.ipynb", "6*7"]]) {
      await Deno.writeTextFile(
        join(folder, name),
        JSON.stringify({ ...notebook(code(source)), metadata, nbformat: 4 }),
      );
    }
    assertEquals((await notebooks("a.ipynb")).code, 0);
    const stored = JSON.parse(await Deno.readTextFile(join(folder, "a.ipynb")));
    assertEquals([stored.nbformat, textOf(stored.cells[0].outputs[0].data["text/plain"])], [4, "42"]);
    assertStringIncludes(textOf(stored.cells[0].source), "6 * 7");

    const { code: exit, stdout, stderr } = await notebooks("--check", ".");
    assertEquals(exit, 1);
    assertStringIncludes(stdout, "ok a.ipynb");
    for (const why of ["the output is stale", "it is not formatted", "Jupyter can lose the value"]) {
      assertStringIncludes(stderr, `b.ipynb: cell 1: ${why}`);
    }
  }));

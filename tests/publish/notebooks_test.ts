// The committed notebooks, the course among them. `deno task notebooks` refreshes their outputs.
import { join } from "node:path";
import { displayProblems, fragileOutputs, staleOutputs } from "../../lib/publish/notebook/checks.ts";
import { mapOverCores } from "../../lib/publish/notebook/execute.ts";
import { findNotebooks } from "../../lib/publish/notebook/find.ts";
import { readNotebook } from "../../lib/publish/notebook/format.ts";
import { withSharedKernels } from "../../lib/publish/notebook/shared_kernels.ts";
import { untidyCells } from "../../lib/publish/notebook/tidy.ts";
import { typeErrors } from "../../lib/publish/notebook/types.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assert, assertEquals } from "../assert.ts";
import { examples } from "../examples.ts";
import { code, notebook } from "./scratch.ts";

const folder = join(PACKAGE_ROOT, "notebooks");
const jobs = await Promise.all((await findNotebooks(folder)).map(async (name) => {
  const path = join(folder, name);
  return { name, path, notebook: await readNotebook(path) };
}));

Deno.test("every notebook runs, and its stored outputs are those of that run", async (t) => {
  assert(jobs.length > 0);
  const problems = await withSharedKernels((execute) =>
    mapOverCores(
      jobs,
      (job) => execute(job).then((fresh) => staleOutputs(job.notebook, fresh), (error) => [String(error)]),
    )
  );
  for (const [i, { name }] of jobs.entries()) await t.step(name, () => assertEquals(problems[i], []));
});

Deno.test("every notebook is small, and has only outputs that GitHub shows", () => {
  assertEquals(jobs.flatMap(({ name, notebook }) => displayProblems(notebook).map((why) => `${name}: ${why}`)), []);
});

Deno.test("every output is sent in a way that Jupyter does not lose, and has plain text", () => {
  assertEquals(jobs.flatMap(({ name, notebook }) => fragileOutputs(notebook).map((why) => `${name}: ${why}`)), []);
});

Deno.test("every cell is formatted", async () => {
  // One run of the formatter shows that all is well. Only otherwise is each notebook asked, to name the cell.
  const cells = jobs.flatMap(({ notebook }) => notebook.cells).map((cell) =>
    cell.outputs ? { ...cell, outputs: [] } : cell
  );
  if ((await untidyCells({ ...jobs[0].notebook, cells })).length === 0) return;
  for (const { name, notebook } of jobs) assertEquals([name, await untidyCells(notebook)], [name, []]);
});

// The type checker is slow to start, so one run serves both.
Deno.test("no cell has a type error, nor has any example in the library's comments", async () => {
  const asNotebooks = (await examples()).map(({ name, source }) => ({ path: name, notebook: notebook(code(source)) }));
  assertEquals(await typeErrors([...jobs, ...asNotebooks]), "");
});

// The committed notebooks, the course among them. `deno task notebooks` refreshes their outputs.
import { dirname, join } from "node:path";
import { Kernel } from "../../lib/publish/kernel/kernel.ts";
import { displayProblems, fragileOutputs, staleOutputs } from "../../lib/publish/notebook/checks.ts";
import { executeIn, type Job, mapOverCores } from "../../lib/publish/notebook/execute.ts";
import { findNotebooks } from "../../lib/publish/notebook/find.ts";
import { readNotebook } from "../../lib/publish/notebook/format.ts";
import { untidyCells } from "../../lib/publish/notebook/tidy.ts";
import { typeErrors } from "../../lib/publish/notebook/types.ts";
import { PACKAGE_ROOT } from "../../lib/io/host/package.ts";
import { assert, assertEquals } from "../assert.ts";

const folder = join(PACKAGE_ROOT, "notebooks");
const jobs = await Promise.all((await findNotebooks(folder)).map(async (name) => {
  const path = join(folder, name);
  return { name, path, notebook: await readNotebook(path) };
}));

/** Kernels that have run a notebook, and so have loaded the library, which is half of a notebook's time. */
const used: Kernel[] = [];

/**
 * A used kernel still holds the names of earlier notebooks. The type check shows that no notebook needs them, and one
 * that they get in the way of is run again in a new kernel.
 */
async function problemsOf(job: Job, kernel?: Kernel): Promise<string[]> {
  const running = kernel ?? await Kernel.start(dirname(job.path));
  const problems = await executeIn(running, job).then(
    (fresh) => staleOutputs(job.notebook, fresh),
    (error) => [String(error)],
  );
  if (problems.length === 0) used.push(running);
  else await running.stop();
  return problems.length > 0 && kernel ? problemsOf(job) : problems;
}

Deno.test("every notebook runs, and its stored outputs are those of that run", async (t) => {
  assert(jobs.length > 0);
  const problems = await mapOverCores(jobs, (job) => problemsOf(job, used.pop()));
  await Promise.all(used.map((kernel) => kernel.stop()));
  for (const [i, { name }] of jobs.entries()) await t.step(name, () => assertEquals(problems[i], []));
});

Deno.test("every notebook is small, and has only outputs that GitHub shows", () => {
  assertEquals(jobs.flatMap(({ name, notebook }) => displayProblems(notebook).map((why) => `${name}: ${why}`)), []);
});

Deno.test("every output is sent in a way that Jupyter does not lose, and has plain text", () => {
  assertEquals(jobs.flatMap(({ name, notebook }) => fragileOutputs(notebook).map((why) => `${name}: ${why}`)), []);
});

Deno.test("every cell is formatted", async () => {
  for (const { name, notebook } of jobs) assertEquals([name, await untidyCells(notebook)], [name, []]);
});

Deno.test("no cell has a type error", async () => {
  assertEquals(await typeErrors(jobs), "");
});

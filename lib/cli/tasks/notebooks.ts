import { join, relative } from "node:path";
import { writeWhole } from "../../io/host/files.ts";
import { displayProblems, fragileOutputs, staleOutputs } from "../../publish/notebook/checks.ts";
import { CellError, executeNotebook, type Job, mapOverCores } from "../../publish/notebook/execute.ts";
import { expandNotebookPaths } from "../../publish/notebook/find.ts";
import { readNotebook, serializeNotebook } from "../../publish/notebook/format.ts";
import { tidied, untidyCells } from "../../publish/notebook/tidy.ts";
import { typeErrors } from "../../publish/notebook/types.ts";
import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { defineCommand } from "../command.ts";
import { runTask } from "../run.ts";
import { note, print } from "../../io/host/terminal.ts";

async function refresh(job: Job, checkOnly: boolean): Promise<string[]> {
  try {
    if (!checkOnly) job.notebook = await tidied(job.notebook);
    const fresh = await executeNotebook(job);
    const stale = checkOnly ? [...await untidyCells(job.notebook), ...staleOutputs(job.notebook, fresh)] : [];
    if (!checkOnly) await writeWhole(job.path, serializeNotebook(fresh));
    return [...stale, ...fragileOutputs(fresh), ...displayProblems(fresh)].map((problem) => `${job.path}: ${problem}`);
  } catch (error) {
    if (error instanceof CellError) return [error.message];
    throw error;
  }
}

await runTask(
  "notebooks",
  "Format notebooks, run them in the Deno kernel and store their outputs",
  defineCommand({
    details:
      "Fails on a cell error, a type error, a notebook that is too large or an output that Jupyter can lose or GitHub would not show.",
    operands: [{ name: "FILE", help: "notebooks, or folders of them (default: all)", many: true, optional: true }],
    options: {
      check: { type: "boolean", help: "change nothing, and fail on a stale output or an unformatted cell too" },
    },
    examples: ["deno task notebooks notebooks/04_separability.ipynb"],
    async run({ check }, named) {
      const all = relative(".", join(PACKAGE_ROOT, "notebooks")) || ".";
      const paths = await expandNotebookPaths(named.length > 0 ? named : [all]);
      const jobs = await Promise.all(paths.map(async (path) => ({ path, notebook: await readNotebook(path) })));
      const problems = await mapOverCores(jobs, async (job) => {
        const start = performance.now();
        const found = await refresh(job, check);
        print(`${found.length ? "FAILED" : "ok"} ${job.path} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
        return found;
      });
      const report = [...problems.flat(), jobs.length > 0 ? await typeErrors(jobs) : ""].filter(Boolean);
      report.forEach((problem) => note(problem));
      return report.length > 0 ? 1 : 0;
    },
  }),
);

import { join } from "node:path";
import { NARROW_WIDTH } from "../charts/compose.ts";
import { InputError } from "../check/errors.ts";
import { executeNotebook, type Job, mapOverCores, type RunOptions } from "./notebook/execute.ts";
import { findNotebooks, isSolution } from "./notebook/find.ts";
import { type Notebook, readNotebook, textOf } from "./notebook/format.ts";
import { withScenario } from "./notebook/parameters.ts";
import { withSharedKernels } from "./notebook/shared_kernels.ts";
import { IS_PACKAGED, PACKAGE_ROOT } from "../io/host/package.ts";
import type { Chapter } from "./site/chapter.ts";
import { PHONE_WIDTH } from "./site/pictures.ts";
import { createWorkspace } from "./workspace.ts";

export interface ChapterOptions {
  /** The folder of notebooks; the project's own unless given. */
  notebooks?: string;
  /** The content of a scenario file, for every notebook but the course's to build on. */
  scenarioFile?: unknown;
  /** Told of every code cell that has run. */
  onProgress?(done: number, total: number, notebook: string): void;
}

/** Runs a notebook so that each chart also carries its layout for phones. Its cells come back as they were written. */
async function runWithNarrowCharts(execute: typeof executeNotebook, job: Job, options: RunOptions): Promise<Notebook> {
  const { cells } = job.notebook;
  const first = cells.findIndex(({ cell_type, source }) => cell_type === "code" && textOf(source).trim());
  if (first < 0) return job.notebook;
  // On the same line, so that errors keep their line numbers.
  const source = `void (globalThis.${NARROW_WIDTH} = ${PHONE_WIDTH}); ${textOf(cells[first].source)}`;
  const notebook = { ...job.notebook, cells: cells.with(first, { ...cells[first], source }) };
  const run = await execute({ ...job, notebook }, options);
  return { ...run, cells: run.cells.with(first, { ...run.cells[first], source: cells[first].source }) };
}

async function runFolder(folder: string, { notebooks, scenarioFile, onProgress }: ChapterOptions): Promise<Chapter[]> {
  const names = (await findNotebooks(folder)).filter((name) => !isSolution(name));
  if (names.length === 0) throw new InputError(`${folder}: there is no notebook in this folder`);
  const jobs = await Promise.all(names.map(async (name) => {
    const stored = await readNotebook(join(folder, name));
    const keepsItsOwn = scenarioFile === undefined || name.startsWith("course/");
    return { name, path: join(folder, name), notebook: keepsItsOwn ? stored : withScenario(stored, scenarioFile) };
  }));
  const total = jobs.flatMap(({ notebook }) => notebook.cells).filter((cell) => cell.cell_type === "code").length;
  let done = 0;
  const onCell = ({ name }: Job) => onProgress?.(Math.min(++done, total), total, name!);
  const runAll = (execute: typeof executeNotebook) =>
    mapOverCores(jobs, async (job, signal) => ({
      name: job.name,
      notebook: await runWithNarrowCharts(execute, job, { onCell, signal }),
    }));
  // Someone's own notebooks may change globals or the working folder, so each gets a new kernel.
  return notebooks ? runAll(executeNotebook) : withSharedKernels(runAll);
}

/** Runs every notebook but the course's solutions, one a core. The notebooks on disk stay as they are. */
export async function runChapters(options: ChapterOptions): Promise<Chapter[]> {
  if (options.notebooks || !IS_PACKAGED) {
    return runFolder(options.notebooks ?? join(PACKAGE_ROOT, "notebooks"), options);
  }
  // Under node_modules a kernel finds no deno.json, and would refuse the TypeScript files beside a notebook.
  const workspace = await Deno.makeTempDir({ prefix: "navfault-notebooks-" });
  try {
    await createWorkspace(workspace);
    return await runFolder(join(workspace, "notebooks"), options);
  } finally {
    await Deno.remove(workspace, { recursive: true });
  }
}

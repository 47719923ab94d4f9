import { dirname } from "node:path";
import { Kernel, KernelError } from "../kernel/kernel.ts";
import type { Message } from "../kernel/messages.ts";
import { type Cell, type Notebook, textOf } from "./format.ts";
import { OutputCollector } from "./outputs.ts";
import { syntaxError } from "./tidy.ts";

const CELL_TIMEOUT_MS = 30 * 60_000;

/** A cell threw, hung or killed its kernel. The message names the notebook and the cell. */
export class CellError extends Error {
  override name = "CellError";

  /** `thrown` is the name of what the cell threw, such as "InputError". */
  constructor(message: string, readonly thrown?: string) {
    super(message);
  }
}

export interface Job {
  /** The kernel runs in this file's folder. */
  path: string;
  /** What messages call the notebook, if not by its path. */
  name?: string;
  notebook: Notebook;
}

export interface RunOptions {
  cellTimeoutMs?: number;
  /** Called after every code cell. */
  onCell?(job: Job): void;
  /** Stops the kernel, and so fails the cell that is running. */
  signal?: AbortSignal;
}

function failAt(where: string): (error: unknown) => never {
  return (error) => {
    throw error instanceof KernelError ? new CellError(`${where}: ${error.message}`) : error;
  };
}

/** Runs one cell's code, and gives the messages that it published. */
async function runCell(kernel: Kernel, code: string, timeoutMs: number, where: string): Promise<Message[]> {
  const { succeeded, published } = await kernel.execute(code, timeoutMs).catch(failAt(where));
  // A value that throws while it is displayed publishes an error, although the reply says "ok".
  const error = published.find(({ type }) => type === "error")?.content;
  if (error) {
    const stack = error.ename === "InputError" ? [] : (error.traceback as string[]).filter((l) => /at .*file:/.test(l));
    throw new CellError([`${where}: ${error.ename}: ${error.evalue}`, ...stack].join("\n"), String(error.ename));
  }
  if (!succeeded) throw new CellError(`${where}: ${await syntaxError(code) ?? "the cell is not valid TypeScript"}`);
  return published;
}

/** Runs a notebook from top to bottom, and gives a copy with its outputs. It must have some. */
export async function executeIn(kernel: Kernel, job: Job, options: RunOptions = {}): Promise<Notebook> {
  const { cellTimeoutMs = CELL_TIMEOUT_MS, onCell, signal } = options, name = job.name ?? job.path;
  const cells: Cell[] = [], collector = new OutputCollector();
  const stop = () => kernel.stop();
  signal?.addEventListener("abort", stop);
  try {
    let count = 0;
    for (const [i, cell] of job.notebook.cells.entries()) {
      signal?.throwIfAborted();
      if (cell.cell_type !== "code") cells.push(cell);
      else {
        const published = await runCell(kernel, textOf(cell.source), cellTimeoutMs, `${name}, cell ${i + 1}`);
        cells.push({ ...cell, execution_count: ++count, outputs: collector.ofCell(published, count) });
        onCell?.(job);
      }
    }
  } finally {
    signal?.removeEventListener("abort", stop);
  }
  const code = cells.filter(({ cell_type, source }) => cell_type === "code" && textOf(source).trim());
  if (code.length > 0 && code.every(({ outputs }) => outputs!.length === 0)) {
    throw new CellError(`${name}: the notebook ran, but no cell showed anything; use \`await show(…)\``);
  }
  return { ...job.notebook, cells };
}

/** Starts a kernel in the folder of a notebook. */
export function kernelFor(job: Job): Promise<Kernel> {
  return Kernel.start(dirname(job.path)).catch(failAt(job.name ?? job.path));
}

/** Runs a notebook as {@link executeIn} does, in a kernel of its own. */
export async function executeNotebook(job: Job, options: RunOptions = {}): Promise<Notebook> {
  const kernel = await kernelFor(job);
  try {
    return await executeIn(kernel, job, options);
  } finally {
    await kernel.stop();
  }
}

const MOST_KERNELS = 8;

/** Maps `items` with one piece of work a core. The first failure aborts the rest, and is thrown once they have ended. */
export async function mapOverCores<T, R>(
  items: readonly T[],
  work: (item: T, signal: AbortSignal) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const failure = new AbortController();
  await Promise.all(Array.from({ length: Math.min(navigator.hardwareConcurrency, MOST_KERNELS) }, async () => {
    try {
      for (const [i, item] of queue) if (!failure.signal.aborted) results[i] = await work(item, failure.signal);
    } catch (error) {
      failure.abort(error);
    }
  }));
  failure.signal.throwIfAborted();
  return results;
}

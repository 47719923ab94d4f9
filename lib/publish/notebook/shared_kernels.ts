// Starting a kernel and loading the library takes about as long as a notebook's own work, so notebooks can share that.
import { dirname } from "node:path";
import type { Kernel } from "../kernel/kernel.ts";
import { CellError, executeIn, executeNotebook, type Job, kernelFor } from "./execute.ts";
import { type Notebook, textOf } from "./format.ts";

const SPOILING_TIMEOUT_MS = 60_000;

interface Shared {
  kernel: Kernel;
  folder: string;
  /** The global names that it started with. */
  builtIn: Set<string>;
  /** A name can only be declared again in the same way. These are the ones that are not `const`. */
  keywords: Map<string, "let" | "var">;
}

async function start(job: Job): Promise<Shared> {
  const kernel = await kernelFor(job), folder = dirname(job.path);
  return { kernel, folder, builtIn: new Set(await kernel.globalNames()), keywords: new Map() };
}

/**
 * Spoils the names that notebooks have declared, so that a later one cannot use them by mistake. A name cannot be
 * removed, but it can be declared again as a revoked proxy, which throws when it is read from, called or computed with.
 */
async function spoilNames({ kernel, builtIn, keywords }: Shared, { cells }: Notebook): Promise<boolean> {
  const code = cells.filter(({ cell_type }) => cell_type === "code").map(({ source }) => textOf(source)).join("\n");
  for (const [, word, name] of code.matchAll(/^(?:async )?(let|var|function)\*? ([\p{L}\p{N}_$]+)/gmu)) {
    keywords.set(name, word === "let" ? "let" : "var");
  }
  const spoiled = "(({ proxy, revoke }) => (revoke(), proxy))(Proxy.revocable({}, {}))";
  const names = (await kernel.globalNames()).filter((name) => !builtIn.has(name));
  const declarations = names.map((name) => `${keywords.get(name) ?? "const"} ${name} = ${spoiled};`);
  return (await kernel.execute(declarations.join("\n"), SPOILING_TIMEOUT_MS)).succeeded;
}

/**
 * Gives `work` a stand-in for {@link executeNotebook} that runs one folder's notebooks in the same few kernels. A
 * notebook that fails there is run again in a kernel of its own, in case an earlier one was in its way.
 */
export async function withSharedKernels<T>(work: (execute: typeof executeNotebook) => Promise<T>): Promise<T> {
  const idle: Shared[] = [];
  try {
    return await work(async (job, options = {}) => {
      const folder = dirname(job.path), at = idle.findIndex((shared) => shared.folder === folder);
      const shared = at >= 0 ? idle.splice(at, 1)[0] : await start(job);
      let notebook: Notebook;
      try {
        notebook = await executeIn(shared.kernel, job, options);
      } catch (error) {
        await shared.kernel.stop();
        if (at < 0 || !(error instanceof CellError) || options.signal?.aborted) throw error;
        return await executeNotebook(job, options);
      }
      if (await spoilNames(shared, notebook).catch(() => false)) idle.push(shared);
      else await shared.kernel.stop();
      return notebook;
    });
  } finally {
    await Promise.all(idle.map(({ kernel }) => kernel.stop()));
  }
}

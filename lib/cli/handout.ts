import { basename, join } from "node:path";
import { InputError, inSource } from "../check/errors.ts";
import { atPath, writeWhole } from "../io/host/files.ts";
import { CellError, executeNotebook, mapOverCores } from "../publish/notebook/execute.ts";
import { expandNotebookPaths } from "../publish/notebook/find.ts";
import { readNotebook, serializeNotebook } from "../publish/notebook/format.ts";
import { studentVersion } from "../publish/notebook/student.ts";
import { defineCommand } from "./command.ts";
import { note, print } from "../io/host/terminal.ts";

async function checkTargets(paths: readonly string[], out: string): Promise<void> {
  const sources = await Promise.all(paths.map((path) => atPath(path, () => Deno.realPath(path))));
  for (const [i, path] of paths.entries()) {
    const target = join(out, basename(path));
    if (sources.includes(await Deno.realPath(target).catch(() => ""))) {
      throw new InputError(`${target} holds solutions and would be overwritten; choose another --out`);
    }
    // Windows and macOS do not tell names apart by their case.
    const twin = paths.slice(0, i).find((other) => basename(other).toLowerCase() === basename(path).toLowerCase());
    if (twin) throw new InputError(`${twin} and ${path} would both become ${target}; rename one`);
  }
}

export default defineCommand({
  details: `Takes out the marked solutions, runs what is left to prove that it runs, and stores that run's outputs.
    Notebooks of the same names in the folder are replaced.`,
  operands: [{ name: "SOLUTIONS", help: "notebooks with solutions, or folders of them", many: true }],
  options: { out: { type: "string", value: "DIR", required: true, help: "the folder for the students' notebooks" } },
  examples: ["navfault handout notebooks/course/solutions --out notebooks/course"],
  async run({ out }, named) {
    const paths = await expandNotebookPaths(named);
    if (paths.length === 0) throw new InputError(`there is no notebook in ${named.join(", ")}`);
    await checkTargets(paths, out);
    const jobs = await Promise.all(paths.map(async (path) => {
      const solutions = await readNotebook(path);
      return { path, name: `${path} without its solutions`, notebook: inSource(path, () => studentVersion(solutions)) };
    }));
    try {
      const notebooks = await mapOverCores(jobs, (job, signal) => executeNotebook(job, { signal }));
      for (const [i, notebook] of notebooks.entries()) {
        const target = join(out, basename(paths[i]));
        await writeWhole(target, serializeNotebook(notebook));
        print(`Wrote ${target}`);
      }
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      note(error.message);
      return 1;
    }
  },
});

import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { runDeno } from "../run_deno.ts";
import type { Job } from "./execute.ts";
import { textOf } from "./format.ts";

const PREAMBLE = ['/// <reference lib="deno.unstable" />', "export {};"];

/** A notebook's code cells as one module, and for each of its lines the place in the notebook. */
function asModule({ path, notebook }: Job): { code: string; places: string[] } {
  const lines = [...PREAMBLE];
  const places = PREAMBLE.map(() => path);
  const absolute = (specifier: string) => new URL(specifier, pathToFileURL(resolve(path))).href;
  notebook.cells.forEach((cell, i) => {
    if (cell.cell_type !== "code") return;
    const source = textOf(cell.source).replace(/(?<=\b(?:from |import |import\()")\.\.?\/[^"]*/g, absolute);
    // The semicolon keeps a cell's last expression apart from a bracket that opens the next cell.
    [...source.split("\n"), ";"].forEach((line, k) => {
      lines.push(line);
      places.push(`${path}, cell ${i + 1}, line ${k + 1}`);
    });
  });
  return { code: lines.join("\n"), places };
}

/**
 * What `deno check` says against the notebooks' cells, or "" if nothing; the kernel only strips types. A notebook is
 * checked as one module, so it declares each name once.
 */
export async function typeErrors(
  jobs: readonly Job[],
  config: string = join(PACKAGE_ROOT, "deno.json"),
): Promise<string> {
  const folder = await Deno.makeTempDir({ prefix: "navfault-cells-" });
  try {
    const modules = jobs.map(asModule);
    const files = jobs.map(({ path }, i) => join(folder, `${basename(path).replace(/\W/g, "_")}.${i}.cells.ts`));
    for (const [i, file] of files.entries()) await Deno.writeTextFile(file, modules[i].code);
    const { success, output } = await runDeno(["check", "--quiet", "--config", config, ...files]);
    if (success) return "";
    const place = (_: string, i: string, line: string) => modules[Number(i)].places[Number(line) - 1];
    return output.replace(/file:\S*\.(\d+)\.cells\.ts:(\d+):\d+/g, place);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

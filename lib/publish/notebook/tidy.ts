import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { type Notebook, serializeNotebook, textOf } from "./format.ts";

/**
 * A notebook with its cells as `deno fmt` lays them out. `deno fmt --check` cannot do this job: Deno 2.9 calls any cell
 * without a final line break unformatted, although it would change nothing.
 */
export async function tidied(notebook: Notebook): Promise<Notebook> {
  const formatter = new Deno.Command(Deno.execPath(), {
    args: ["fmt", "--ext", "ipynb", "-"],
    cwd: PACKAGE_ROOT,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const [{ success, stdout, stderr }] = await Promise.all([
    formatter.output(),
    new Blob([serializeNotebook(notebook)]).stream().pipeTo(formatter.stdin),
  ]);
  if (!success) throw new Error(`deno fmt failed: ${new TextDecoder().decode(stderr)}`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** The cells that {@link tidied} would change. */
export async function untidyCells(notebook: Notebook): Promise<string[]> {
  const { cells } = await tidied(notebook);
  return notebook.cells.flatMap(({ source }, i) =>
    textOf(source) === textOf(cells[i].source) ? [] : [`cell ${i + 1}: it is not formatted`]
  );
}

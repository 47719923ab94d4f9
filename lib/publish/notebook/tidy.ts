import { PACKAGE_ROOT } from "../../io/host/package.ts";
import { runDeno } from "../run_deno.ts";
import { type Notebook, serializeNotebook, textOf } from "./format.ts";

/**
 * A notebook with its cells as `deno fmt` lays them out. `deno fmt --check` cannot do this job: Deno 2.9 calls any cell
 * without a final line break unformatted, although it would change nothing.
 */
export async function tidied(notebook: Notebook): Promise<Notebook> {
  const args = ["fmt", "--quiet", "--ext", "ipynb", "-"];
  const { success, output } = await runDeno(args, PACKAGE_ROOT, serializeNotebook(notebook));
  if (!success) throw new Error(`deno fmt failed: ${output}`);
  return JSON.parse(output);
}

/** The cells that {@link tidied} would change. */
export async function untidyCells(notebook: Notebook): Promise<string[]> {
  const { cells } = await tidied(notebook);
  return notebook.cells.flatMap(({ source }, i) =>
    textOf(source) === textOf(cells[i].source) ? [] : [`cell ${i + 1}: it is not formatted`]
  );
}

/** Where and why code does not parse. The kernel refuses such code without saying either. */
export async function syntaxError(code: string): Promise<string | undefined> {
  const { output } = await runDeno(["fmt", "--no-config", "--ext", "ts", "-"], undefined, code);
  const [, message, line] = output.match(/^error: (SyntaxError: .*)[^]*:(\d+):\d+$/) ?? [];
  return message && `${message}, in line ${line}:\n  ${code.split("\n")[Number(line) - 1]?.trim() ?? ""}`;
}

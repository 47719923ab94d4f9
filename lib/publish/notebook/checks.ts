// What is asked of a committed notebook. Each check gives a list of problems, empty when all is well.
import { type Bundle, type Cell, mediaOf, type Notebook, serializeNotebook, textOf } from "./format.ts";

export const SIZE_LIMIT_BYTES = 500_000;

const NUMBER = /(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/;

function isRoundOff(x: number): boolean {
  return x === 0 || (Math.abs(x) > 1e-18 && Math.abs(x) < 1e-10);
}

/** Whether two printed numbers could be one computation on two processors. */
function agree(a: string, b: string): boolean {
  const [x, y] = [Number(a), Number(b)];
  if (x === y || (isRoundOff(x) && isRoundOff(y))) return true;
  const printed = (a.length > b.length ? a : b).match(/(\d+)\.(\d+)(?:e(.+))?/);
  if (!printed) return false;
  const [, whole, decimals, exponent = 0] = printed;
  // Rounding can tip the last digit, but in a short number that digit is the result.
  const isLong = (whole + decimals).replace(/^0+/, "").length >= 4;
  const lastDigit = isLong ? 1.01 * 10 ** (Number(exponent) - decimals.length) : 0;
  return Math.abs(x - y) <= Math.max(lastDigit, 1e-11 * Math.abs(x));
}

function flatten({ outputs = [] }: Cell): string {
  const texts = outputs.map((output) => {
    if (!("data" in output)) return `${output.output_type} ${textOf(output.text ?? "")}`;
    const media = Object.keys(output.data).sort().map((type) => `${type} ${mediaOf(output.data, type)}`);
    return [output.output_type, ...media].join("\n");
  });
  return texts.join("\n");
}

/** Cells whose stored outputs differ from those of a fresh run by more than floating-point round-off. */
export function staleOutputs(stored: Notebook, fresh: Notebook): string[] {
  return stored.cells.flatMap((cell, i) => {
    const [was, is] = [cell, fresh.cells[i]].map((version) => flatten(version).split(NUMBER));
    const same = (k: number) => was[k] === is[k] || (k % 2 === 1 && agree(was[k] ?? "", is[k] ?? ""));
    const at = (was.length > is.length ? was : is).findIndex((_, k) => k >= was.length || k >= is.length || !same(k));
    if (at < 0) return [];
    let offset = 0;
    while (at % 2 === 0 && offset < was[at]?.length && was[at][offset] === is[at]?.[offset]) offset++;
    const start = Math.max(0, was.slice(0, at).join("").length + offset - 30);
    const excerpt = (parts: string[]) => JSON.stringify(parts.join("").slice(start, start + 70));
    return [`cell ${i + 1}: the output is stale: ${excerpt(was)} is now ${excerpt(is)}`];
  });
}

const SHOWN_BY_GITHUB = ["image/svg+xml", "image/png", "image/jpeg", "text/markdown", "text/latex", "text/html"];
const STRIPPED_BY_GITHUB = /<(script|iframe|svg|canvas|style)\b/i;

function whyHidden(data: Bundle): string | undefined {
  const markup = ["text/html", "text/markdown"].map((type) => mediaOf(data, type) ?? "").join("");
  const tag = markup.match(STRIPPED_BY_GITHUB)?.[1];
  if (tag) return `GitHub strips <${tag}> from outputs; show one image/svg+xml or a plain table`;
  const svg = mediaOf(data, "image/svg+xml");
  if (svg && !/<svg\b[^>]*\bxmlns="http:\/\/www\.w3\.org\/2000\/svg"/.test(svg)) {
    return "GitHub shows SVG as an image, which needs the xmlns attribute";
  }
  const types = Object.keys(data).filter((type) => type !== "text/plain");
  if (types.length > 0 && !types.some((type) => SHOWN_BY_GITHUB.includes(type))) {
    return `GitHub does not show ${types.join(", ")}`;
  }
  if (/^Promise \{/.test(mediaOf(data, "text/plain") ?? "")) return "the output is a promise; await it";
}

/** What keeps a notebook from being read on GitHub: its size, and outputs that are not shown there. */
export function displayProblems(notebook: Notebook): string[] {
  const bytes = new TextEncoder().encode(serializeNotebook(notebook)).length;
  const hidden = notebook.cells.flatMap(({ outputs = [] }, i) =>
    outputs.flatMap((output) => "data" in output && whyHidden(output.data) || []).map((why) => `cell ${i + 1}: ${why}`)
  );
  const size = `it takes ${Math.round(bytes / 1000)} KB, and must stay under ${SIZE_LIMIT_BYTES / 1000} KB`;
  return bytes < SIZE_LIMIT_BYTES ? hidden : [size, ...hidden];
}

/** A call of `show` that is neither awaited nor returned, or a way of showing that does not wait for the kernel. */
const DOES_NOT_WAIT = /^\s*(?:void )?show\(|\bDeno\.jupyter\.display\(/m;

function whyFragile({ source, outputs = [] }: Cell): string | undefined {
  const kinds = outputs.map(({ output_type }) => output_type), cure = "use `await show(…)`";
  if (kinds.includes("execute_result")) return `Jupyter can lose the value that the cell ends on; ${cure}`;
  if (kinds.includes("stream")) return `Jupyter can lose printed text; ${cure}`;
  const call = textOf(source).match(DOES_NOT_WAIT)?.[0].trim();
  if (call) return `Jupyter can lose what \`${call}…)\` sends; ${cure}`;
  if (outputs.some((output) => "data" in output && !mediaOf(output.data, "text/plain")?.trim())) {
    return "an output has no text/plain, so it can look blank until the notebook is trusted";
  }
}

/** Cells of a notebook that has run whose outputs a reader may not get to see in Jupyter. */
export function fragileOutputs({ cells }: Notebook): string[] {
  return cells.flatMap((cell, i) => {
    const why = cell.cell_type === "code" && whyFragile(cell);
    return why ? [`cell ${i + 1}: ${why}`] : [];
  });
}

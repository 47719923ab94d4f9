/** The key under which Deno's Jupyter kernel looks for a value's rich representations. */
export const DISPLAY: unique symbol = Symbol.for("Jupyter.display");

/** Something that a notebook can show: pass it to {@link show}. */
export interface Displayable {
  /** Its representations, by media type. One of them is `text/plain`. */
  [DISPLAY](): Record<string, string>;
}

type Bundle = Record<string, unknown>;

interface Jupyter {
  format(value: unknown): Promise<Bundle>;
  display(bundle: Bundle, options: { raw: true }): Promise<void>;
}

/** How long the kernel is given to send an output before the cell goes on. */
const SENDING_MS = 15;

function jupyter(): Jupyter | undefined {
  try {
    return (globalThis as { Deno?: { jupyter?: Jupyter } }).Deno?.jupyter;
  } catch {
    // Deno throws when it is not running as a kernel.
    return undefined;
  }
}

function isDisplayable(value: unknown): value is Displayable {
  return typeof value === "object" && value !== null && DISPLAY in value;
}

async function bundleOf(value: unknown, kernel: Jupyter): Promise<Bundle> {
  if (typeof value === "string") return { "text/plain": value };
  const bundle = await kernel.format(value);
  return { "text/plain": bundle["text/markdown"] ?? `[${Object.keys(bundle).join(", ")}]`, ...bundle };
}

/**
 * Shows charts, tables, prose or any other values below a notebook cell, in order. Always await it.
 *
 * Deno also shows a cell's last value and what `console.log` prints, but it may report that the cell has ended before
 * it has sent them. On a busy computer they are then lost. Outside a notebook, `show` prints each value's plain text.
 *
 * @example
 * ```ts
 * import { prose, show, table } from "navfault/charts";
 *
 * await show(table([{ label: "SV1", mdbM: 11.52 }]), prose`The MDB is ${11.52} m.`);
 * ```
 */
export async function show(...values: readonly unknown[]): Promise<void> {
  const kernel = jupyter();
  for (const pending of values) {
    const value = await pending;
    if (kernel) {
      await kernel.display(await bundleOf(value, kernel), { raw: true });
      await new Promise((resolve) => setTimeout(resolve, SENDING_MS));
    } else console.log(isDisplayable(value) ? value[DISPLAY]()["text/plain"] : value);
  }
}

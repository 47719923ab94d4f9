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

const WAITING_ROUNDS = 12;
const ROUND_MS = 2;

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
 * Waits while another thread of the kernel encodes, signs and sends an output. Deno does not say when that is done, and
 * no fixed pause suits a busy computer. So we do the same work several times over, which slows down as the kernel does.
 */
async function outlastSending(bundle: Bundle): Promise<void> {
  for (let round = 0; round < WAITING_ROUNDS; round++) {
    await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(bundle)));
    await new Promise((resolve) => setTimeout(resolve, ROUND_MS));
  }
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
      const bundle = await bundleOf(value, kernel);
      await kernel.display(bundle, { raw: true });
      await outlastSending(bundle);
    } else console.log(isDisplayable(value) ? value[DISPLAY]()["text/plain"] : value);
  }
}

import type { Cell, Notebook } from "../../lib/publish/notebook/format.ts";

export function markdown(source: string): Cell {
  return { cell_type: "markdown", metadata: {}, source };
}

export function code(source: string, ...tags: string[]): Cell {
  return { cell_type: "code", metadata: { tags }, source, execution_count: null, outputs: [] };
}

/** A code cell that has shown `data`. */
export function showing(data: Record<string, unknown>): Cell {
  return { ...code("chart()"), outputs: [{ output_type: "display_data", data, metadata: {} }] };
}

export function notebook(...cells: Cell[]): Notebook {
  return { cells };
}

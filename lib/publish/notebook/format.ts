// The parts of nbformat 4 (https://nbformat.readthedocs.io/en/latest/format_description.html) that navfault uses.
import * as v from "valibot";
import { isRecord, validate } from "../../check/schema.ts";
import { readJsonFile } from "../../io/host/json_file.ts";

/** Text as a notebook stores it: whole, or as lines that keep their line breaks. */
export type Multiline = string | string[];

/** One thing to show, in each of its media types. */
export type Bundle = Record<string, unknown>;

export type Output =
  | { output_type: "stream"; name: string; text: Multiline }
  | { output_type: "display_data" | "execute_result"; data: Bundle; metadata: object; execution_count?: number };

export interface Cell {
  cell_type: "markdown" | "code" | "raw";
  id?: string;
  metadata: { tags?: string[] };
  source: Multiline;
  /** Pictures that a text cell shows as `attachment:NAME`, by that name. */
  attachments?: Record<string, Bundle>;
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
  nbformat_minor?: number;
}

const shape = v.object({
  cells: v.array(v.object({
    cell_type: v.picklist(["markdown", "code", "raw"]),
    metadata: v.object({ tags: v.optional(v.array(v.string())) }),
    source: v.union([v.string(), v.array(v.string())]),
  })),
});

export function textOf(text: Multiline): string {
  return typeof text === "string" ? text : text.join("");
}

export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function sorted(_key: string, value: unknown): unknown {
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1)) : value;
}

/** The text of one media type in a bundle, if it is there. JSON is stored as a value, and given here as indented text. */
export function mediaOf(data: Bundle, type: string): string | undefined {
  if (data[type] === undefined) return undefined;
  return /[/+]json$/.test(type) ? JSON.stringify(data[type], sorted, 2) : textOf(data[type] as Multiline);
}

function withUnixLines(cell: Cell): Cell {
  const text = textOf(cell.source);
  return text.includes("\r\n") ? { ...cell, source: linesOf(text.replaceAll("\r\n", "\n")) } : cell;
}

/** Reads a notebook, keeping all that navfault does not use. */
export function readNotebook(path: string): Promise<Notebook> {
  return readJsonFile(path, (value) => {
    validate(shape, value, "the notebook");
    const notebook = value as Notebook;
    return { ...notebook, cells: notebook.cells.map(withUnixLines) };
  });
}

/** The text that Jupyter would save: sorted keys, indented by one space. Opening and saving then changes nothing. */
export function serializeNotebook(notebook: Notebook): string {
  return `${JSON.stringify(notebook, sorted, 1)}\n`;
}

// Cells and numbers of delimited text, as loggers and spreadsheets write them.

/** In the order in which to try them: a comma may also be a decimal mark, and a space part of a name. */
export const DELIMITERS = ["\t", ";", "|", ",", " "] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** The start of a comment line, which a spreadsheet may have quoted. */
export const COMMENT = /^\s*"?(?:#+|%+|\/\/)\s*/;

/** The cells of a line, unquoted but not trimmed. A space as delimiter stands for any run of spaces and tabs. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  if (!line.includes('"')) return delimiter === " " ? line.trim().split(/[ \t]+/) : line.split(delimiter);
  const text = delimiter === " " ? line.trim().replace(/[ \t]+/g, " ") : line;
  const cells = [""];
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const last = cells.length - 1;
    if (text[at] === delimiter && !quoted) cells.push("");
    else if (text[at] !== '"') cells[last] += text[at];
    else if (quoted && text[at + 1] === '"') cells[last] += text[at++];
    else if (quoted || cells[last].trim() === "") quoted = !quoted;
    else cells[last] += '"';
  }
  return cells;
}

/** Whether a line holds no more than what a spreadsheet writes for an empty row. */
export function isBlankRow(line: string): boolean {
  return /^[\s,;|"]*$/.test(line);
}

export type DecimalMark = "." | ",";

/** "1,234" is either one and a bit or over a thousand. */
const EITHER_WAY = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[ed][+-]?\d+)?$/i;

function tidy(cell: string): string {
  return cell.normalize("NFKC").trim().replace(/^'/, "").replaceAll("−", "-");
}

/** The decimal mark that a cell proves, if it proves one. */
export function provenMark(cell: string): DecimalMark | undefined {
  const text = tidy(cell);
  return PLAIN.test(text) && !EITHER_WAY.test(text) ? /[.,]/.exec(text)?.[0] as DecimalMark | undefined : undefined;
}

/** Whether a cell's value depends on which mark is the decimal one. */
export function isAmbiguousNumber(cell: string): boolean {
  return EITHER_WAY.test(tidy(cell));
}

/**
 * A cell's finite number, or NaN. Either mark is read as decimal where it cannot separate thousands. Where it can, and
 * is not `mark`, it separates thousands only if the user has `stated` the mark.
 */
export function parseNumber(cell: string, mark: DecimalMark, stated = false): number {
  // Number() would read a blank as 0, and "1.234" wrongly in a file of decimal commas.
  const quick = mark === "." ? Number(cell) : cell.includes(".") ? NaN : Number(cell.replace(",", "."));
  if (quick !== 0 && Number.isFinite(quick)) return quick;
  const text = tidy(cell);
  if (EITHER_WAY.test(text) && !text.includes(mark)) return stated ? Number(text.replace(/[.,]/, "")) : NaN;
  if (PLAIN.test(text)) {
    const value = Number(text.replace(",", ".").replace(/d/i, "e"));
    return Number.isFinite(value) ? value : NaN;
  }
  const grouped = GROUPED.exec(text);
  return grouped ? Number(`${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? ""}`) : NaN;
}

/** A name or unit reduced to lower-case letters and digits: "Acc X (m/s²)" gives "accxms2". */
export function bareName(name: string): string {
  return name.normalize("NFKD").toLowerCase().replaceAll("°", "deg").replaceAll("μ", "u").replace(/[^a-z0-9]/g, "");
}

/** A week is whole, so a mark in "2,381" can only separate thousands. */
export function parseWeek(cell: string): number {
  return parseNumber(cell.length > 4 && isAmbiguousNumber(cell) ? cell.replace(/[.,]/, "") : cell, ".");
}

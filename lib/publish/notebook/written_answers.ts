// The text cells of a lab in which students answer in their own words.
import { type Cell, linesOf, type Notebook, textOf } from "./format.ts";

const TAG = "answer";
const LEAD = "**Your answer.**";
const INVITATION = "_Double-click this cell, and write it here._";
/** Where a question starts, in the text before its answer. */
const QUESTION = /^(?:\*\*(?:Question|Exercise)|#+ )/gm;

export interface WrittenAnswer {
  question: string;
  /** Empty if the student wrote nothing. */
  text: string;
}

/** Some editors drop tags, and some students overwrite the lead, so either marks the cell. */
export function isAnswerCell({ cell_type, metadata, source }: Cell): boolean {
  return cell_type !== "code" && (metadata.tags?.includes(TAG) || textOf(source).trimStart().startsWith(LEAD));
}

/** What students get in place of a model answer. */
export function blankAnswer({ id }: Cell): Cell {
  return { cell_type: "markdown", id, metadata: { tags: [TAG] }, source: linesOf(`${LEAD} ${INVITATION}`) };
}

/** Each answer in a notebook, with the question that stands before it. */
export function writtenAnswers({ cells }: Notebook): WrittenAnswer[] {
  return cells.flatMap((cell, i) => {
    if (!isAnswerCell(cell)) return [];
    const asking = cells.slice(0, i).findLast((other) => other.cell_type === "markdown" && !isAnswerCell(other));
    const before = textOf(asking?.source ?? ""), start = [...before.matchAll(QUESTION)].at(-1)?.index;
    const text = textOf(cell.source).replace(LEAD, "").replace(INVITATION, "").trim();
    return { question: before.slice(start).trim(), text };
  });
}

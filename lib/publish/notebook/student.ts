// A lab's student notebook, made from its solutions. docs/teaching.md describes the markers.
import { Buffer } from "node:buffer";
import { InputError, inSource } from "../../check/errors.ts";
import { type Cell, linesOf, type Notebook, textOf } from "./format.ts";
import { blankAnswer, isAnswerCell } from "./written_answers.ts";

const MARKER = /\b(?:BEGIN|END)[ _-]+(?:SOLUTION|HIDDEN)/i;
const BLOCK = /^([ \t]*)\/\/ *BEGIN SOLUTION[ \t]*\n([^]*?)^[ \t]*\/\/ *END SOLUTION[ \t]*$/gim;
const HIDDEN = /^\/\/ *BEGIN HIDDEN[ \t]*\n([^]*?)^\/\/ *END HIDDEN[ \t]*$/gim;
const ANSWER = /^(?:const|let) ([\p{L}\p{N}_$]+): (.+?) =(?!>)/gmu;

/**
 * What replaces a solution. A function returns `todo()`. At the top level, each constant with a type is an answer and
 * becomes `todo()`; the other lines are intermediate steps, and are dropped.
 */
function blanks(indent: string, solution: string): string {
  if (MARKER.test(solution)) throw new InputError('a "// BEGIN SOLUTION" is not closed before the next');
  if (indent) return `${indent}return todo();`;
  const answers = Array.from(solution.matchAll(ANSWER), ([, name, type]) => `const ${name}: ${type} = todo();`);
  return answers.join("\n") || "// Your own work goes here.";
}

/** Code that still runs, and sees the notebook's names, but cannot be read at a glance. It is no secret. */
function encoded(code: string): string {
  if (MARKER.test(code)) throw new InputError('a "// BEGIN HIDDEN" is not closed before the next marker');
  const module = Buffer.from(`export default async () => {\n${code}};`).toString("base64");
  return "// The next line sets up a check. Leave it as it is.\n" +
    `await (await import("data:application/typescript;base64,${module}")).default();`;
}

function studentCell(cell: Cell): Cell {
  const text = textOf(cell.source).replaceAll("\r\n", "\n"), isCode = cell.cell_type === "code";
  // Solutions lie one folder deeper than the notebooks made from them.
  const source = isCode
    ? text.replace(HIDDEN, (_, code) => encoded(code)).replace(BLOCK, (_, indent, code) => blanks(indent, code))
    : text.replaceAll("](../", "](");
  if (MARKER.test(source)) {
    throw new InputError(
      isCode
        ? 'a solution needs "// BEGIN SOLUTION" and "// END SOLUTION", each on a line of its own; ' +
          "so does HIDDEN, at the start of the line"
        : 'markers work only in code; give a text cell the tag "solution"',
    );
  }
  return { ...cell, source: linesOf(source), ...isCode && { outputs: [], execution_count: null } };
}

/** The notebook without its solutions, its model answers and its outputs. */
export function studentVersion(solutions: Notebook): Notebook {
  const isSolution = ({ metadata }: Cell) => metadata.tags?.some((tag) => /^solutions?$/i.test(tag));
  if (!solutions.cells.some((cell) => isSolution(cell) || isAnswerCell(cell) || MARKER.test(textOf(cell.source)))) {
    throw new InputError('nothing is marked as a solution, so all would be handed out; use "// BEGIN SOLUTION"');
  }
  const cells = solutions.cells.flatMap((cell, i) =>
    isAnswerCell(cell) ? blankAnswer(cell) : isSolution(cell) ? [] : inSource(`cell ${i + 1}`, () => studentCell(cell))
  );
  return { ...solutions, cells };
}

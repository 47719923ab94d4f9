import { join } from "node:path";
import { InputError } from "../check/errors.ts";
import { between } from "../check/schema.ts";
import { toCsv } from "../io/csv_writer.ts";
import { atPath, listFiles } from "../io/host/files.ts";
import { print, progress, warn } from "../io/host/terminal.ts";
import { checkDenoVersion } from "../publish/kernel/version.ts";
import { markAll, type Marks } from "../publish/marking/mark.ts";
import { expandNotebookPaths, isNotebook } from "../publish/notebook/find.ts";
import { defineCommand } from "./command.ts";

/** The notebooks in `named`. Any other file in a folder may be someone's work too, so it is mentioned. */
async function submissions(named: readonly string[]): Promise<string[]> {
  for (const path of named) {
    const { isDirectory } = await atPath(path, () => Deno.stat(path));
    const others = isDirectory ? (await listFiles(path)).filter((name) => !isNotebook(name)) : [];
    const more = others.length > 1 ? `, and ${others.length - 1} more` : "";
    if (others.length > 0) warn(`left out what is not a notebook: ${join(path, others[0])}${more}`);
  }
  return notebooksIn(named);
}

async function notebooksIn(named: readonly string[]): Promise<string[]> {
  const files = [...new Set(await expandNotebookPaths(named))];
  if (named.length > 0 && files.length === 0) throw new InputError(`there is no notebook in ${named.join(", ")}`);
  return files;
}

function having({ exercises }: Marks, status: string): string[] {
  return [...exercises.keys()].filter((name) => exercises.get(name) === status);
}

function asCsv(all: readonly Marks[]): string {
  const counts = all.map((marks) => ({
    file: marks.file,
    lab: marks.lab,
    seed: marks.seed,
    correct: having(marks, "correct").length,
    exercises: marks.exercises.size,
    problems: marks.problems.join("\n"),
  }));
  // A teacher's exercise may have the name of another column.
  const heading = (name: string) => Object.hasOwn(counts[0], name) ? `exercise_${name}` : name;
  const statuses = all.map(({ exercises }) =>
    Object.fromEntries([...exercises].map(([name, is]) => [heading(name), is]))
  );
  const written = all.map((marks) =>
    Object.fromEntries(marks.written.map(({ text }, i) => [`written_${i + 1}`, text]))
  );
  const columns = new Set([counts, statuses, written].flat().flatMap((part) => Object.keys(part)));
  return toCsv(all.map((_, i) => ({ ...counts[i], ...statuses[i], ...written[i] })), [...columns]).trimEnd();
}

function overview(all: readonly Marks[]): string {
  const share = (part: number, whole: number) => whole > 0 ? `${part}/${whole}` : "-";
  const rows = [
    ["file", "lab", "seed", "correct", "wrong", "open", "written", "problems"],
    ...all.map((marks) =>
      [
        marks.file,
        marks.lab ?? "-",
        marks.seed ?? "-",
        share(having(marks, "correct").length, marks.exercises.size),
        having(marks, "wrong").length,
        having(marks, "open").length,
        share(marks.written.filter(({ text }) => text).length, marks.written.length),
        marks.problems.length,
      ].map((cell) => String(cell).replace(/\s/g, " "))
    ),
  ];
  const widths = rows[0].map((_, j) => Math.max(...rows.map((row) => row[j].length)));
  return rows.map((row) => row.map((cell, j) => cell.padEnd(widths[j])).join("  ").trimEnd()).join("\n");
}

/** A student's own text is marked off, so that it cannot pass for a line of ours. */
function details(marks: Marks): string[] {
  const indented = (text: string, margin: string) => text.split("\n").map((line) => (margin + line).trimEnd());
  const lines = [
    ...["wrong", "open"].filter((is) => having(marks, is).length).map((is) =>
      `  ${is}: ${having(marks, is).join(", ")}`
    ),
    ...marks.problems.map((problem) => `  problem: ${problem.replace(/\s+/g, " ")}`),
    ...marks.written.flatMap(({ question, text }, i) =>
      text ? [`  written answer ${i + 1}:`, ...indented(question, "    ? "), ...indented(text, "    > ")] : []
    ),
  ];
  return lines.length > 0 ? ["", marks.file, ...lines] : [];
}

export default defineCommand({
  details: `Runs each notebook afresh, with no network, no writing and no other programs, and judges the answers that it
    gives to its checks. Stored outputs and printed text do not count. Written answers are shown for you to read.`,
  operands: [{ name: "FILE", help: "handed-in notebooks, or folders of them", many: true }],
  options: {
    csv: { type: "boolean", help: "print CSV, with a row for each notebook and a column for each exercise" },
    solutions: {
      type: "string",
      value: "PATH",
      multiple: true,
      help: "your solutions notebook, or a folder of them, if you added or dropped exercises",
    },
    "time-limit": {
      type: "number",
      value: "S",
      schema: between(1, 86_400),
      default: 30,
      help: "seconds for each notebook",
    },
  },
  examples: ["navfault mark handed-in", "navfault mark handed-in --solutions notebooks/course/solutions --csv"],
  async run(options, named) {
    checkDenoVersion();
    const files = await submissions(named), solutions = await notebooksIn(options.solutions);
    const all = await markAll(files, {
      solutions,
      timeLimitS: options["time-limit"],
      onProgress: progress("Marking").update,
    });
    print(options.csv ? asCsv(all) : [overview(all), ...all.flatMap(details)].join("\n"));
  },
});

import { integer } from "../check/schema.ts";
import { seedText } from "../course/cases.ts";
import { answerKey, type KeyEntry, LABS } from "../course/key.ts";
import { toCsv } from "../io/csv_writer.ts";
import { columns, defineCommand } from "./command.ts";
import { print } from "../io/host/terminal.ts";

const LONGEST_SHOWN = 64;

function show(value: unknown): string {
  if (Array.isArray(value)) return typeof value[0] === "string" ? value.join(" ") : `[${value.map(show).join(", ")}]`;
  return String(Number(Number(value).toPrecision(7)));
}

function describe({ answer, unit, tolerance }: KeyEntry): string {
  if (answer === null) return "a function, which the notebook's check tries out";
  const count = [answer].flat(2).length;
  if (count > LONGEST_SHOWN) return `${count} numbers, which --csv lists`;
  return [show(answer), tolerance && `± ${tolerance}`, unit].filter(Boolean).join(" ");
}

export default defineCommand({
  details: "Each student's seed gives them their own case of each lab, and so their own answers.",
  operands: [{ name: "SEED", help: "the numbers or student ids that the notebooks were given", many: true }],
  options: {
    lab: { type: "number", value: "N", schema: integer(1, LABS.length), help: "only this lab" },
    csv: { type: "boolean", help: "print CSV, with a row for each exercise" },
  },
  examples: ["navfault key s1234567 --lab 4", "navfault key s1234567 s7654321 --csv"],
  run({ lab: only, csv }, seeds) {
    seeds.forEach(seedText);
    const numbers = only ? [only] : LABS.map((_, i) => i + 1);
    const keys = seeds.flatMap((seed) =>
      numbers.map((lab) => ({ seed, lab, entries: answerKey(LABS[lab - 1], seed) }))
    );
    if (csv) {
      const rows = keys.flatMap(({ entries, ...whose }) =>
        entries.map((entry) => ({ ...whose, ...entry, answer: entry.answer === null ? null : show(entry.answer) }))
      );
      return print(toCsv(rows, ["seed", "lab", "exercise", "answer", "tolerance", "unit"]).trimEnd());
    }
    const pages = keys.map(({ seed, lab, entries }) =>
      `Lab ${lab} (${LABS[lab - 1].name}), seed ${seed}\n${
        columns(entries.map((one) => [one.exercise, describe(one)]))
      }`
    );
    print(pages.join("\n\n"));
  },
});

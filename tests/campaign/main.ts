// deno task campaign [SUBJECT[=RUNS]…] [--runs N] [--mode MODE] [--seed N] [--workers N] [--json FILE]
// Prints the campaign's tables in docs/accuracy.md. RUNS is the most for each count, shape, size and start of a fault.
import { parseArgs } from "node:util";
import { progress } from "../../lib/io/host/terminal.ts";
import { median } from "../../lib/numeric/quantile.ts";
import { isOfImu } from "./cases.ts";
import { pooled, type Score } from "./score.ts";
import { kindsOf, type SubjectName, SUBJECTS } from "./subjects.ts";
import type { Cell, Job } from "./worker.ts";

const text = { type: "string" } as const;
const { values, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: { runs: text, mode: text, seed: text, workers: text, json: text },
});

const jobs: Job[] = (positionals.length > 0 ? positionals : Object.keys(SUBJECTS)).flatMap((word) => {
  const [name, runs = values.runs ?? "Infinity"] = word.split("="), subject = name as SubjectName;
  if (!(name in SUBJECTS)) throw new Error(`${name} is not one of ${Object.keys(SUBJECTS).join(", ")}`);
  return SUBJECTS[subject].modes.filter((mode) => mode === (values.mode ?? mode))
    .flatMap((mode) =>
      kindsOf(subject, mode).map((kind) => ({
        cell: { subject, mode, ...kind },
        most: +runs,
        seed: +(values.seed ?? 1),
      }))
    );
});

const results: (Cell & Score)[] = [], line = progress("Cell");
let next = 0, done = 0;
await Promise.all(Array.from({ length: +(values.workers ?? navigator.hardwareConcurrency) }, async () => {
  const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  for (let i = next++; i < jobs.length; i = next++) {
    const score = await new Promise<Score>((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(jobs[i]);
    });
    results[i] = { ...jobs[i].cell, ...score };
    line.update(++done, jobs.length);
  }
  worker.terminate();
}));
line.finish();
if (values.json) await Deno.writeTextFile(values.json, JSON.stringify(results));

function printTable(keys: readonly (keyof Cell)[], rows: typeof results = results): void {
  const percent = (count: number, of: number): string => (100 * count / of || 0).toFixed(1);
  const heading = [
    ...[...keys, "runs", "right", "ambiguous", "wrong", "worst", "missed", "exact", "delay (s)"],
    ...["beyond", "refuted", "out of bound", "remembered", "uncovered"],
  ];
  console.log(`| ${heading.join(" | ")} |\n|${" --- |".repeat(heading.length)}`);
  for (const [name, cells] of Map.groupBy(rows, (cell) => keys.map((key) => cell[key]).join(" | "))) {
    const { runs, epochs, right, ambiguous, wrong, missed, exact, delaysS, ...score } = pooled(cells);
    const worst = Math.max(...cells.map((cell) => cell.wrong / cell.epochs || 0));
    const shares = [right, ambiguous, wrong, worst * epochs, missed, exact].map((count) => percent(count, epochs));
    const delay = delaysS.length > 0 ? median(delaysS).toFixed(0) : "–";
    const counts = [score.beyond, score.refuted, score.outOfBound, score.beyondRemembered, score.beyondUncovered];
    console.log(`| ${[name, runs, ...shares, delay, ...counts].join(" | ")} |`);
  }
  console.log();
}

printTable(["subject", "mode"]);
printTable(["shape"]);
printTable(["count", "size"], results.filter(({ shape }) => !isOfImu(shape)));
const { runs, covered, beyond, beyondRemembered, failures: failed } = pooled(results);
console.log(
  `${runs} runs. Of ${covered} epochs whose levels covered their faults, ${beyond} were beyond a level, and ${beyondRemembered} more with faults remembered.`,
);
for (const { subject, mode, failures } of results) {
  for (const faults of failures) console.log(`${subject}, ${mode}: ${faults}`);
}
Deno.exitCode = failed.length > 0 ? 1 : 0;

import { InputError } from "../check/errors.ts";
import { integer } from "../check/schema.ts";
import { counted } from "../check/words.ts";
import { locateTask, type Plan, planSweep, tasksOf, WHOLE } from "../sweep/plan.ts";
import { runTasks } from "../sweep/pool.ts";
import { SWEEP_LIMITS } from "../sweep/sweep_schema.ts";
import { defineCommand } from "./command.ts";
import { readJsonFile } from "../io/host/json_file.ts";
import { fillFolder } from "../sweep/store/folder.ts";
import type { Journal, Results } from "../sweep/store/journal.ts";
import { parseShard } from "../sweep/store/manifest.ts";
import { note, print, progress, warn } from "../io/host/terminal.ts";

function runsIn(plan: Plan, tasks: readonly number[]): number {
  return tasks.reduce((sum, task) => sum + locateTask(plan, task).points.length, 0);
}

function timeLeft(seconds: number): string {
  const [amount, unit] = seconds < 100
    ? [seconds, "s"]
    : seconds < 6000
    ? [seconds / 60, "min"]
    : [seconds / 3600, "h"];
  return `about ${Math.ceil(amount)} ${unit} left`;
}

/** Runs those of `tasks` that the journal lacks. */
async function complete(plan: Plan, tasks: readonly number[], journal: Journal, workers?: number): Promise<Results> {
  const { results, damaged } = await journal.read();
  if (damaged > 0) warn(`the journal has ${counted(damaged, "damaged line")}; that work is done again`);
  // New lines must not continue a torn one.
  await journal.rewrite(results);
  const remaining = tasks.filter((task) => !results.has(task));
  const total = runsIn(plan, tasks), before = total - runsIn(plan, remaining);
  if (before > 0) note(`Resuming: ${before} of ${total} runs are already done`);
  const bar = progress("runs"), startMs = performance.now();
  let done = before;
  bar.update(done, total);
  await journal.appending((record) =>
    runTasks(plan, remaining, {
      workers,
      onResult(task, result) {
        record(task, result);
        results.set(task, result);
        done += result.length;
        bar.update(done, total, timeLeft((performance.now() - startMs) / 1000 * (total - done) / (done - before)));
      },
    })
  );
  bar.finish();
  return results;
}

export default defineCommand({
  details:
    `Writes results.csv, with a row for each combination of settings and each seed. After an interruption, the same
    command goes on where it stopped.`,
  operands: [{ name: "FILE", help: "a sweep file" }],
  options: {
    out: { type: "string", value: "DIR", help: "the folder for the results; needed unless --check is given" },
    shard: { type: "string", value: "I/N", help: "run only part I, from 1, of N; merge joins the parts" },
    workers: {
      type: "number",
      value: "N",
      schema: integer(1, SWEEP_LIMITS.workers),
      help: "how many threads to use (default one for each core)",
    },
    check: { type: "boolean", help: "check every point and count the work, but run nothing" },
  },
  examples: [
    "navfault sweep data/sixth_satellite.sweep.json --out study",
    "navfault sweep data/sixth_satellite.sweep.json --shard 2/8 --out shards/2",
  ],
  async run({ out, workers, check, ...options }, [path]) {
    const shard = options.shard === undefined ? WHOLE : parseShard(options.shard);
    if (!out && !check) throw new InputError("--out is missing; name a folder for the results, or add --check");
    const plan = await readJsonFile(path, planSweep), tasks = tasksOf(plan, shard);
    if (!check) return fillFolder(out!, plan, shard, (journal) => complete(plan, tasks, journal, workers));
    const counts = { points: plan.probes.length, seeds: plan.seeds.length, runs: runsIn(plan, tasks) };
    const lines = Object.entries({ ...counts, simulations: tasks.length, columns: plan.columns.join(", ") });
    print(lines.map(([name, value]) => `${name}: ${value}`).join("\n"));
  },
});

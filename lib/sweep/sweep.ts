import * as v from "valibot";
import { fields, integer, validate } from "../check/schema.ts";
import { planSweep, tasksOf, WHOLE } from "./plan.ts";
import { runTasks } from "./pool.ts";
import { cellsInOrder } from "./rows.ts";
import type { Runner } from "./runner.ts";
import { type Sweep, SWEEP_LIMITS, type SweepValue } from "./sweep_schema.ts";
import type { TaskResult } from "./task.ts";

/** One run, or one element of one run: a key for each axis, then `seed`, any `element`, and each measure. */
export type SweepRow = Record<string, SweepValue>;

/** How a sweep is run. None of it changes the rows. */
export interface SweepOptions {
  /** By default one for each core. With 0, or where there are no web Workers, all is done in the calling thread. */
  readonly workers?: number;
  /** Called with the number of runs done, from 0 to `total`, in place of the usual display. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Stops the workers, and rejects with its reason. */
  readonly signal?: AbortSignal;
}

const optionsSchema = fields({
  workers: v.optional(integer(0, SWEEP_LIMITS.workers)),
  onProgress: v.optional(v.function()),
  signal: v.optional(v.instance(AbortSignal)),
});

/** Runs a whole sweep in memory. */
export async function runSweep(study: Sweep, options: SweepOptions, spares?: Runner[]): Promise<SweepRow[]> {
  const { workers, signal, onProgress } = validate(optionsSchema, options, "the options");
  const plan = planSweep(study), total = plan.probes.length * plan.seeds.length;
  const results = new Map<number, TaskResult>();
  let done = 0;
  onProgress?.(done, total);
  await runTasks(plan, tasksOf(plan, WHOLE), {
    workers,
    signal,
    spares,
    onResult(task, result) {
      results.set(task, result);
      onProgress?.(done += result.length, total);
    },
  });
  const toRow = (cells: SweepValue[]) => Object.fromEntries(plan.columns.map((column, i) => [column, cells[i]]));
  return Array.from(cellsInOrder(plan, results), toRow);
}

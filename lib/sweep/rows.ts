import { choicesAt } from "./axes.ts";
import type { Plan } from "./plan.ts";
import type { SweepValue } from "./sweep_schema.ts";
import type { TaskResult } from "./task.ts";

/** The cells of each row that `results` hold, under `plan.columns`: by point, then by seed, then by element. */
export function* cellsInOrder(plan: Plan, results: ReadonlyMap<number, TaskResult>): Generator<SweepValue[]> {
  const { axes, seeds, batches, probes } = plan;
  const places = new Array<[batch: number, position: number]>(probes.length);
  batches.forEach((points, batch) => points.forEach((point, position) => places[point] = [batch, position]));
  for (const [point, [batch, position]] of places.entries()) {
    const settings = choicesAt(axes, point).map(({ value }) => value);
    for (const [s, seed] of seeds.entries()) {
      for (const values of results.get(batch * seeds.length + s)?.[position] ?? []) {
        yield [...settings, seed, ...values];
      }
    }
  }
}

// The unit of work: one run of the filter, read at each of the points that share it.
import { InputError } from "../check/errors.ts";
import { type FilterStep, runFilter } from "../sim/filter_run.ts";
import { epochsWithin, type Scenario } from "../sim/scenario_schema.ts";
import { sensorData } from "../sim/sensors.ts";
import { measure, parseMeasure } from "./measures.ts";
import { type Probe, Reading, selectElements } from "./epoch_reading.ts";
import type { FullSweep, SweepValue } from "./sweep_schema.ts";

/** Plain data, and all that its result depends on. */
export interface Task extends Pick<FullSweep, "measures" | "elements" | "draws"> {
  readonly scenario: Scenario;
  readonly probes: readonly Probe[];
}

/** For each probe its rows, and in each row the element, if rows have one, and then the measures. */
export type TaskResult = SweepValue[][][];

export type Reply = { readonly result: TaskResult } | { readonly refusal: string; readonly probe: number };

export function withSeed(task: Task, seed: number): Task {
  return { ...task, scenario: { ...task.scenario, seed } };
}

/** Only the steps that are asked for are kept, so the rest die young and cost the collector little. */
function stepsAt(scenario: Scenario, timesS: readonly number[]): FilterStep[] {
  const numbers = timesS.map((timeS) => epochsWithin(timeS, scenario));
  const steps: FilterStep[] = [];
  let count = 0;
  for (const step of runFilter(scenario, sensorData(scenario, Math.max(...timesS)))) {
    if (numbers.includes(++count)) steps[count] = step;
  }
  return numbers.map((number) => steps[number]);
}

export function runTask({ scenario, probes, elements, draws, measures: columns }: Task): Reply {
  const measures = columns.map((column) => parseMeasure(column, elements !== undefined));
  const result: TaskResult = [];
  try {
    stepsAt(scenario, probes.map(({ epochS }) => epochS)).forEach((step, i) => {
      const reading = new Reading(scenario, step, probes[i], draws);
      const values = (element?: string) => measures.map((one) => measure(one, reading, element));
      const labels = elements && selectElements(elements, reading.fit.labels);
      result.push(labels ? labels.map((label) => [label, ...values(label)]) : [values()]);
    });
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message, probe: result.length };
    throw error;
  }
  return { result };
}

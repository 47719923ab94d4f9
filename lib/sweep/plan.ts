// A sweep checked point by point and cut into numbered tasks. The cut depends on the sweep alone, never on the machine.
import { InputError, inSource } from "../check/errors.ts";
import { isRecord, validate } from "../check/schema.ts";
import { suggest } from "../check/suggest.ts";
import { checkSetCount } from "../dia/fault_sets.ts";
import type { Label } from "../dia/model.ts";
import { STATE_COUNT } from "../ins/states.ts";
import { override } from "../sim/scenario.ts";
import { type Scenario, scenarioLabels } from "../sim/scenario_schema.ts";
import { axesOf, type Axis, choicesAt, describePoint } from "./axes.ts";
import { overridesFrom } from "./key_paths.ts";
import { type Measure, parseMeasure } from "./measures.ts";
import { type Probe, selectElements } from "./epoch_reading.ts";
import { checkDistinct, checkLimit, type FullSweep, parseSweep, seedsOf, trialSchema } from "./sweep_schema.ts";
import type { Task } from "./task.ts";

export interface Plan {
  readonly sweep: FullSweep;
  readonly axes: readonly Axis[];
  readonly seeds: readonly number[];
  readonly columns: readonly string[];
  /** One for each point. */
  readonly probes: readonly Probe[];
  /** The points that share a run of the filter. Task `b * seeds.length + s` is batch `b` with seed `s`. */
  readonly batches: readonly (readonly number[])[];
  readonly taskCount: number;
}

/** Enough points to outweigh their run of the filter, and few enough to leave work for other cores. */
const BATCH = { plain: 256, sampled: 16 };

function settingsAt(sweep: FullSweep, axes: readonly Axis[], point: number): [Scenario, Probe, runKey: string] {
  const changes = choicesAt(axes, point).flatMap((choice) => choice.changes);
  const { inject, injectScale, identify, ...overrides } = overridesFrom(changes, {
    ...sweep.scenario,
    inject: sweep.inject,
    injectScale: sweep.injectScale,
    identify: sweep.identify,
  });
  const scenario = override(sweep.scenario, overrides);
  const over = (base: object, changed: unknown) =>
    changed === undefined ? base : isRecord(changed) ? { ...base, ...changed } : changed;
  const trial = validate(trialSchema, {
    inject: over(sweep.inject, inject),
    injectScale: injectScale === undefined ? sweep.injectScale : injectScale,
    identify: over(sweep.identify, identify),
  }, "the sweep");
  const { epochS, risk, filter } = scenario;
  const scaled = Object.entries(trial.inject).map(([label, size]) => [label, size * trial.injectScale]);
  // The risk steers the filter only if it adapts.
  const runKey = JSON.stringify({ ...overrides, epochS: undefined, risk: filter.adapt ? risk : undefined });
  return [scenario, { epochS, risk, inject: Object.fromEntries(scaled), identify: trial.identify }, runKey];
}

function checkLabels(subject: string, wanted: Iterable<Label>, known: readonly Label[]): void {
  for (const label of wanted) {
    if (known.includes(label)) continue;
    const cure = known.includes(label.replace(/rate$/, "")) ? "set gnss.rangeRates to true" : suggest(label, known);
    throw new InputError(`${subject}: nothing is labelled "${label}"; ${cure}`);
  }
}

function checkPoint(scenario: Scenario, { inject, identify }: Probe, measures: readonly Measure[]): void {
  const labels = scenarioLabels(scenario), among = selectElements(identify.among, labels);
  checkLabels("inject", Object.keys(inject), labels);
  const huge = Object.keys(inject).find((label) => !(Math.abs(inject[label]) <= 1e12));
  if (huge) throw new InputError(`inject: the bias on ${huge} must lie between -1e12 and 1e12`);
  checkDistinct(among, "identify.among");
  checkSetCount(among.length, 1, Math.min(identify.maxFaults, labels.length - STATE_COUNT));
  const unsound = scenario.faults.length > 0 && measures.find(({ needsCleanPast }) => needsCleanPast);
  if (!unsound) return;
  throw new InputError(
    `"${unsound.column}" holds for "inject" alone, not for the scenario's "faults"; count "outcome" over seeds instead`,
  );
}

/** Checks a sweep and every one of its points, without simulating any. */
export function planSweep(input: unknown): Plan {
  const sweep = parseSweep(input), { elements } = sweep;
  const axes = axesOf(sweep), seeds = seedsOf(sweep);
  const measures = inSource("measures", () => sweep.measures.map((text) => parseMeasure(text, elements !== undefined)));
  const columns = [...axes.map(({ name }) => name), "seed", ...elements ? ["element"] : [], ...sweep.measures];
  checkDistinct(columns, "the list of columns, which are the axes, seed, element and the measures,");
  if (Array.isArray(elements)) checkDistinct(elements, "elements");
  const pointCount = axes.reduce((count, { choices }) => count * choices.length, 1);
  checkLimit(pointCount, "points");
  checkLimit(pointCount * seeds.length, "rows");

  const batchSize = measures.some(({ sampled }) => sampled) ? BATCH.sampled : BATCH.plain;
  const probes: Probe[] = [], batches: number[][] = [], filling = new Map<string, number[]>();
  const known = new Set<Label>(), competing = new Set<Label>();
  let rows = 0;
  for (let point = 0; point < pointCount; point++) {
    inSource(describePoint(axes, point), () => {
      const [scenario, probe, runKey] = settingsAt(sweep, axes, point), labels = scenarioLabels(scenario);
      checkPoint(scenario, probe, measures);
      for (const label of labels) known.add(label);
      for (const label of selectElements(probe.identify.among, labels)) competing.add(label);
      rows += seeds.length * (elements ? selectElements(elements, labels).length : 1);
      probes.push(probe);
      const batch = filling.get(runKey);
      if (batch && batch.length < batchSize) batch.push(point);
      else filling.set(runKey, batches[batches.length] = [point]);
    });
  }
  if ("injectScale" in sweep.vary && probes.every(({ inject }) => Object.keys(inject).length === 0)) {
    throw new InputError('"injectScale" has nothing to scale; set "inject", such as { "SV1": 1 }');
  }
  checkLimit(rows, "rows");
  checkLimit(rows * columns.length, "values");
  // These may name a satellite that only some points have.
  checkLabels("measures", measures.flatMap(({ sets }) => sets.flat()), [...known]);
  checkLabels("elements", Array.isArray(elements) ? elements : [], [...known]);
  checkLabels("identify.among", competing, [...known]);
  return { sweep, axes, seeds, columns, probes, batches, taskCount: batches.length * seeds.length };
}

/** The points that a task computes, and its seed. */
export function locateTask({ batches, seeds }: Plan, task: number): { points: readonly number[]; seed: number } {
  return { points: batches[Math.floor(task / seeds.length)], seed: seeds[task % seeds.length] };
}

export function taskAt(plan: Plan, task: number): Task {
  const { points, seed } = locateTask(plan, task), { measures, elements, draws } = plan.sweep;
  const [scenario] = settingsAt(plan.sweep, plan.axes, points[0]);
  return { scenario: { ...scenario, seed }, probes: points.map((at) => plan.probes[at]), measures, elements, draws };
}

/** Part `index`, from 1, of `count` parts. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** Tasks are dealt out like cards, so that slow points are spread over all shards. */
export function tasksOf({ taskCount }: Plan, { index, count }: Shard): number[] {
  return Array.from({ length: Math.ceil((taskCount - index + 1) / count) }, (_, i) => index - 1 + i * count);
}

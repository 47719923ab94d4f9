import * as v from "valibot";
import { InputError } from "../../check/errors.ts";
import { fields, integer, probability, validate } from "../../check/schema.ts";
import type { MonitorName } from "../../integrity/monitors/catalogue.ts";
import type { Monitor } from "../../integrity/monitors/monitor.ts";
import { wilsonInterval } from "../../numeric/proportion.ts";
import { quantile } from "../../numeric/quantile.ts";
import { Random } from "../../numeric/random.ts";
import type { ScenarioFault } from "../faults.ts";
import { parseScenario, type ScenarioOverrides } from "../scenario.ts";
import { type FaultColumns, faultColumns, faultsSchema, monitorsSchema, runsSchema } from "./options.ts";
import { drawBatches, firstEpochFrom, groupSizes, recordReplay, type ReplayEpoch } from "./replay.ts";
import { type Group, NO_ALARM, trialsOf } from "./trials.ts";

/** What `compareMonitors` compares, and how. */
export interface ComparisonOptions {
  /** Each is tried by itself. All begin at the same `fromS`, and alarms count from then to the end of the run. */
  readonly faults: readonly ScenarioFault[];
  /** Monitors, or the names of built-in ones. By default every built-in one. */
  readonly monitors?: readonly (Monitor | MonitorName)[];
  /** The probability of at least one alarm in that time when nothing is at fault. By default 0.05. */
  readonly falseAlarm?: number;
  /** For each fault. By default 1000. */
  readonly runs?: number;
  /** Other runs, which set the thresholds. By default enough to hold 100 false alarms. */
  readonly calibrationRuns?: number;
  /** By default the scenario's. */
  readonly seed?: number;
}

/** How one monitor was brought to the common false-alarm rate. */
export interface Calibration {
  readonly monitor: string;
  /** Its own thresholds were multiplied by this; 1 if it never had anything to test. */
  readonly thresholdScale: number;
  /** The share of fault-free runs with an alarm, among runs that played no part in the calibration. */
  readonly falseAlarm: number;
  /** The ends of Wilson's 95 % interval for `falseAlarm`. */
  readonly low: number;
  readonly high: number;
}

/** How one monitor fares against one fault. Errors are three-dimensional distances, after that epoch's update. */
export interface Detection extends FaultColumns {
  readonly monitor: string;
  /** The share of runs with an alarm. */
  readonly detected: number;
  /** The ends of Wilson's 95 % interval for `detected`. */
  readonly low: number;
  readonly high: number;
  /** The time from `fromS` by which half of all runs have raised an alarm; null if they never have. */
  readonly timeToAlarmS: number | null;
  /** The median error at the first alarm, among the runs that have one; null if none has. */
  readonly errorAtAlarmM: number | null;
  /** Its 95th percentile. */
  readonly errorAtAlarm95M: number | null;
  /** The median error at the last epoch, among the runs with no alarm; null if there are none. */
  readonly missedErrorM: number | null;
}

/** The outcome of `compareMonitors`, as tidy rows. */
export interface MonitorComparison {
  /** The false-alarm probability that was aimed at. */
  readonly falseAlarm: number;
  readonly calibrations: Calibration[];
  readonly detections: Detection[];
}

const optionsSchema = fields({
  faults: v.pipe(
    faultsSchema,
    v.check((faults) => faults.every(({ fromS }) => fromS === faults[0].fromS), "must all have the same fromS"),
  ),
  monitors: monitorsSchema,
  falseAlarm: v.optional(v.pipe(probability, v.minValue(0.001, "must be at least 0.001")), 0.05),
  runs: v.optional(runsSchema, 1000),
  calibrationRuns: v.optional(runsSchema),
  seed: v.optional(integer(0)),
});

const CALIBRATION_ALARMS = 100;
const FEWEST_CALIBRATION_ALARMS = 5;

function finiteQuantile(values: readonly number[], share: number): number | null {
  const value = quantile(values, share);
  return Number.isFinite(value) ? value : null;
}

/** A fresh run exceeds the r-th largest of N peaks with probability r/(N + 1), whatever their distribution. */
function scaleFor(peaks: readonly number[], falseAlarm: number): number {
  const rank = Math.min(peaks.length, Math.round(falseAlarm * (peaks.length + 1)));
  const scale = Float64Array.from(peaks).sort()[peaks.length - rank];
  return Number.isFinite(scale) ? scale : 1;
}

function errorAt({ errorFactor: { data: f }, errorShiftsM: shifts }: ReplayEpoch, c: number, z: Float64Array): number {
  const along = (i: number): number =>
    shifts.data[i * shifts.cols + c] + f[3 * i] * z[0] + f[3 * i + 1] * z[1] + f[3 * i + 2] * z[2];
  return Math.sqrt(along(0) ** 2 + along(1) ** 2 + along(2) ** 2);
}

function share(alarms: readonly number[]): [share: number, low: number, high: number] {
  const count = alarms.filter((k) => k !== NO_ALARM).length;
  return [count / alarms.length, ...wilsonInterval(count, alarms.length)];
}

/**
 * Brings monitors to one false-alarm rate by simulation, then tries each fault on fresh runs of the scenario's filter.
 * The scenario's own `faults` and `filter.adapt` are set aside.
 *
 * @example
 * ```ts
 * import { compareMonitors, paperScenario } from "navfault";
 *
 * const { detections } = compareMonitors(paperScenario(), {
 *   monitors: ["raim", "aime"],
 *   faults: [{ label: "SV1", kind: "ramp", rateMps: 0.05, fromS: 200 }],
 *   runs: 200,
 *   calibrationRuns: 400,
 * });
 * console.table(detections, ["monitor", "detected", "timeToAlarmS"]);
 * ```
 */
export function compareMonitors(overrides: ScenarioOverrides, options: ComparisonOptions): MonitorComparison {
  const scenario = parseScenario(overrides);
  const { faults, monitors, falseAlarm, runs, ...rest } = validate(optionsSchema, options, "the options");
  const { calibrationRuns = Math.ceil(CALIBRATION_ALARMS / falseAlarm), seed = scenario.seed } = rest;
  const fewest = Math.ceil(FEWEST_CALIBRATION_ALARMS / falseAlarm);
  if (calibrationRuns < fewest) {
    throw new InputError(`calibrationRuns must be at least ${fewest} to set a false-alarm rate of ${falseAlarm}`);
  }
  const replay = recordReplay(scenario, faults), { fromS } = faults[0];
  const first = firstEpochFrom(replay, fromS), cases = faults.length + 1;
  function* groups(total: number, stream: string): Generator<Group> {
    const random = new Random(seed, stream);
    for (const runs of groupSizes(replay, total)) {
      yield { batches: drawBatches(replay, runs, random), runs, cases, first };
    }
  }

  const peaks = monitors.map((): number[] => []);
  for (const group of groups(calibrationRuns, "monitor calibration")) {
    monitors.forEach((monitor, i) => peaks[i].push(...trialsOf(monitor, group).peaks()));
  }
  const scales = peaks.map((ofMonitor) => scaleFor(ofMonitor, falseAlarm));
  const alarms = monitors.map(() => Array.from({ length: cases }, (): number[] => []));
  for (const group of groups(runs, "monitor trials")) {
    monitors.forEach((monitor, i) =>
      trialsOf(monitor, group).firstAlarms(scales[i]).forEach((ofCase, c) => alarms[i][c].push(...ofCase))
    );
  }

  const random = new Random(seed, "monitor errors");
  const noise = Array.from({ length: runs }, () => random.fillNormal(new Float64Array(3)));
  const detection = (monitor: string, fault: ScenarioFault, c: number, ofCase: number[]): Detection => {
    const [detected, low, high] = share(ofCase);
    const errors = ofCase.map((k, run) => errorAt(replay[k === NO_ALARM ? replay.length - 1 : k], c, noise[run]));
    const atAlarm = errors.filter((_, run) => ofCase[run] !== NO_ALARM);
    return {
      monitor,
      ...faultColumns(fault),
      detected,
      low,
      high,
      timeToAlarmS: finiteQuantile(ofCase.map((k) => k === NO_ALARM ? Infinity : replay[k].epoch.timeS - fromS), 0.5),
      errorAtAlarmM: finiteQuantile(atAlarm, 0.5),
      errorAtAlarm95M: finiteQuantile(atAlarm, 0.95),
      missedErrorM: finiteQuantile(errors.filter((_, run) => ofCase[run] === NO_ALARM), 0.5),
    };
  };
  return {
    falseAlarm,
    calibrations: monitors.map(({ name }, i) => {
      const [measured, low, high] = share(alarms[i][0]);
      return { monitor: name, thresholdScale: scales[i], falseAlarm: measured, low, high };
    }),
    detections: faults.flatMap((fault, c) =>
      monitors.map(({ name }, i) => detection(name, fault, c + 1, alarms[i][c + 1]))
    ),
  };
}

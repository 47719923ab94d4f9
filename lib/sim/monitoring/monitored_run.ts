import { fields, validate } from "../../check/schema.ts";
import { decide, searchRules } from "../../dia/identification.ts";
import type { CoveredLevels, ProtectionLevels } from "../../integrity/hypotheses.ts";
import { batchOfOne } from "../../integrity/monitors/batch.ts";
import type { MonitorName } from "../../integrity/monitors/catalogue.ts";
import type { Monitor, MonitorReading } from "../../integrity/monitors/monitor.ts";
import { startReading } from "../../integrity/monitors/watch.ts";
import { protectionEntries, type ProtectionOptions, startLiveLevels } from "../../integrity/protection.ts";
import { difference } from "../../ins/states.ts";
import { runFilter } from "../filter_run.ts";
import { parseScenario, type ScenarioOverrides } from "../scenario.ts";
import { sensorData } from "../sensors.ts";
import { faultFreeLevels } from "./fault_free_levels.ts";
import { monitorsSchema } from "./options.ts";

/** What `runMonitors` runs. */
export interface MonitoredRunOptions extends ProtectionOptions {
  /** Monitors, or the names of built-in ones. By default every built-in one. */
  readonly monitors?: readonly (Monitor | MonitorName)[];
}

/** One epoch of a monitored run. */
export interface MonitoredEpoch {
  readonly timeS: number;
  /** By the monitor's name. */
  readonly readings: Readonly<Record<string, MonitorReading | null>>;
  /** How far the updated position is from the truth. */
  readonly error: ProtectionLevels;
  /** Null if there are too few satellites, or more faults than `maxFaults`. */
  readonly levels: CoveredLevels | null;
  /** What would bound the error at the same risk if nothing were at fault. */
  readonly faultFreeLevels: ProtectionLevels;
}

const optionsSchema = fields({ monitors: monitorsSchema, ...protectionEntries });

/**
 * Simulates the scenario, faults and all, through the full filter with monitors and protection levels beside it.
 *
 * @example
 * ```ts
 * import { paperScenario, runMonitors } from "navfault";
 *
 * const scenario = paperScenario({ faults: [{ label: "SV1", kind: "ramp", rateMps: 0.1, fromS: 200 }] });
 * const { readings, error, levels } = runMonitors(scenario, { monitors: ["aime"], basis: "sub-filters" }).at(-1)!;
 * console.log(readings.AIME, error.verticalM, levels?.verticalM);
 * ```
 */
export function runMonitors(scenario: ScenarioOverrides, options: MonitoredRunOptions = {}): MonitoredEpoch[] {
  const checked = parseScenario(scenario), { risk, filter } = checked;
  const { monitors, ...protection } = validate(optionsSchema, options, "the options");
  const readers = monitors.map(startReading), protect = startLiveLevels(protection);
  const bounds = faultFreeLevels(protection.integrityRisk);
  const steps = runFilter(checked, sensorData(checked), { recordTransitions: true });
  return Array.from(steps, ({ epoch, fit, solution, state, truth }) => {
    const members = filter.adapt ? decide(fit.space, searchRules(fit, { risk })).members : [];
    const decided = { epoch, fit, solution, excluded: members.map((index) => fit.labels[index]) };
    const [east, north, up] = difference(state, truth);
    return {
      timeS: epoch.timeS,
      readings: Object.fromEntries(monitors.map(({ name }, i) => [name, readers[i](decided)])),
      error: { horizontalM: Math.hypot(east, north), verticalM: Math.abs(up) },
      levels: protect(batchOfOne(epoch, fit, decided.excluded, solution)),
      faultFreeLevels: bounds(solution.covariance),
    };
  });
}

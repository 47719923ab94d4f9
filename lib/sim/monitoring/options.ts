// Options that the studies of monitors share.
import * as v from "valibot";
import { integer, isRecord } from "../../check/schema.ts";
import { monitor, MONITOR_NAMES, type MonitorName } from "../../integrity/monitors/catalogue.ts";
import type { Monitor } from "../../integrity/monitors/monitor.ts";
import { faultSchema, type ScenarioFault, sizeKey, unitOf } from "../faults.ts";

const isMonitor = (value: unknown): boolean =>
  typeof value === "string" || isRecord(value) && typeof value.name === "string" && typeof value.start === "function";

/** Monitors, or the names of built-in ones. By default every built-in one. */
export const monitorsSchema: v.GenericSchema<readonly (Monitor | MonitorName)[] | undefined, Monitor[]> = v.pipe(
  v.optional(
    v.array(v.custom<Monitor | MonitorName>(isMonitor, "must be a monitor's name or an object { name, start }")),
    [...MONITOR_NAMES],
  ),
  v.transform((list) => list.map((one) => typeof one === "string" ? monitor(one) : one)),
  v.check((list) => new Set(list.map(({ name }) => name)).size === list.length, "must all have different names"),
);

const MOST_FAULTS = 500;
const MOST_RUNS = 100_000;

export const faultsSchema: v.GenericSchema<ScenarioFault[]> = v.pipe(
  v.array(faultSchema),
  v.minLength(1, "must hold at least one fault"),
  v.maxLength(MOST_FAULTS, `must hold at most ${MOST_FAULTS} faults`),
);
export const runsSchema: v.GenericSchema<number> = integer(2, MOST_RUNS);

/** A fault as columns of a tidy row. */
export interface FaultColumns {
  readonly label: string;
  readonly kind: ScenarioFault["kind"];
  /** The bias, or for a ramp its growth per second. */
  readonly size: number;
  /** Of `size`. */
  readonly unit: string;
}

const PER_SECOND = { "m": "m/s", "m/s": "m/s²", "m/s²": "m/s³", "rad": "rad/s", "rad/s": "rad/s²" };

export function faultColumns(fault: ScenarioFault): FaultColumns {
  const { label, kind } = fault, unit = unitOf(label);
  return { label, kind, size: fault[sizeKey(fault)]!, unit: kind === "ramp" ? PER_SECOND[unit] : unit };
}

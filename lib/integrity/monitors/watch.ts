// Monitors, for a loop that has its epochs on typed arrays.
import type { Adjustment, Solution } from "../../dia/adjustment.ts";
import type { LinearArrays } from "../../dia/linear_form.ts";
import type { Label } from "../../dia/model.ts";
import { InputError } from "../../check/errors.ts";
import { batchOfOne, toMonitorEpoch, type WatchedEpoch } from "./batch.ts";
import { BuiltInMonitor } from "./catalogue.ts";
import type { Monitor, MonitorReading } from "./monitor.ts";
import {
  DEFAULT_INTEGRITY_RISK,
  type ProtectionLevels,
  protectionLevels,
  type ProtectionOptions,
  startLiveLevels,
} from "../protection.ts";

/** An epoch after the loop has decided what to do with it. */
export interface Decided<Epoch> {
  /** With every measurement, excluded or not. */
  readonly epoch: Epoch;
  /** The adjustment of `epoch`. */
  readonly fit: Adjustment;
  readonly excluded: readonly Label[];
  /** What is put out and fed back. */
  readonly solution: Solution;
}

/** The monitor's reading and the levels of the solution that is put out. Either is null where it does not exist. */
export interface Watched {
  readonly reading: MonitorReading | null;
  readonly alarm: boolean;
  readonly levels: ProtectionLevels | null;
}

export function raisesAlarm(reading: MonitorReading | null): boolean {
  return reading !== null && reading.statistic > reading.threshold;
}

/** Refuses what a user's monitor returned unless it is a reading or null. */
export function checkedReading(
  { name }: Monitor,
  reading: MonitorReading | null,
  timeS: number,
): MonitorReading | null {
  if (reading === null) return null;
  if (typeof reading?.statistic === "number" && !Number.isNaN(reading.statistic) && reading.threshold > 0) {
    return reading;
  }
  throw new InputError(
    `the monitor "${name}" must return null or { statistic, threshold } with a threshold above 0, but at ${timeS} s ` +
      `gave statistic ${reading?.statistic} and threshold ${reading?.threshold}`,
  );
}

/** Reads a filter's epochs in turn. */
export function startReading(monitor: Monitor): (decided: Decided<WatchedEpoch>) => MonitorReading | null {
  if (monitor instanceof BuiltInMonitor) {
    const read = monitor.startLive();
    return ({ epoch, fit, excluded, solution }) => read(batchOfOne(epoch, fit, excluded, solution));
  }
  const read = monitor.start();
  return ({ epoch, fit, excluded }) => checkedReading(monitor, read(toMonitorEpoch(epoch, fit, excluded)), epoch.timeS);
}

/** Gives the levels of a filter's epochs in turn. */
export function startLevels(
  { integrityRisk = DEFAULT_INTEGRITY_RISK, basis = "snapshot" }: ProtectionOptions,
): (decided: Decided<WatchedEpoch>) => ProtectionLevels | null {
  const levels = startLiveLevels({ integrityRisk, basis, maxFaults: 1 });
  return ({ epoch, fit, excluded, solution }) => levels(batchOfOne(epoch, fit, excluded, solution));
}

/** Watches least-squares fixes whose first three parameters are east, north and up. Refuses what needs a filter. */
export function watchSnapshots(
  monitor: Monitor,
  { integrityRisk = DEFAULT_INTEGRITY_RISK, basis }: ProtectionOptions = {},
): (decided: Decided<LinearArrays>) => Watched {
  const cure = "choose static or kinematic dynamics";
  if (!(monitor instanceof BuiltInMonitor)) {
    throw new InputError(`the monitor "${monitor.name}" needs a filter; ${cure}`);
  }
  if (basis === "sub-filters") throw new InputError(`protection levels from sub-filters need a filter; ${cure}`);
  const read = monitor.startSnapshots();
  return ({ fit, solution }) => {
    const reading = read(fit), levels = protectionLevels(fit, { integrityRisk, estimate: [...solution.estimate] });
    return { reading, alarm: raisesAlarm(reading), levels };
  };
}

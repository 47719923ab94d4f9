// Monitors, for a loop that has its epochs on typed arrays.
import type { Adjustment, Solution } from "../../dia/adjustment.ts";
import type { Label } from "../../dia/model.ts";
import { InputError } from "../../check/errors.ts";
import { batchOfOne, toMonitorEpoch, type WatchedEpoch } from "./batch.ts";
import { BuiltInMonitor } from "./catalogue.ts";
import type { Monitor, MonitorReading } from "./monitor.ts";

/** An epoch after the loop has decided what to do with it. */
export interface Decided {
  /** With every measurement, excluded or not. */
  readonly epoch: WatchedEpoch;
  /** The adjustment of `epoch`. */
  readonly fit: Adjustment;
  readonly excluded: readonly Label[];
  /** What is put out and fed back. */
  readonly solution: Solution;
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
export function startReading(monitor: Monitor): (decided: Decided) => MonitorReading | null {
  if (monitor instanceof BuiltInMonitor) {
    const read = monitor.startLive();
    return ({ epoch, fit, excluded, solution }) => read(batchOfOne(epoch, fit, excluded, solution));
  }
  const read = monitor.start();
  return ({ epoch, fit, excluded }) => checkedReading(monitor, read(toMonitorEpoch(epoch, fit, excluded)), epoch.timeS);
}

import type { RawEpoch, RawObservation } from "../../lib/gnss/measurements.ts";
import { type ProcessedEpoch, processRecording, type RecordingConfig } from "../../lib/mod.ts";
import { norm, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { filesOf, STATION_M, type StationRecord } from "./station.ts";

export async function solve(record: StationRecord, config?: RecordingConfig): Promise<readonly ProcessedEpoch[]> {
  return (await processRecording(filesOf(record), config)).epochs;
}

export function errorM({ solution }: ProcessedEpoch, truthM: Vector3 = STATION_M): number {
  return solution ? norm(subtract(solution.positionM, truthM)) : Infinity;
}

/** Of the epochs that have a reference. */
export function horizontalErrorsM(epochs: readonly ProcessedEpoch[]): number[] {
  return epochs.flatMap(({ errorHM }) => errorHM ?? []);
}

export function isBeyond({ hplM, vplM, errorHM, errorVM }: ProcessedEpoch): boolean {
  return hplM !== null && (errorHM! > hplM || Math.abs(errorVM!) > vplM!);
}

export function exclusionsOf(epochs: readonly ProcessedEpoch[]): string[] {
  return epochs.map(({ excluded }) => excluded.join(" "));
}

/** The satellites that are used at every epoch, the highest first. */
export function steadySatellites(epochs: readonly ProcessedEpoch[]): string[] {
  return epochs[0].sky().toSorted((a, b) => b.elevationDeg - a.elevationDeg).map(({ label }) => label)
    .filter((label) => epochs.every(({ used }) => used.includes(label)));
}

/** `record` with each epoch's observations changed. */
export function edited(
  record: StationRecord,
  change: (observations: readonly RawObservation[], index: number) => readonly RawObservation[],
): StationRecord {
  const epochs = record.epochs.map((epoch, i): RawEpoch => ({ ...epoch, observations: change(epoch.observations, i) }));
  return { ...record, epochs };
}

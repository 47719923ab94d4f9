import type { RecordingConfig } from "./config.ts";
import type { ProcessedEpoch } from "./epoch.ts";
import type { RecordingFiles } from "./sources.ts";
import { streamRecording } from "./stream.ts";
import type { RecordingSummary } from "./summary.ts";

/** A recording with a decision for each of its epochs. */
export interface ProcessedRecording {
  readonly summary: RecordingSummary;
  readonly epochs: readonly ProcessedEpoch[];
}

/**
 * Solves a GNSS recording, with or without an IMU, and tests every epoch for faults: what `navfault process` does. Throws
 * an `InputError` that names the file and the cause if the input cannot be used. An epoch takes about 10 kB; for days
 * of data use `streamRecording`.
 *
 * @example
 * ```ts
 * import { paperScenario, processRecording, simulateRecording } from "navfault";
 *
 * const { files, config } = simulateRecording(paperScenario({ durationS: 90, epochS: 90 }));
 * const { epochs } = await processRecording(files, { ...config, inject: ["G03:+60@80"] });
 * console.log(epochs[85].excluded, epochs[85].reason); // ["G03"] …
 * ```
 */
export async function processRecording(
  files: RecordingFiles,
  config: RecordingConfig = {},
): Promise<ProcessedRecording> {
  const epochs: ProcessedEpoch[] = [];
  return { summary: await streamRecording(files, config, (epoch) => void epochs.push(epoch)), epochs };
}

// Observations from a RINEX file or a phone's log, told apart by their content.
import { listCounts } from "../check/words.ts";
import type { RawEpoch } from "../gnss/measurements.ts";
import { isAndroidLog } from "./android/log_layout.ts";
import type { ByteSource } from "./bytes.ts";
import { peek } from "./peek.ts";
import type { RinexOptions } from "./rinex/header.ts";
import { openObservations } from "./rinex/observations.ts";

/** An open file of observations. */
export interface ObservationFile {
  /** The epochs, a block at a time, in strictly increasing time. Can be gone through once. */
  readonly batches: AsyncIterable<RawEpoch[]>;
  /** Whether its format says that signal strengths are in dB-Hz. RINEX 2 leaves the unit to the receiver. */
  readonly prescribesDbHz: boolean;
  /** Final once `batches` is exhausted. */
  summary(): {
    readonly markerName?: string;
    readonly receiver?: string;
    /** The letters of the systems that were read, such as "GE". */
    readonly systems: string;
    /** Whether the file also holds the rows of an IMU. */
    readonly hasImu?: boolean;
    /** What was used and what was left out, without the file's name. */
    readonly notes: readonly string[];
    readonly warnings: readonly string[];
  };
  close(): Promise<void>;
}

export async function openObservationFile(source: ByteSource, options: RinexOptions = {}): Promise<ObservationFile> {
  const { head, content } = await peek(source);
  if (isAndroidLog(head)) return (await import("./android/observations.ts")).openAndroidObservations(content, options);
  const { header: { markerName, receiver, version }, batches, summary, close } = await openObservations(
    content,
    options,
  );
  return {
    batches,
    prescribesDbHz: version >= 3,
    summary() {
      const { systems, codes, skippedSystems, warnings } = summary(), skipped = listCounts(skippedSystems);
      const notes = [`pseudoranges by code: ${listCounts(codes)}`];
      if (skipped) notes.push(`skipped observations of other systems: ${skipped}`);
      return { markerName, receiver, systems, notes, warnings };
    },
    close,
  };
}

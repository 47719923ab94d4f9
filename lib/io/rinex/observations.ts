import { InputError } from "../../check/errors.ts";
import { ALL_SYSTEMS, systemNames } from "../../gnss/systems.ts";
import type { RawEpoch } from "../../gnss/measurements.ts";
import type { ByteSource } from "../bytes.ts";
import { type LineParser, Reading } from "../reading.ts";
import { decodeCompact } from "./compact_records.ts";
import { EpochBuilder } from "./epoch_builder.ts";
import type { RecordDecoder } from "./epoch_line.ts";
import { HeaderFrame, lacking, type RinexOptions, startsHeader, systemName } from "./header.ts";
import { type ObservationHeader, ObservationLayout } from "./observation_header.ts";
import { decodeRinex2, decodeRinex3, endsAfterValue, linesPerSatellite2 } from "./plain_records.ts";

export type { ObservationHeader };

/** What was read from an observation file, and what was left out. */
export interface ObservationSummary {
  readonly epochs: number;
  /** The letters of the systems that gave a pseudorange, such as "GE". */
  readonly systems: string;
  /** Satellite records of the systems that were not read, by the system's name. */
  readonly skippedSystems: Readonly<Record<string, number>>;
  /** Pseudoranges taken from each code, by names such as "GPS C1C". */
  readonly codes: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** An observation file whose header has been read. */
export interface ObservationStream {
  readonly header: ObservationHeader;
  /** The epochs, a block at a time, in strictly increasing GPS time. Can be gone through once. */
  readonly batches: AsyncIterable<RawEpoch[]>;
  /** Final once `batches` is exhausted. */
  summary(): ObservationSummary;
  /** Lets go of the source; needed only if `batches` is never iterated. */
  close(): Promise<void>;
}

const CUT_OFF = "the file is cut off in the middle of an epoch; everything before that epoch was read";

class ObservationParser implements LineParser {
  header: ObservationHeader | undefined;
  readonly epochs: EpochBuilder;
  #frame: HeaderFrame;
  #layout: ObservationLayout;
  #decoder: RecordDecoder | undefined;

  constructor(readonly reading: Reading, readonly systems: string) {
    this.epochs = new EpochBuilder(reading);
    this.#frame = new HeaderFrame("O", reading);
    this.#layout = new ObservationLayout(this.#frame, systems);
  }

  push(line: string): void {
    if (this.#decoder && !startsHeader(line)) return void this.#decoder.next(line);
    if (this.#decoder) {
      this.#endRecords();
      this.#frame = new HeaderFrame("O", this.reading);
      this.#layout = new ObservationLayout(this.#frame, this.systems);
    }
    this.#frame.push(line);
    this.#layout.read(line);
    if (this.#frame.ended) this.#beginRecords();
  }

  finish(fragment: string): void {
    if (this.#decoder) this.#readEnd(fragment);
    else this.push(fragment);
    if (!this.header) throw this.#frame.unfinished();
    if (!this.#decoder) this.reading.warn("the file is cut off in a second header; everything before it was read");
    this.#endRecords();
    this.epochs.queue.flush();
    if (this.epochs.systems() !== "" && this.epochs.epochCount > 0) return;
    const whose = this.systems.length < ALL_SYSTEMS.length ? ` of ${systemNames(this.systems)}` : "";
    throw lacking(
      `epoch with a pseudorange${whose} on the first frequency`,
      this.epochs.skippedSystems(),
      this.reading,
    );
  }

  /** Keeps the last epoch only if every satellite of it has begun and no number is cut short. */
  #readEnd(fragment: string): void {
    const { epochs, reading } = this;
    const { compact, version } = this.#frame;
    if (!epochs.isMidEpoch) {
      if (fragment.trim() !== "") reading.tally("the file is cut off in its last line, which was skipped");
      return;
    }
    if (compact ? fragment !== "" && fragment.split(" ").length > epochs.fieldsAwaited : endsAfterValue(fragment)) {
      this.push(fragment);
    }
    // In RINEX 2 a satellite's later lines may be blank, and editors trim those from the end of a file.
    const laterLines = version < 3 && !compact ? linesPerSatellite2(this.#layout) - 1 : 0;
    for (let i = 0; i < laterLines && epochs.isMidEpoch; i++) this.push("");
    if (!epochs.isMidEpoch) reading.tally("the last record has no proper end, so the file may be cut off");
  }

  #beginRecords(): void {
    const { version, compact } = this.#frame;
    const layout = this.#layout;
    layout.settle();
    if (!this.header && !layout.systems.some(Boolean)) {
      const listed = [...ALL_SYSTEMS].filter((system) => layout.typesOf(system).length > 0);
      const found = version < 3
        ? layout.typesOf("G").join(" ")
        : listed.map((system) => `${layout.typesOf(system).join(" ")} for ${systemName(system)}`).join(", ");
      throw new InputError(
        `the header lists ${found ? `only ${found}` : "no usable observation types"}; navfault needs a code on the ` +
          `first frequency of ${systemNames(this.systems)}, such as C1C, C1W, C2I, C1 or P1`,
      );
    }
    this.header ??= { version, ...layout.facts };
    this.#decoder = (compact ? decodeCompact : version < 3 ? decodeRinex2 : decodeRinex3)(layout, this.epochs, version);
    this.#decoder.next();
  }

  #endRecords(): void {
    if (this.epochs.isMidEpoch) this.epochs.drop(CUT_OFF);
    this.epochs.keep();
    this.#decoder = undefined;
  }
}

/**
 * Opens a RINEX 2, 3 or 4 observation file, plain or compressed with gzip, compress or Hatanaka's method, to read its
 * first civil signals in constant memory. Throws an {@link InputError} if the file is something else.
 */
export async function openObservations(source: ByteSource, options: RinexOptions = {}): Promise<ObservationStream> {
  const reading = new Reading(options);
  const parser = new ObservationParser(reading, options.systems ?? ALL_SYSTEMS);
  const { epochs } = parser;
  const steps = reading.steps(source, parser);
  while (!parser.header) await steps.next();

  async function* batches(): AsyncGenerator<RawEpoch[]> {
    try {
      do {
        const batch = epochs.queue.take();
        if (batch.length > 0) yield batch;
      } while (!(await steps.next()).done);
    } finally {
      await steps.return();
    }
  }
  return {
    header: parser.header,
    batches: batches(),
    summary: () => ({
      epochs: epochs.epochCount,
      systems: epochs.systems(),
      skippedSystems: epochs.skippedSystems(),
      codes: epochs.codes(),
      warnings: reading.warnings(),
    }),
    close: async () => void await steps.return(),
  };
}

/** Reads a whole observation file into memory; see {@link openObservations}. */
export async function readObservations(
  source: ByteSource,
  options: RinexOptions = {},
): Promise<{ header: ObservationHeader; epochs: RawEpoch[]; summary: ObservationSummary }> {
  const { header, batches, summary } = await openObservations(source, options);
  const epochs = (await Array.fromAsync(batches)).flat();
  return { header, epochs, summary: summary() };
}

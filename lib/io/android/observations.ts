import { InputError } from "../../check/errors.ts";
import type { RawEpoch, RawObservation } from "../../gnss/measurements.ts";
import { ALL_SYSTEMS, systemsOf } from "../../gnss/systems.ts";
import type { ByteSource } from "../bytes.ts";
import type { ObservationFile } from "../observation_file.ts";
import { type LineParser, Reading } from "../reading.ts";
import type { RinexOptions } from "../rinex/header.ts";
import { EpochQueue } from "../rinex/epoch_queue.ts";
import { LogLayout, type LogRow } from "./log_layout.ts";
import { type LeftOut, toObservation } from "./measurement.ts";
import { ReceiverClock, type Stamp } from "./receiver_clock.ts";

const GYRO_ROWS = ["gyro", "uncalgyro"];

const ROUNDED = "whose nanoseconds are rounded";

type Cause = LeftOut | typeof ROUNDED | "from before the phone knew the time" | "of a satellite's second code";

class RawParser implements LineParser {
  readonly layout = new LogLayout(["raw", ...GYRO_ROWS]);
  readonly queue = new EpochQueue();
  readonly satellites = new Set<string>();
  hasGyro = false;
  readonly #clock = new ReceiverClock();
  readonly #leftOut = new Map<Cause, number>();
  #used = 0;
  /** The rows of one epoch follow each other, and share the count of the hardware clock. */
  #open: { count: string; stamp: Stamp; observations: RawObservation[]; line: number } | undefined;

  constructor(readonly reading: Reading, readonly systems: string) {}

  push(line: string): void {
    const { kind, row } = this.layout.read(line) ?? {};
    if (!row) return;
    this.reading.markProgress();
    if (kind === "raw") this.#readRaw(row);
    else this.hasGyro = true;
  }

  finish(fragment: string): void {
    // The last row may be cut short. That is safe: the last column that we use has one digit, so it is whole or missing.
    this.push(fragment);
    this.#close();
    this.queue.flush();
    if (this.#used > 0) return;
    if (this.#leftOut.has(ROUNDED)) {
      throw new InputError("the nanosecond counts are rounded, as by a spreadsheet; use the log as the phone wrote it");
    }
    throw new InputError(
      this.#leftOut.size > 0
        ? `the log holds no usable pseudorange; ${this.describe()}; record under open sky for a minute or more`
        : 'the log has no Raw rows; switch on "Measurements" in the app, on a phone that gives raw measurements',
    );
  }

  describe(): string {
    const leftOut = Array.from(this.#leftOut, ([why, count]) => `${count} ${why}`).join(", ");
    return `took ${this.#used} Raw rows${leftOut && ` and left out ${leftOut}`}`;
  }

  #readRaw(row: LogRow): void {
    const count = row.text("TimeNanos");
    if (count !== this.#open?.count) {
      if (row.text("ConstellationType") === "") return this.#leaveOut("that cannot be read");
      const stamp = this.#clock.stamp(row);
      if (stamp === "unknown time") return this.#leaveOut("from before the phone knew the time");
      if (stamp === "rounded") return this.#leaveOut(ROUNDED);
      this.#close();
      this.#open = { count, stamp, observations: [], line: this.reading.line };
    }
    const { stamp, observations } = this.#open, observation = toObservation(row, stamp.towNs, this.systems);
    if (typeof observation === "string") return this.#leaveOut(observation);
    // Some phones track both GPS L1 C/A and L1C, or both parts of Galileo E1.
    const twin = observations.findIndex(({ satellite }) => satellite === observation.satellite);
    if (twin >= 0) {
      if (row.text("CodeType") === "C") observations[twin] = observation;
      return this.#leaveOut("of a satellite's second code");
    }
    this.#used++;
    this.satellites.add(observation.satellite);
    observations.push(observation);
  }

  #leaveOut(why: Cause): void {
    if (why === "that cannot be read") this.reading.tally("a Raw row is damaged or cut off, and was skipped");
    this.#leftOut.set(why, (this.#leftOut.get(why) ?? 0) + 1);
  }

  #close(): void {
    if (!this.#open) return;
    const { stamp: { time, jumped }, observations, line } = this.#open;
    const placement = this.queue.add({ time, observations, ...jumped && { clockJumped: true } });
    if (placement === "moved") this.reading.tally("an epoch was out of time order and was put in its place", line);
    else if (placement !== "in order") {
      this.reading.tally("an epoch repeats or goes back in time; it was skipped", line);
    }
  }
}

/** Opens a text log of Android's GnssLogger, to read each system's first civil signal in constant memory. */
export function openAndroidObservations(source: ByteSource, options: RinexOptions = {}): ObservationFile {
  const reading = new Reading(options),
    parser = new RawParser(reading, options.systems ?? ALL_SYSTEMS),
    steps = reading.steps(source, parser);
  async function* batches(): AsyncGenerator<RawEpoch[]> {
    for await (const _ of steps) {
      const batch = parser.queue.take();
      if (batch.length > 0) yield batch;
    }
  }
  return {
    batches: batches(),
    prescribesDbHz: true,
    summary: () => ({
      receiver: parser.layout.phone,
      systems: systemsOf(parser.satellites),
      hasImu: parser.hasGyro,
      notes: [parser.describe()],
      warnings: reading.warnings(),
    }),
    close: async () => void await steps.return(),
  };
}

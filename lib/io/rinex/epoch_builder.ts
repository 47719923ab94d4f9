import type { RawObservation } from "../../gnss/measurements.ts";
import type { GpsTime } from "../../earth/time.ts";
import type { Reading } from "../reading.ts";
import { EpochQueue, type Placement } from "./epoch_queue.ts";
import { GPS_SATELLITES, systemName } from "./header.ts";
import type { ObservationLayout } from "./observation_header.ts";

/** A satellite's value in the given field: 0 if there is none, as in RINEX, and NaN if it cannot be read. */
export type FieldReader = (field: number) => number;

const PLACEMENT_WARNINGS: Readonly<Record<Placement, string>> = {
  "in order": "",
  "moved": "an epoch was out of time order and was put in its place",
  "repeated": "an epoch repeats the time of another and was skipped",
  "too late": "an epoch goes far back in time and was skipped; if files were joined, join them in time order",
};

const LETTER_G = 71, SPACE = 32;

/** The number of a GPS satellite whose three-letter name starts at `at`; 0 for another system, NaN for no name. */
export function gpsNumber(text: string, at: number): number {
  const letter = text.charCodeAt(at);
  const tens = text.charCodeAt(at + 1) === SPACE ? 0 : text.charCodeAt(at + 1) - 48;
  const units = text.charCodeAt(at + 2) - 48;
  if (!(tens >= 0 && tens <= 9 && units >= 0 && units <= 9)) return NaN;
  // RINEX 2 lets GPS go without its letter.
  if (letter === LETTER_G || letter === SPACE) return 10 * tens + units || NaN;
  return letter >= 65 && letter <= 90 ? 0 : NaN;
}

/** Assembles epochs from the satellites that a record decoder finds, and counts what it leaves out. */
export class EpochBuilder {
  readonly queue = new EpochQueue();
  epochCount = 0;
  readonly codeCounts = new Map<string, number>();
  readonly #skippedByLetter = new Float64Array(128);
  // An epoch is kept only when the next begins, since damage often shows at the line after it.
  #open: { time: GpsTime; observations: RawObservation[]; line: number; whole: boolean } | undefined;

  constructor(readonly reading: Reading) {}

  /** Whether an epoch has begun and still lacks lines. */
  get isMidEpoch(): boolean {
    return this.#open?.whole === false;
  }

  begin(time: GpsTime): void {
    this.keep();
    this.#open = { time, observations: [], line: this.reading.line, whole: false };
  }

  /** Adds a GPS satellite with the best L1 code that it has at this epoch. */
  add(number: number, layout: ObservationLayout, read: FieldReader): void {
    const { observations } = this.#open!;
    const satellite = GPS_SATELLITES[number];
    for (let i = 0; i < observations.length; i++) {
      if (observations[i].satellite !== satellite) continue;
      return this.reading.tally("a satellite appears twice in an epoch; its first values were kept");
    }
    for (const { code, range, dopplers, strength } of layout.signals) {
      const pseudorangeM = this.#value(layout, read, range);
      if (pseudorangeM === undefined) continue;
      let dopplerHz: number | undefined;
      for (let i = 0; i < dopplers.length; i++) dopplerHz ??= this.#value(layout, read, dopplers[i]);
      const cn0DbHz = strength < 0 ? undefined : this.#value(layout, read, strength);
      observations.push({ satellite, pseudorangeM, dopplerHz, cn0DbHz });
      this.codeCounts.set(code, (this.codeCounts.get(code) ?? 0) + 1);
      return;
    }
    this.reading.tally("a GPS satellite has no L1 code at an epoch and was left out of it");
  }

  /** Counts a satellite of the system with this character code. */
  skip(letter: number): void {
    this.#skippedByLetter[letter]++;
  }

  /** Says that every line of the epoch has been read. */
  complete(): void {
    this.#open!.whole = true;
    this.reading.markProgress();
  }

  /** Drops the latest epoch, if it has not been kept yet. */
  drop(warning: string): void {
    if (this.#open) this.reading.tally(warning, this.#open.line);
    this.#open = undefined;
  }

  /** Keeps the latest epoch for good. */
  keep(): void {
    if (!this.#open) return;
    const { time, observations, line } = this.#open;
    this.#open = undefined;
    const placement = this.queue.add({ time, observations });
    if (placement !== "in order") this.reading.tally(PLACEMENT_WARNINGS[placement], line);
    if (placement === "in order" || placement === "moved") this.epochCount++;
  }

  skippedSystems(): Record<string, number> {
    const counts: Record<string, number> = {};
    this.#skippedByLetter.forEach((count, letter) => {
      const name = systemName(String.fromCharCode(letter));
      if (count > 0) counts[name] = (counts[name] ?? 0) + count;
    });
    return counts;
  }

  #value(layout: ObservationLayout, read: FieldReader, field: number): number | undefined {
    const value = read(field);
    if (Number.isNaN(value)) this.reading.tally("a value is not a number in RINEX's format and was taken as missing");
    return value ? value / layout.divisors[field] : undefined;
  }
}

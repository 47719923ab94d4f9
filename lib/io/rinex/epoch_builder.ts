import type { RawObservation } from "../../gnss/measurements.ts";
import { satelliteName, systemsOf } from "../../gnss/systems.ts";
import type { GpsTime } from "../../earth/time.ts";
import type { Reading } from "../reading.ts";
import { EpochQueue, type Placement } from "./epoch_queue.ts";
import { systemName } from "./header.ts";
import type { ObservationLayout, SignalFields, SystemFields } from "./observation_header.ts";

/** A satellite's value in the given field: 0 if there is none, as in RINEX, and NaN if it cannot be read. */
export type FieldReader = (field: number) => number;

const PLACEMENT_WARNINGS: Readonly<Record<Placement, string>> = {
  "in order": "",
  "joined": "",
  "moved": "an epoch was out of time order and was put in its place",
  "repeated": "an epoch repeats the time of another and was skipped",
  "too late": "an epoch goes far back in time and was skipped; if files were joined, join them in time order",
};

const LETTER_G = 71, SPACE = 32;

/** Satellites are numbered by their letter's character code, a hundred to each. */
const PER_LETTER = 100, LETTERS = 128;

/** The number that stands for the satellite whose three-letter name starts at `at`; 0 if there is no name. */
export function satelliteKey(text: string, at: number): number {
  const letter = text.charCodeAt(at);
  const tens = text.charCodeAt(at + 1) === SPACE ? 0 : text.charCodeAt(at + 1) - 48;
  const units = text.charCodeAt(at + 2) - 48;
  if (!(tens >= 0 && tens <= 9 && units >= 0 && units <= 9)) return 0;
  // RINEX 2 lets GPS go without its letter.
  const system = letter === SPACE ? LETTER_G : letter, number = 10 * tens + units;
  return system >= 65 && system <= 90 && (number > 0 || system !== LETTER_G) ? PER_LETTER * system + number : 0;
}

/** How to read a satellite's fields. Undefined if its system is not read. */
export function fieldsOf(key: number, layout: ObservationLayout): SystemFields | undefined {
  return key % PER_LETTER === 0 ? undefined : layout.systems[(key / PER_LETTER) | 0];
}

/** Assembles epochs from the satellites that a record decoder finds, and counts what it leaves out. */
export class EpochBuilder {
  readonly queue = new EpochQueue();
  epochCount = 0;
  /** How many fields the next line of a compact file must pass for a cut in it to be harmless. */
  fieldsAwaited = 0;
  readonly #signalCounts = new Map<SignalFields, { count: number }>();
  readonly #skippedByLetter = new Float64Array(LETTERS);
  /** Each name is made once, since a day of observations names millions of satellites. */
  readonly #seen = new Map<number, { name: string; lastEpoch: number }>();
  #begun = 0;
  // An epoch is kept only when the next begins, since damage often shows at the line after it.
  #open: { time: GpsTime; observations: RawObservation[]; line: number; whole: boolean } | undefined;

  constructor(readonly reading: Reading) {}

  /** Whether an epoch has begun and still lacks lines. */
  get isMidEpoch(): boolean {
    return this.#open?.whole === false;
  }

  begin(time: GpsTime): void {
    this.keep();
    this.#begun++;
    this.#open = { time, observations: [], line: this.reading.line, whole: false };
  }

  /** Adds a satellite with the best code that it has at this epoch, or only counts it if its system is not read. */
  add(key: number, layout: ObservationLayout, read: FieldReader): void {
    const fields = fieldsOf(key, layout), letter = (key / PER_LETTER) | 0;
    if (!fields) return void this.#skippedByLetter[letter]++;
    let seen = this.#seen.get(key);
    if (seen?.lastEpoch === this.#begun) {
      return this.reading.tally("a satellite appears twice in an epoch; its first values were kept");
    }
    for (const signal of fields.signals) {
      const pseudorangeM = this.#value(fields, read, signal.range), { dopplers, strength } = signal;
      if (pseudorangeM === undefined) continue;
      let dopplerHz: number | undefined;
      for (let i = 0; i < dopplers.length; i++) dopplerHz ??= this.#value(fields, read, dopplers[i]);
      const cn0DbHz = strength < 0 ? undefined : this.#value(fields, read, strength);
      if (!seen) {
        this.#seen.set(
          key,
          seen = { name: satelliteName(String.fromCharCode(letter), key % PER_LETTER), lastEpoch: 0 },
        );
      }
      seen.lastEpoch = this.#begun;
      this.#open!.observations.push({ satellite: seen.name, pseudorangeM, dopplerHz, cn0DbHz });
      const counter = this.#signalCounts.get(signal);
      if (counter) counter.count++;
      else this.#signalCounts.set(signal, { count: 1 });
      return;
    }
    this.reading.tally("a satellite has no code on the first frequency at an epoch and was left out of it");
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
    if (PLACEMENT_WARNINGS[placement]) this.reading.tally(PLACEMENT_WARNINGS[placement], line);
    if (placement === "in order" || placement === "moved") this.epochCount++;
  }

  /** The letters of the systems that have given a pseudorange. */
  systems(): string {
    return systemsOf(Array.from(this.#seen.values(), ({ name }) => name));
  }

  codes(): Record<string, number> {
    const counts: Record<string, number> = {};
    for (const [{ name }, { count }] of this.#signalCounts) counts[name] = (counts[name] ?? 0) + count;
    return counts;
  }

  skippedSystems(): Record<string, number> {
    const counts: Record<string, number> = {};
    this.#skippedByLetter.forEach((count, letter) => {
      const name = systemName(String.fromCharCode(letter));
      if (count > 0) counts[name] = (counts[name] ?? 0) + count;
    });
    return counts;
  }

  #value({ divisors }: SystemFields, read: FieldReader, field: number): number | undefined {
    const value = read(field);
    if (Number.isNaN(value)) this.reading.tally("a value is not a number in RINEX's format and was taken as missing");
    return value ? value / divisors[field] : undefined;
  }
}

import { InputError } from "../../check/errors.ts";
import { addSeconds, type GpsTime } from "../../earth/time.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import { type CalendarTime, gpsTimeOf, leapSecondsOn } from "../calendar.ts";
import { excerpt } from "../text.ts";
import { hasLabel } from "./header.ts";

/** What an observation file says about itself. */
export interface ObservationHeader {
  readonly version: number;
  readonly markerName?: string;
  readonly receiver?: string;
  /** Earth-fixed. */
  readonly approximatePositionM?: Vector3;
  /** From the marker to the antenna: east, north, up. */
  readonly antennaOffsetEnuM?: Vector3;
  readonly intervalS?: number;
}

/** Where one L1 signal's values stand among a satellite's fields. */
export interface Signal {
  readonly code: string;
  readonly range: number;
  /** Its own first, then those of the other L1 signals, which measure the same motion. */
  readonly dopplers: readonly number[];
  /** −1 if the file has none. */
  readonly strength: number;
}

/** C/A first, then P(Y), then L1C; RINEX 3 and 4 names, then RINEX 2 names. */
const CODE_PRIORITY = ["C1C", "C1P", "C1W", "C1Y", "C1L", "C1X", "C1S", "C1M", "CA", "C1", "P1", "CB"];

const GPS_MINUS_BEIDOU_S = 14;
// Galileo, QZSS and NavIC time are steered to within nanoseconds of GPS time. GLO means UTC in RINEX.
const TIME_SYSTEMS = ["GPS", "GAL", "QZS", "IRN", "BDT", "BDS", "GLO", "UTC"];

function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

function threeNumbers(line: string): Vector3 | undefined {
  const [a, b, c] = (line.slice(0, 60).match(/-?\d*\.?\d+/g) ?? []).map(Number);
  return c === undefined ? undefined : [a, b, c];
}

/** The header records that say how to read the epochs. Event records can change them in the middle of a file. */
export class ObservationLayout {
  /** The observation types of GPS satellites, in the order of their fields. */
  types: string[] = [];
  /** Best first. */
  signals: readonly Signal[] = [];
  /** For each field, what the stored value must be divided by. */
  divisors: readonly number[] = [];
  facts: Omit<ObservationHeader, "version"> = {};
  #declaredTypes = 0;
  #timeSystem = "GPS";
  readonly #scales = new Map<string, number>();
  // Continuation lines name no system and no factor.
  #system = "";
  #scale = 1;

  read(line: string): void {
    if (hasLabel(line, "# / TYPES OF OBSERV")) this.#readTypes(line.slice(0, 6), line);
    else if (hasLabel(line, "SYS / # / OBS TYPES")) {
      if (this.#isGps(line)) this.#readTypes(line.slice(1, 6), line);
    } else if (hasLabel(line, "SYS / SCALE FACTOR")) {
      if (this.#isGps(line)) this.#readScale(line.slice(1, 6), line.slice(10, 60));
    } else if (hasLabel(line, "OBS SCALE FACTOR")) this.#readScale(line.slice(0, 6), line.slice(12, 60));
    else if (hasLabel(line, "TIME OF FIRST OBS")) {
      this.#timeSystem = /[A-Z]{3}/.exec(line.slice(43, 58))?.[0] ?? "GPS";
    } else this.facts = { ...this.facts, ...readFact(line) };
  }

  /** Works out the signals from the records read so far. */
  settle(): void {
    const { types } = this;
    if (types.length !== this.#declaredTypes) {
      throw new InputError(`the header announces ${this.#declaredTypes} observation types but lists ${types.length}`);
    }
    if (!TIME_SYSTEMS.includes(this.#timeSystem)) {
      throw new InputError(`TIME OF FIRST OBS names the unknown time system ${excerpt(this.#timeSystem)}`);
    }
    const field = (kind: string, code: string) => types.indexOf(kind + code.slice(1));
    this.signals = CODE_PRIORITY.filter((code) => types.includes(code)).map((code) => ({
      code,
      range: types.indexOf(code),
      dopplers: [...new Set([code, ...CODE_PRIORITY].map((other) => field("D", other)))].filter((at) => at >= 0),
      strength: field("S", code),
    }));
    this.divisors = types.map((type) => this.#scales.get(type) ?? this.#scales.get("all") ?? 1);
  }

  /** An epoch's date, which is in the file's time system, on the GPS scale. */
  gpsTime(date: CalendarTime): GpsTime {
    const time = gpsTimeOf(...date);
    const system = this.#timeSystem;
    if (system === "GLO" || system === "UTC") return addSeconds(time, leapSecondsOn(date[0], date[1], date[2]));
    return system === "BDT" || system === "BDS" ? addSeconds(time, GPS_MINUS_BEIDOU_S) : time;
  }

  #isGps(line: string): boolean {
    if (line[0] !== " ") this.#system = line[0];
    return this.#system === "G";
  }

  #readTypes(count: string, line: string): void {
    if (count.trim() !== "") [this.types, this.#declaredTypes] = [[], Number(count)];
    this.types.push(...words(line.slice(6, 60)).filter((word) => /^[A-Z]\w\w?$/.test(word)));
  }

  #readScale(factor: string, types: string): void {
    if (factor.trim() !== "") this.#scale = Number(factor);
    if (!(this.#scale > 0)) throw new InputError(`the scale factor ${excerpt(factor)} is not a positive number`);
    for (const type of types.trim() === "" ? ["all"] : words(types)) this.#scales.set(type, this.#scale);
  }
}

function readFact(line: string): Partial<ObservationHeader> {
  if (hasLabel(line, "MARKER NAME")) return { markerName: line.replace(/MARKER NAME\s*$/, "").trim() || undefined };
  if (hasLabel(line, "REC # / TYPE / VERS")) return { receiver: line.slice(20, 40).trim() || undefined };
  if (hasLabel(line, "INTERVAL")) return { intervalS: parseFloat(line) || undefined };
  if (hasLabel(line, "APPROX POSITION XYZ")) {
    const position = threeNumbers(line);
    return { approximatePositionM: position?.some((x) => x !== 0) ? position : undefined };
  }
  if (!hasLabel(line, "ANTENNA: DELTA H/E/N")) return {};
  const offset = threeNumbers(line);
  return { antennaOffsetEnuM: offset && [offset[1], offset[2], offset[0]] };
}

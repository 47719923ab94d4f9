import { InputError } from "../../check/errors.ts";
import { addSeconds, type GpsTime } from "../../earth/time.ts";
import { GPS_MINUS_BEIDOU_S, isSystem, type System } from "../../gnss/systems.ts";
import type { Vector3 } from "../../numeric/vector3.ts";
import { type CalendarTime, gpsTimeOf, leapSecondsOn } from "../calendar.ts";
import { excerpt } from "../text.ts";
import { hasLabel, type HeaderFrame, systemName } from "./header.ts";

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

/** Where one signal's values stand among a satellite's fields. */
export interface SignalFields {
  /** Such as "Galileo C1X". */
  readonly name: string;
  readonly range: number;
  /** Its own first, then those of the other signals on its frequency, which measure the same motion. */
  readonly dopplers: readonly number[];
  /** −1 if the file has none. */
  readonly strength: number;
}

/** How to read the satellites of one system. */
export interface SystemFields {
  /** Best first. */
  readonly signals: readonly SignalFields[];
  /** For each field, what the stored value must be divided by. */
  readonly divisors: readonly number[];
}

/** The codes on each system's first civil frequency, best first: the names of RINEX 3 and 4, then those of RINEX 2. */
const CODES: Readonly<Record<System, readonly string[]>> = {
  G: ["C1C", "C1P", "C1W", "C1Y", "C1L", "C1X", "C1S", "C1M", "CA", "C1", "P1", "CB"],
  R: ["C1C", "C1P", "CA", "C1", "P1"],
  E: ["C1C", "C1X", "C1B", "C1Z", "C1"],
  // RINEX 3.02 put B1I in band 1, and the other versions in band 2. Writers mix them up.
  C: ["C2I", "C2X", "C2Q", "C1I", "C1Q", "C1X", "C1", "C2"],
  J: ["C1C", "C1E", "C1L", "C1X", "C1S", "CA", "C1", "CB"],
};

function codesOf(system: System, version: number): readonly string[] {
  // From RINEX 3.04 on, BeiDou's C1X is B1C, which is on another frequency.
  return CODES[system].filter((code) => !(system === "C" && code === "C1X" && version >= 3.04));
}

// Galileo, QZSS and NavIC time are steered to within nanoseconds of GPS time. GLO means UTC in RINEX.
const TIME_SYSTEMS = ["GPS", "GAL", "QZS", "IRN", "BDT", "BDS", "GLO", "UTC"];
/** A file of one system is in that system's time, unless it names another. */
const OWN_TIME_SYSTEMS: Readonly<Record<string, string>> = { R: "GLO", C: "BDT" };
/** Stands for the system in RINEX 2, where one list of types serves them all. */
const EVERY_SYSTEM = "*";

function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

function threeNumbers(line: string): Vector3 | undefined {
  const [a, b, c] = (line.slice(0, 60).match(/-?\d*\.?\d+/g) ?? []).map(Number);
  return c === undefined ? undefined : [a, b, c];
}

/** The header records that say how to read the epochs. Event records can change them in the middle of a file. */
export class ObservationLayout {
  /** By the character code of the system's letter. Only wanted systems that have a usable code are present. */
  readonly systems: (SystemFields | undefined)[] = Array.from({ length: 128 });
  facts: Omit<ObservationHeader, "version"> = {};
  readonly #types = new Map<string, { declared: number; listed: string[] }>();
  readonly #scales = new Map<string, number>();
  #timeSystem: string | undefined;
  // Continuation lines name no system and no factor.
  #system = "";
  #scale = 1;

  constructor(readonly frame: HeaderFrame, readonly wanted: string) {}

  /** A system's observation types, in the order of their fields. */
  typesOf(system: string): readonly string[] {
    return (this.#types.get(system) ?? this.#types.get(EVERY_SYSTEM))?.listed ?? [];
  }

  read(line: string): void {
    if (hasLabel(line, "# / TYPES OF OBSERV")) this.#readTypes(EVERY_SYSTEM, line.slice(0, 6), line);
    else if (hasLabel(line, "SYS / # / OBS TYPES")) this.#readTypes(this.#systemOf(line), line.slice(1, 6), line);
    else if (hasLabel(line, "SYS / SCALE FACTOR")) {
      this.#readScale(this.#systemOf(line), line.slice(1, 6), line.slice(10, 60));
    } else if (hasLabel(line, "OBS SCALE FACTOR")) this.#readScale(EVERY_SYSTEM, line.slice(0, 6), line.slice(12, 60));
    else if (hasLabel(line, "TIME OF FIRST OBS")) this.#timeSystem = /[A-Z]{3}/.exec(line.slice(43, 58))?.[0];
    else this.facts = { ...this.facts, ...readFact(line) };
  }

  /** Works out the signals from the records read so far. */
  settle(): void {
    for (const [system, { declared, listed }] of this.#types) {
      if (listed.length === declared || !(system === EVERY_SYSTEM || this.wanted.includes(system))) continue;
      const whose = system === EVERY_SYSTEM ? "" : ` for ${systemName(system)}`;
      throw new InputError(`the header announces ${declared} observation types but lists ${listed.length}${whose}`);
    }
    this.#timeSystem ??= OWN_TIME_SYSTEMS[this.frame.system] ?? "GPS";
    if (!TIME_SYSTEMS.includes(this.#timeSystem)) {
      throw new InputError(`TIME OF FIRST OBS names the unknown time system ${excerpt(this.#timeSystem)}`);
    }
    for (const system of [...this.wanted].filter(isSystem)) this.systems[system.charCodeAt(0)] = this.#fieldsOf(system);
  }

  /** An epoch's date, which is in the file's time system, on the GPS scale. */
  gpsTime(date: CalendarTime): GpsTime {
    const time = gpsTimeOf(...date), system = this.#timeSystem;
    if (system === "BDT" || system === "BDS") return addSeconds(time, GPS_MINUS_BEIDOU_S);
    if (system !== "GLO" && system !== "UTC") return time;
    return addSeconds(time, leapSecondsOn(date[0], date[1], date[2], this.frame.leapSeconds));
  }

  #fieldsOf(system: System): SystemFields | undefined {
    const types = this.typesOf(system), codes = codesOf(system, this.frame.version);
    const field = (kind: string, code: string): number => types.indexOf(kind + code.slice(1));
    // RINEX 2 has no rule for BeiDou, so its two bands may be two frequencies.
    const sharing = (code: string): string[] => system === "C" && code.length === 2 ? [code] : [code, ...codes];
    const signals = codes.filter((code) => types.includes(code)).map((code) => ({
      name: `${systemName(system)} ${code}`,
      range: types.indexOf(code),
      dopplers: [...new Set(sharing(code).map((other) => field("D", other)))].filter((at) => at >= 0),
      strength: field("S", code),
    }));
    const scale = (type: string) => this.#scales.get(system + type) ?? this.#scales.get(EVERY_SYSTEM + type);
    return signals.length > 0
      ? { signals, divisors: types.map((type) => scale(type) ?? scale("all") ?? 1) }
      : undefined;
  }

  #systemOf(line: string): string {
    return line[0] === " " ? this.#system : this.#system = line[0];
  }

  #readTypes(system: string, count: string, line: string): void {
    if (count.trim() !== "") this.#types.set(system, { declared: Number(count), listed: [] });
    this.#types.get(system)?.listed.push(...words(line.slice(6, 60)).filter((word) => /^[A-Z]\w\w?$/.test(word)));
  }

  #readScale(system: string, factor: string, types: string): void {
    if (factor.trim() !== "") this.#scale = Number(factor);
    if (!(this.#scale >= 1 && this.#scale < Infinity)) {
      throw new InputError(`the scale factor ${excerpt(factor)} is not a positive whole number`);
    }
    for (const type of types.trim() === "" ? ["all"] : words(types)) this.#scales.set(system + type, this.#scale);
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

import { InputError } from "../../check/errors.ts";
import type { Ephemeris, Klobuchar } from "../../gnss/ephemeris.ts";
import { ALL_SYSTEMS, isSystem, type System, systemNames } from "../../gnss/systems.ts";
import type { ByteSource } from "../bytes.ts";
import { LIMITS } from "../limits.ts";
import { type LineParser, Reading } from "../reading.ts";
import { parseEphemeris, recordLines } from "./ephemeris_record.ts";
import { hasLabel, HeaderFrame, lacking, type RinexOptions, startsHeader, systemName } from "./header.ts";
import { lineNumbers, NUMBER_WIDTH } from "./record_numbers.ts";

/** The broadcast data of a navigation file. */
export interface Navigation {
  /** In the file's order, unhealthy ones included. */
  readonly ephemerides: readonly Ephemeris[];
  /** GPS's ionosphere coefficients. If the file holds several sets, the one that it gives most often. */
  readonly klobuchar?: Klobuchar;
  /** Records that are not used, by system ("SBAS") or by kind ("GPS CNAV"). */
  readonly skipped: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

export interface NavigationOptions extends RinexOptions {
  /** Accepts a file without a wanted ephemeris, as one of several may be. */
  readonly mayBeEmpty?: boolean;
}

/** An ephemeris of a system, or GPS's ionosphere coefficients. Undefined for a record that is skipped. */
type RecordKind = System | "ionosphere" | undefined;

interface OpenRecord {
  readonly kind: RecordKind;
  readonly lines: string[];
  readonly lineNumber: number;
}

/** What RINEX 4 calls the messages that come with each system's first civil signal, and Galileo's other one. */
const MESSAGES: Readonly<Record<System, readonly string[]>> = {
  G: ["LNAV"],
  R: ["FDMA"],
  E: ["INAV", "FNAV"],
  C: ["D1", "D2"],
  J: ["LNAV"],
};
const RECORD_MARK_4 = /^> *([A-Z]{3}) +([A-Z])[ \d]{0,2} +(\w{0,4})/;
const FIRST_LINE = /^(?:[A-Z][ \d]|[ \d])\d /;
const FULL_LINE = 3 + 4 * NUMBER_WIDTH;

function linesOf(kind: System | "ionosphere"): [fewest: number, most: number] {
  return kind === "ionosphere" ? [3, 3] : recordLines(kind);
}

function headerCoefficients(line: string): number[] | undefined {
  const numbers = line.slice(0, 54).match(/[+-]?\d*\.\d+(?:[DE][+-]?\d+)?/gi) ?? [];
  return numbers.length === 4 ? numbers.map((text) => Number(text.replace(/d/i, "e"))) : undefined;
}

class NavigationParser implements LineParser {
  readonly ephemerides: Ephemeris[] = [];
  readonly skipped: Record<string, number> = {};
  readonly #ionospheres = new Map<string, { model: Klobuchar; count: number }>();
  #alpha: number[] | undefined;
  #beta: number[] | undefined;
  #frame: HeaderFrame;
  #record: OpenRecord | undefined;

  constructor(readonly reading: Reading, readonly systems: string) {
    this.#frame = new HeaderFrame("N", reading);
  }

  push(line: string): void {
    if (this.#frame.ended && startsHeader(line)) {
      this.#closeRecord();
      this.#frame = new HeaderFrame("N", this.reading);
    }
    if (!this.#frame.ended) return this.#readHeader(line);
    if (line.trim() === "") return;
    const marked = this.#frame.version >= 4;
    if (marked ? line[0] === ">" : FIRST_LINE.test(line)) {
      this.#closeRecord();
      const kind = marked ? this.#kindOfMarked(line) : this.#kindOfUnmarked(line);
      this.#record = { kind, lines: marked ? [] : [line], lineNumber: this.reading.line };
      this.reading.markProgress();
    } else if (!this.#record || (this.#record.kind && this.#record.lines.length === linesOf(this.#record.kind)[1])) {
      this.reading.tally("a line belongs to no record and was skipped");
    } else if (this.#record.kind) this.#record.lines.push(line);
  }

  finish(fragment: string): void {
    // A line cut short is left out, which leaves its record short as well.
    const isCut = this.#frame.ended && fragment.trim() !== "" && fragment.length <= FULL_LINE &&
      !/[\dDE][+-]\d\d+\s*$/i.test(fragment);
    if (!isCut) this.push(fragment);
    if (!this.#frame.ended && this.ephemerides.length === 0) throw this.#frame.unfinished();
    const last = this.#record, isShort = !!last?.kind && last.lines.length < linesOf(last.kind)[0];
    const lostRecord = !this.#closeRecord(isShort);
    if (isCut || !this.#frame.ended || (lostRecord && isShort)) {
      this.reading.tally("the file is cut off in its last record; everything before that record was read");
    }
    if (this.#ionospheres.size > 1) this.skipped["GPS ION"] = this.#ionospheres.size - 1;
  }

  klobuchar(): Klobuchar | undefined {
    return [...this.#ionospheres.values()].sort((a, b) => b.count - a.count)[0]?.model;
  }

  #readHeader(line: string): void {
    this.#frame.push(line);
    const name = hasLabel(line, "IONOSPHERIC CORR") ? line.slice(0, 4) : "";
    const isAlpha = name === "GPSA" || hasLabel(line, "ION ALPHA");
    if (!isAlpha && name !== "GPSB" && !hasLabel(line, "ION BETA")) return;
    const coefficients = headerCoefficients(line);
    if (!coefficients) this.reading.tally("a line of ionosphere coefficients cannot be read and was skipped");
    if (isAlpha) this.#alpha = coefficients;
    else this.#beta = coefficients;
    if (!this.#alpha || !this.#beta) return;
    this.#addIonosphere({ alpha: this.#alpha, beta: this.#beta });
    this.#alpha = this.#beta = undefined;
  }

  #addIonosphere(model: Klobuchar): void {
    // Receivers write zeros until they have heard the coefficients.
    if ([...model.alpha, ...model.beta].every((coefficient) => coefficient === 0)) return;
    if (!model.alpha.every((s) => Math.abs(s) < 1e-4) || !model.beta.every((s) => Math.abs(s) < 1e8)) {
      return this.reading.tally("ionosphere coefficients are far larger than GPS can send, and were skipped");
    }
    const key = JSON.stringify(model);
    this.#ionospheres.set(key, { model, count: (this.#ionospheres.get(key)?.count ?? 0) + 1 });
  }

  #isWanted(letter: string): letter is System {
    return isSystem(letter) && this.systems.includes(letter);
  }

  #kindOfUnmarked(line: string): RecordKind {
    const system = /^[ \d]/.test(line) ? this.#frame.system : line[0];
    return this.#isWanted(system) ? system : this.#skip(systemName(system));
  }

  #kindOfMarked(line: string): RecordKind {
    const [, type, system = "", message] = RECORD_MARK_4.exec(line) ?? [];
    if (type === "ION" && system === "G") return "ionosphere";
    if (!this.#isWanted(system)) return this.#skip(systemName(system));
    if (type === "EPH" && MESSAGES[system].includes(message)) return system;
    return this.#skip(`${systemName(system)} ${type === "EPH" ? message : type}`);
  }

  #skip(what: string): undefined {
    this.skipped[what] = (this.skipped[what] ?? 0) + 1;
  }

  /** Returns false if the record was wanted and cannot be read. */
  #closeRecord(quietly = false): boolean {
    const record = this.#record;
    this.#record = undefined;
    if (!record?.kind) return true;
    const { kind, lines, lineNumber } = record;
    const isRead = kind === "ionosphere" ? this.#readIonosphere(lines) : this.#readEphemeris(kind, lines);
    if (!isRead && !quietly) {
      const what = kind === "ionosphere" ? "GPS ionosphere" : `${systemName(kind)} ephemeris`;
      this.reading.tally(`a ${what} record is incomplete, malformed or impossible and was skipped`, lineNumber);
    }
    return isRead;
  }

  #readEphemeris(system: System, lines: readonly string[]): boolean {
    const ephemeris = parseEphemeris(system, lines, this.#frame.leapSeconds);
    if (ephemeris && this.ephemerides.push(ephemeris) > LIMITS.ephemerides) {
      this.reading.fail(
        `the file holds more than the limit of ${LIMITS.ephemerides} ephemerides; split it by time`,
      );
    }
    return ephemeris !== undefined;
  }

  #readIonosphere(lines: readonly string[]): boolean {
    const numbers = lines.flatMap((line, i) => lineNumbers(line, 4, i === 0 ? 4 + NUMBER_WIDTH : 0));
    const coefficients = numbers.slice(1, 9);
    const whole = coefficients.length === 8 && coefficients.every(Number.isFinite);
    if (whole) this.#addIonosphere({ alpha: coefficients.slice(0, 4), beta: coefficients.slice(4) });
    return whole;
  }
}

/** What is missing when no ephemeris of these systems is found, to follow "no" in a message. */
export function wantedEphemeris(systems: string): string {
  return systems.length < ALL_SYSTEMS.length ? `ephemeris of ${systemNames(systems)}` : "usable ephemeris";
}

/**
 * Reads the ephemerides and ionosphere coefficients of a RINEX 2, 3 or 4 navigation file, plain or compressed.
 * Throws an {@link InputError} if the file is something else or holds no ephemeris of the systems asked for.
 */
export async function readNavigation(source: ByteSource, options: NavigationOptions = {}): Promise<Navigation> {
  const { systems = ALL_SYSTEMS, mayBeEmpty, name } = options;
  const reading = new Reading(options), parser = new NavigationParser(reading, systems);
  await reading.run(source, parser);
  const { ephemerides, skipped } = parser;
  if (ephemerides.length === 0 && !mayBeEmpty) {
    const { message } = lacking(wantedEphemeris(systems), skipped, reading);
    throw new InputError(name === undefined ? message : `${name}: ${message}`);
  }
  return { ephemerides, klobuchar: parser.klobuchar(), skipped, warnings: reading.warnings() };
}

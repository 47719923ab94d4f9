import type { Ephemeris, Klobuchar } from "../../gnss/ephemeris.ts";
import type { ByteSource } from "../bytes.ts";
import { LIMITS } from "../limits.ts";
import { type LineParser, Reading, type ReadOptions } from "../reading.ts";
import { lineNumbers, NUMBER_WIDTH, parseEphemeris, RECORD_LAYOUT } from "./ephemeris_record.ts";
import { hasLabel, HeaderFrame, lacking, startsHeader, systemName } from "./header.ts";

/** The GPS broadcast data of a navigation file. */
export interface Navigation {
  /** In the file's order, unhealthy ones included. */
  readonly ephemerides: readonly Ephemeris[];
  /** If the file holds several sets, the one that it gives most often. */
  readonly klobuchar?: Klobuchar;
  /** Records that are not used, by system, or by kind for GPS ("GPS CNAV"). */
  readonly skipped: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

interface OpenRecord {
  /** Undefined if it is skipped. */
  readonly kind?: "ephemeris" | "ionosphere";
  readonly lines: string[];
  readonly lineNumber: number;
}

const RECORD_MARK_4 = /^> *([A-Z]{3}) +([A-Z])[ \d]{0,2} +(\w{0,4})/;
const FIRST_LINE = /^(?:[A-Z][ \d]|[ \d])\d /;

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

  constructor(readonly reading: Reading) {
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
    } else if (!this.#record || (this.#record.kind && this.#record.lines.length === RECORD_LAYOUT.length)) {
      this.reading.tally("a line belongs to no record and was skipped");
    } else if (this.#record.kind) this.#record.lines.push(line);
  }

  finish(fragment: string): void {
    // A line cut short is left out, which leaves its record short as well.
    const isCut = this.#frame.ended && fragment.trim() !== "" && !/[DE][+-]\d\d+\s*$/i.test(fragment);
    if (!isCut) this.push(fragment);
    if (!this.#frame.ended && this.ephemerides.length === 0) throw this.#frame.unfinished();
    const isShort = (this.#record?.lines.length ?? 0) < RECORD_LAYOUT.length;
    const lostRecord = !this.#closeRecord(isShort);
    if (isCut || !this.#frame.ended || (lostRecord && isShort)) {
      this.reading.tally("the file is cut off in its last record; everything before that record was read");
    }
    if (this.#ionospheres.size > 1) this.skipped["GPS ION"] = this.#ionospheres.size - 1;
    if (this.ephemerides.length > 0) return;
    throw lacking("GPS LNAV ephemeris", this.skipped, this.reading);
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
    const key = JSON.stringify(model);
    this.#ionospheres.set(key, { model, count: (this.#ionospheres.get(key)?.count ?? 0) + 1 });
  }

  #kindOfUnmarked(line: string): OpenRecord["kind"] {
    return /^[G \d]/.test(line) ? "ephemeris" : this.#skip(systemName(line[0]));
  }

  #kindOfMarked(line: string): OpenRecord["kind"] {
    const [, type, system = "", message] = RECORD_MARK_4.exec(line) ?? [];
    if (system !== "G") return this.#skip(systemName(system));
    if (type === "ION") return "ionosphere";
    return type === "EPH" && message === "LNAV" ? "ephemeris" : this.#skip(`GPS ${type === "EPH" ? message : type}`);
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
    const isRead = kind === "ephemeris" ? this.#readEphemeris(lines) : this.#readIonosphere(lines);
    if (!isRead && !quietly) {
      this.reading.tally(`a GPS ${kind} record is incomplete, malformed or impossible and was skipped`, lineNumber);
    }
    return isRead;
  }

  #readEphemeris(lines: readonly string[]): boolean {
    const ephemeris = parseEphemeris(lines);
    if (ephemeris && this.ephemerides.push(ephemeris) > LIMITS.ephemerides) {
      this.reading.fail(
        `the file holds more than the limit of ${LIMITS.ephemerides} GPS ephemerides; split it by time`,
      );
    }
    return ephemeris !== undefined;
  }

  #readIonosphere(lines: readonly string[]): boolean {
    const numbers = lines.flatMap((line, i) => lineNumbers(line, 4, i === 0 ? 4 + NUMBER_WIDTH : 0) ?? [NaN, NaN]);
    const coefficients = numbers.slice(1, 9);
    const whole = coefficients.length === 8 && coefficients.every(Number.isFinite);
    if (whole) this.#addIonosphere({ alpha: coefficients.slice(0, 4), beta: coefficients.slice(4) });
    return whole;
  }
}

/**
 * Reads the GPS ephemerides and ionosphere coefficients of a RINEX 2, 3 or 4 navigation file, plain or compressed.
 * Throws an {@link InputError} if the file is something else or holds no GPS ephemeris.
 */
export async function readNavigation(source: ByteSource, options: ReadOptions = {}): Promise<Navigation> {
  const reading = new Reading(options);
  const parser = new NavigationParser(reading);
  await reading.run(source, parser);
  const { ephemerides, skipped } = parser;
  return { ephemerides, klobuchar: parser.klobuchar(), skipped, warnings: reading.warnings() };
}

// What the headers of observation and navigation files have in common.
import { InputError } from "../../check/errors.ts";
import { isSystem, SYSTEM_NAMES } from "../../gnss/systems.ts";
import { LIMITS } from "../limits.ts";
import type { Reading, ReadOptions } from "../reading.ts";
import { excerpt } from "../text.ts";

export const LABEL_COLUMN = 60;
export const VERSION_LABEL = "RINEX VERSION / TYPE";
const SYSTEM_COLUMN = 40;
const COMPACT_LABEL = "CRINEX VERS";
const LINES_BEFORE_VERSION = 20;

const UNUSED_SYSTEMS: Readonly<Record<string, string>> = { I: "NavIC", S: "SBAS" };

/** RINEX 2 has a kind of navigation file for each system, and its records do not name the system. */
const NAVIGATION_KINDS: Readonly<Record<string, string>> = { N: "G", G: "R", H: "S", E: "E", L: "E", J: "J" };
/** Other systems' files often say "N" too, and then differ from those of GPS only in these words. */
const SYSTEM_WORDS = [[/GAL/i, "E"], [/BEIDOU|BDS|COMPASS/i, "C"], [/QZS/i, "J"], [/GLO/i, "R"]] as const;

/** What the readers of RINEX accept. */
export interface RinexOptions extends ReadOptions {
  /** The letters of the systems to read, by default all. The records of other systems are only counted. */
  readonly systems?: string;
}

const FILE_KINDS: Readonly<Record<string, string>> = {
  O: "observations",
  N: "navigation data",
  M: "weather data",
  C: "clock data",
};

/** The name of the satellite system with this RINEX letter. */
export function systemName(letter: string): string {
  return isSystem(letter) ? SYSTEM_NAMES[letter] : UNUSED_SYSTEMS[letter] ?? "other";
}

/** Whether the line carries this label. Writers that count bytes put it early after an accented letter. */
export function hasLabel(line: string, label: string): boolean {
  return line.includes(label, LABEL_COLUMN - 10) && !line.trimEnd().endsWith("COMMENT");
}

/** Whether a header starts here, as it does halfway through files that were joined. Cheap enough for every line. */
export function startsHeader(line: string): boolean {
  const letter = line[LABEL_COLUMN];
  return letter === "R"
    ? line.startsWith(VERSION_LABEL, LABEL_COLUMN)
    : letter === "C" && hasLabel(line, COMPACT_LABEL);
}

/** The error for a file without what is `wanted`, saying what it has instead. */
export function lacking(wanted: string, skipped: Readonly<Record<string, number>>, reading: Reading): InputError {
  const others = Object.keys(skipped).join(", ");
  const notes = [`the file holds no ${wanted}`, others && `it has ${others}`, ...reading.notes()];
  return new InputError(notes.filter(Boolean).join("; "));
}

/** Follows a header from its version line to its end, and refuses a file of another kind. */
export class HeaderFrame {
  /** Zero until the version line has been read. */
  version = 0;
  /** Whether the records are in Hatanaka's Compact RINEX. */
  compact = false;
  /** The letter of the file's system, if it has only one. */
  system = "";
  /** GPS time minus UTC, if the header gives it. */
  leapSeconds = 0;
  ended = false;
  #lineCount = 0;
  #firstText: string | undefined;
  readonly #kind: "O" | "N";
  readonly #reading: Reading;

  constructor(kind: "O" | "N", reading: Reading) {
    this.#kind = kind;
    this.#reading = reading;
  }

  push(line: string): void {
    if (++this.#lineCount > LIMITS.headerLines) {
      throw new InputError(`there is no END OF HEADER in the first ${LIMITS.headerLines} lines`);
    }
    if (hasLabel(line, "LEAP SECONDS")) this.leapSeconds = parseInt(line.slice(0, 6)) || 0;
    if (this.version > 0) this.ended = hasLabel(line, "END OF HEADER") || line.trim() === "END OF HEADER";
    else if (line.includes(VERSION_LABEL)) this.#readVersion(line);
    else if (line.includes(COMPACT_LABEL)) this.compact = true;
    else if (this.#lineCount > LINES_BEFORE_VERSION) throw this.unfinished();
    else if (!this.compact && line.trim() !== "") {
      this.#firstText ??= line;
      this.#reading.tally("a line before the RINEX header was skipped");
    }
  }

  /** The error for a file that stops, or cannot go on, before the end of its header. */
  unfinished(): InputError {
    if (this.version > 0 || this.compact) return new InputError("the file ends before END OF HEADER; is it cut off?");
    const start = this.#firstText ?? "";
    if (/^#[a-d][PV]\d{4}/.test(start)) {
      return new InputError("this is an SP3 file of precise orbits; navfault reads broadcast orbits from RINEX");
    }
    return new InputError(`this is not a RINEX file: it starts with ${excerpt(start)}, not a ${VERSION_LABEL} line`);
  }

  #readVersion(line: string): void {
    const [, number, description = ""] = /^\s*(\d+(?:\.\d*)?)\s+(.{0,20})/.exec(line) ?? [];
    const version = Number(number);
    if (!(version >= 2 && version < 5)) {
      this.#reading.fail(`RINEX version ${excerpt(line.slice(0, 9))} is not read; versions 2, 3 and 4 are`);
    }
    const letter = description.charAt(0).toUpperCase(), kind = letter in NAVIGATION_KINDS ? "N" : letter;
    if (kind !== this.#kind) {
      const swapped = kind === "O" || kind === "N" ? "; are the observation and navigation files swapped?" : "";
      throw new InputError(
        `this RINEX file holds ${FILE_KINDS[kind] ?? excerpt(description)}, not ${FILE_KINDS[this.#kind]}${swapped}`,
      );
    }
    const named = SYSTEM_WORDS.find(([words]) => words.test(line.slice(0, LABEL_COLUMN)))?.[1];
    this.system = kind === "O" ? line.charAt(SYSTEM_COLUMN) : (letter === "N" && named) || NAVIGATION_KINDS[letter];
    this.version = version;
  }
}

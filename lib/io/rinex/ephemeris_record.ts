// The eight lines in which RINEX holds a GPS LNAV ephemeris.
import type { Ephemeris } from "../../gnss/ephemeris.ts";
import { addSeconds, SECONDS_PER_WEEK } from "../../earth/time.ts";
import { type CalendarTime, fullYear, gpsTimeOf, isCalendarTime } from "../calendar.ts";
import { GPS_SATELLITES } from "./header.ts";

export const NUMBER_WIDTH = 19;

/** The numbers of a record, line by line. The clock's epoch takes the first place. */
export const RECORD_LAYOUT = [
  ["toc", "af0", "af1", "af2"],
  ["iode", "crs", "deltaN", "m0"],
  ["cuc", "e", "cus", "sqrtA"],
  ["toeS", "cic", "omega0", "cis"],
  ["i0", "crc", "omega", "omegaDot"],
  ["iDot", "l2Codes", "week", "l2PFlag"],
  ["accuracyM", "health", "tgd", "iodc"],
  ["sentS", "fitHours"],
] as const;

export type RecordField = (typeof RECORD_LAYOUT)[number][number];

const MAY_BE_BLANK: readonly RecordField[] = ["toc", "l2Codes", "week", "l2PFlag", "iodc", "sentS", "fitHours"];
const SHORTEST_FIT_HOURS = 4;

const FIRST_LINE = /^G?([ \d]?\d) +(\d+) +(\d+) +(\d+) +(\d+) +(\d+) +(\d\d?(?:\.\d)?)/;
const NUMBER = / *([+-]?\d*\.\d+)(?:[DE]([+-]?\d\d(?:\d(?![\d.]))?))?/iy;

/**
 * The four numbers of a line whose first place starts at `indent`, reading from column `from`; NaN where blank.
 * Numbers are found by their shape and placed by where they end, which forgives writers that are a column off.
 * Undefined if the line holds anything else, or a number that is cut short.
 */
export function lineNumbers(line: string, indent: number, from = 0): number[] | undefined {
  const numbers = [NaN, NaN, NaN, NaN];
  let at = NUMBER.lastIndex = from;
  for (let match; (match = NUMBER.exec(line)); at = NUMBER.lastIndex) {
    const place = (NUMBER.lastIndex - indent) / NUMBER_WIDTH - 1;
    if (match[2] === undefined && !Number.isInteger(place)) return undefined;
    numbers[Math.round(place)] = Number(`${match[1]}e${match[2] ?? 0}`);
  }
  return line.slice(at).trim() === "" ? numbers : undefined;
}

/** The ephemeris in a record's lines, or undefined if they are incomplete, malformed or describe no GPS orbit. */
export function parseEphemeris(lines: readonly string[]): Ephemeris | undefined {
  const first = FIRST_LINE.exec(lines[0]);
  if (!first || lines.length !== RECORD_LAYOUT.length) return undefined;
  const [number, year, ...rest] = first.slice(1).map(Number);
  const date = [fullYear(year), ...rest] as CalendarTime;
  const indent = lines[0][0] === "G" ? 4 : 3;
  const values = {} as Record<RecordField, number>;
  for (const [i, names] of RECORD_LAYOUT.entries()) {
    const numbers = lineNumbers(lines[i], indent, i === 0 ? first[0].length : 0);
    if (!numbers) return undefined;
    for (const [place, name] of names.entries()) {
      if (!Number.isFinite(numbers[place]) && !MAY_BE_BLANK.includes(name)) return undefined;
      values[name] = numbers[place];
    }
  }
  const { toeS, fitHours, l2Codes: _1, week: _2, l2PFlag: _3, iodc: _4, sentS: _5, ...orbit } = values;
  const isOrbit = orbit.sqrtA > 2530 && orbit.sqrtA < 8192 && orbit.e >= 0 && orbit.e < 0.5;
  if (!isOrbit || number === 0 || !isCalendarTime(...date) || toeS < 0 || toeS > SECONDS_PER_WEEK) return undefined;
  const toc = gpsTimeOf(...date);
  // The week field is often modulo 1024, or that of transmission. The clock's date is never in doubt.
  const week = toc.week + Math.round((toc.towS - toeS) / SECONDS_PER_WEEK);
  return {
    ...orbit,
    satellite: GPS_SATELLITES[number],
    toc,
    toe: addSeconds({ week, towS: 0 }, toeS),
    // Some writers put the 0-or-1 flag of the broadcast message here.
    fitIntervalS: 3600 * (fitHours > SHORTEST_FIT_HOURS ? fitHours : SHORTEST_FIT_HOURS),
  };
}

// The epochs of uncompressed observation files.
import { type EpochBuilder, satelliteKey } from "./epoch_builder.ts";
import {
  CYCLE_SLIPS,
  openRecord,
  parseEpochLine,
  readEventLines,
  type RecordDecoder,
  skipStrayLine,
} from "./epoch_line.ts";
import type { ObservationLayout } from "./observation_header.ts";

/** A value of 14 characters with three decimals, then two flags. */
const FIELD_WIDTH = 16, VALUE_WIDTH = 14;
const NAME_WIDTH = 3;
const FIELDS_PER_LINE_2 = 5, SATELLITES_PER_LINE_2 = 12;
export const SATELLITE_LIST_COLUMN_2 = 32;

const SPACE = 32, MINUS = 45, POINT = 46, ZERO = 48;

/** The value that starts at `start`: 0 if blank, NaN if it is malformed or stops short. */
function fixedValue(line: string, start: number): number {
  const end = Math.min(start + VALUE_WIDTH, line.length);
  let at = start;
  while (at < end && line.charCodeAt(at) === SPACE) at++;
  if (at >= end) return 0;
  const sign = line.charCodeAt(at) === MINUS ? -1 : 1;
  let digits = 0, divisor = 0;
  for (at += sign < 0 ? 1 : 0; at < end; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      divisor *= 10;
    } else if (code === POINT && divisor === 0) divisor = 1;
    else break;
  }
  const whole = at === start + VALUE_WIDTH ? divisor > 0 : divisor === 1000 && line.slice(at, end).trim() === "";
  return whole ? sign * digits / divisor : NaN;
}

/** Whether a last line without a line end stops after a whole value, so that no number in it can be cut short. */
export function endsAfterValue(line: string): boolean {
  return /\.\d{3}[ \d]{0,2}$/.test(line.trimEnd());
}

/** RINEX 3 and 4: a line for each satellite, which it names. */
export function* decodeRinex3(layout: ObservationLayout, epochs: EpochBuilder): RecordDecoder {
  let line = yield;
  const read = (field: number) => fixedValue(line, NAME_WIDTH + FIELD_WIDTH * field);
  while (true) {
    const head = parseEpochLine(line, 3);
    if (!head) skipStrayLine(line, epochs);
    else if (!openRecord(head, layout, epochs)) yield* readEventLines(head.count, layout);
    else {
      let left = head.count;
      while (left > 0 && (line = yield)[0] !== ">") {
        const key = satelliteKey(line, 0);
        if (key === 0) skipStrayLine(line, epochs);
        else epochs.add(key, layout, read), left--;
      }
      epochs.complete();
      if (left > 0) {
        epochs.reading.tally("an epoch has fewer satellites than it announces; those present were kept");
        continue;
      }
    }
    line = yield;
  }
}

export function linesPerSatellite2(layout: ObservationLayout): number {
  return Math.ceil(layout.typesOf("G").length / FIELDS_PER_LINE_2);
}

const MISCOUNTED = "an epoch's lines do not match its list of satellites, so it was skipped";

/** RINEX 2: a list of satellites, then their values in that order, so that one lost line spoils the whole epoch. */
export function* decodeRinex2(layout: ObservationLayout, epochs: EpochBuilder): RecordDecoder {
  const lines: string[] = [];
  const read = (field: number) =>
    fixedValue(lines[Math.floor(field / FIELDS_PER_LINE_2)] ?? "", FIELD_WIDTH * (field % FIELDS_PER_LINE_2));
  const listed = (line: string) => line.substr(SATELLITE_LIST_COLUMN_2, NAME_WIDTH * SATELLITES_PER_LINE_2);
  // The point of an epoch's seconds stands where no value has one.
  const opensRecord = (line: string) => (line[18] === "." || line[26] === " ") && parseEpochLine(line, 2) !== undefined;

  /** Returns the line that interrupts the epoch, if one does. */
  function* readSatellites(first: string, count: number, wanted: boolean): Generator<void, string | undefined, string> {
    let names = listed(first);
    for (let i = SATELLITES_PER_LINE_2; i < count; i += SATELLITES_PER_LINE_2) {
      const line = yield;
      if (opensRecord(line)) return line;
      names = names.padEnd(NAME_WIDTH * i) + listed(line);
    }
    const linesEach = linesPerSatellite2(layout);
    for (let at = 0; at < NAME_WIDTH * count; at += NAME_WIDTH) {
      for (let i = 0; i < linesEach; i++) if (opensRecord(lines[i] = yield)) return lines[i];
      if (!wanted) continue;
      const key = satelliteKey(names, at);
      if (key > 0) epochs.add(key, layout, read);
      else epochs.reading.tally("a satellite has no readable name and was skipped");
    }
    if (wanted) epochs.complete();
  }

  let line = yield;
  while (true) {
    const head = parseEpochLine(line, 2);
    let interruption: string | undefined;
    if (!head) {
      if (/^( {16})*[ \d-]{10}\.\d{3}/.test(line)) epochs.drop(MISCOUNTED);
      else if (line.trim() !== "") epochs.keep();
      skipStrayLine(line, epochs);
    } else {
      const wanted = openRecord(head, layout, epochs);
      if (wanted || head.flag === CYCLE_SLIPS) interruption = yield* readSatellites(line, head.count, wanted);
      else yield* readEventLines(head.count, layout);
    }
    if (interruption !== undefined) epochs.drop(MISCOUNTED);
    line = interruption ?? (yield);
  }
}

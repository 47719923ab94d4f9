// The epochs of Compact RINEX 1.0, 3.0 and 3.1 (Y. Hatanaka, 2008, Bulletin of the Geographical Survey Institute 55,
// 21–30). Only the fields that are used are restored, and no RINEX text is made on the way.
import { type EpochBuilder, fieldsOf, satelliteKey } from "./epoch_builder.ts";
import { openRecord, parseEpochLine, readEventLines, type RecordDecoder, skipStrayLine } from "./epoch_line.ts";
import type { ObservationLayout, SystemFields } from "./observation_header.ts";
import { SATELLITE_LIST_COLUMN_2 } from "./plain_records.ts";

const SATELLITE_LIST_COLUMN_3 = 41;
/** The receiver's clock, and in CRINEX 3.1 five more digits of the epoch's time. Neither is used. */
const CLOCK_LINE = /^(\d&)?-?\d*( [ \d&]{0,5})?\s*$/;
/** The changes to an epoch line leave at least its century alone. */
const EPOCH_CHANGES = /^ {2}/;
const DAMAGED = "the Hatanaka compression is damaged; this epoch and all up to its next restart were skipped";

/** RINEX has room for 13 digits. */
const TOO_LARGE = 1e13;

const AMPERSAND = 38, MINUS = 45, ZERO = 48;

/** An unbroken run of one field's values in thousandths, stored as differences of rising order up to a limit. */
class Arc {
  /** The value, then its differences from the previous epoch. Empty while the field is blank. */
  readonly #terms: number[] = [];
  #maxOrder = 0;

  get value(): number {
    return this.#terms.length === 0 ? 0 : this.#terms[0] / 1000;
  }

  /** Takes in the field from `start` to `end` of a line. Returns false if it makes no sense. */
  advance(line: string, start: number, end: number): boolean {
    const terms = this.#terms;
    const restarts = end - start > 2 && line.charCodeAt(start + 1) === AMPERSAND;
    if (start >= end || restarts) terms.length = 0;
    if (start >= end) return true;
    if (restarts) this.#maxOrder = wholeNumber(line, start, start + 1);
    else if (terms.length === 0) return false;
    const order = Math.min(terms.length, this.#maxOrder);
    if (Number.isNaN(order)) return false;
    terms[order] = wholeNumber(line, restarts ? start + 2 : start, end);
    for (let i = order - 1; i >= 0; i--) terms[i] += terms[i + 1];
    return Math.abs(terms[0]) < TOO_LARGE;
  }
}

function wholeNumber(line: string, start: number, end: number): number {
  const negative = line.charCodeAt(start) === MINUS;
  let value = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return negative ? -value : value;
}

/** An arc for each field that is used, at the field's index. */
function newArcs({ signals }: SystemFields): (Arc | undefined)[] {
  const used = signals.flatMap(({ range, dopplers, strength }) => [range, ...dopplers, strength]);
  return Array.from({ length: Math.max(-1, ...used) + 1 }, (_, field) => used.includes(field) ? new Arc() : undefined);
}

function advanceAll(arcs: readonly (Arc | undefined)[], line: string): boolean {
  for (let field = 0, start = 0; field < arcs.length; field++) {
    const space = line.indexOf(" ", start);
    const end = space < 0 ? line.length : space;
    if (arcs[field]?.advance(line, start, end) === false) return false;
    start = end + 1;
  }
  return true;
}

/** Applies changes to a line: a space keeps a character, "&" blanks it, anything else replaces it. */
function patch(text: string, changes: string): string {
  let patched = "", done = 0;
  const base = text.padEnd(changes.length);
  for (const { 0: run, index } of changes.matchAll(/[^ ]+/g)) {
    patched += base.slice(done, index) + run.replaceAll("&", " ");
    done = index + run.length;
  }
  return patched + base.slice(done);
}

/** `version` is that of the RINEX inside. */
export function* decodeCompact(layout: ObservationLayout, epochs: EpochBuilder, version: number): RecordDecoder {
  const [restartMark, listColumn] = version < 3 ? ["&", SATELLITE_LIST_COLUMN_2] : [">", SATELLITE_LIST_COLUMN_3];
  const satellites = new Map<number, { arcs: (Arc | undefined)[]; lastEpoch: number }>();
  let arcs: (Arc | undefined)[] = [];
  const read = (field: number) => arcs[field]!.value;
  let epochIndex = 0;
  let hasClock = false;
  /** Lines that were looked at ahead of their turn, the next one last. */
  const ahead: string[] = [];

  /** A satellite's arcs go on only if it was in the previous epoch. */
  function arcsOf(key: number): (Arc | undefined)[] {
    const fields = fieldsOf(key, layout);
    if (!fields) return [];
    let satellite = satellites.get(key);
    if (satellite?.lastEpoch !== epochIndex - 1) {
      satellites.set(key, satellite = { arcs: newArcs(fields), lastEpoch: 0 });
    }
    satellite.lastEpoch = epochIndex;
    return satellite.arcs;
  }

  /** Returns the line at which the epoch goes wrong, if it does. */
  function* readSatellites(names: string, count: number): Generator<void, string | undefined, string> {
    epochs.fieldsAwaited = 0;
    const clock = ahead.pop() ?? (yield);
    if (!CLOCK_LINE.test(clock)) return clock;
    hasClock = /^\S/.test(clock);
    for (let at = listColumn; at < listColumn + 3 * count; at += 3) {
      const key = satelliteKey(names, at);
      arcs = arcsOf(key);
      epochs.fieldsAwaited = arcs.length;
      const line = ahead.pop() ?? (yield);
      if (line[0] === restartMark || key === 0 || !advanceAll(arcs, line)) return line;
      epochs.add(key, layout, read);
    }
    epochs.complete();
  }

  /**
   * After an empty line where an epoch should begin. An epoch that repeats the last one changes nothing in its line,
   * but an editor may also have left the line there. What follows tells which.
   */
  function* repeatsEpoch(epochText: string): Generator<void, boolean, string> {
    let blanks = 0, next: string;
    while ((next = ahead.pop() ?? (yield)).trim() === "") blanks++;
    ahead.push(next);
    const opensEpoch = next[0] === restartMark ||
      (EPOCH_CHANGES.test(next) && parseEpochLine(patch(epochText, next), version) !== undefined);
    if (opensEpoch || (hasClock ? blanks > 0 || !CLOCK_LINE.test(next) : blanks === 0)) return false;
    while (blanks-- > 0) ahead.push("");
    return true;
  }

  // Empty while there is nothing to apply changes to: at the start, after an event and after damage.
  let epochText = "";
  while (true) {
    const line = ahead.pop() ?? (yield), restarts = line[0] === restartMark;
    if (restarts) satellites.clear();
    // CRINEX 3 reserves the lines that start with "&".
    if (version >= 3 && line[0] === "&") continue;
    if (!restarts && epochText === "") {
      skipStrayLine(line, epochs);
      continue;
    }
    if (line.trim() === "" && !(yield* repeatsEpoch(epochText))) continue;
    epochText = patch(restarts ? "" : epochText, line);
    epochIndex++;
    const head = parseEpochLine(epochText, version);
    if (head && !openRecord(head, layout, epochs)) yield* readEventLines(head.count, layout);
    else {
      const failedAt = head && (yield* readSatellites(epochText, head.count));
      if (head && failedAt === undefined) continue;
      if (failedAt !== undefined) ahead.push(failedAt);
      epochs.drop(DAMAGED);
    }
    epochText = "";
  }
}

import { InputError } from "../../check/errors.ts";
import { type GpsTime, secondsBetween } from "../../earth/time.ts";
import type { ByteSource } from "../bytes.ts";
import { isBlankRow } from "../csv_cells.ts";
import { LIMITS } from "../limits.ts";
import { peek } from "../peek.ts";
import { type LineParser, Reading, type ReadOptions } from "../reading.ts";
import { SkippedRows } from "../skipped_rows.ts";
import { isNmea, NmeaTrack } from "./nmea.ts";
import { isRtklibSolution, RtklibTrack } from "./rtklib_pos.ts";
import { Track, type TrackPoint } from "./track.ts";
import type { TrackFormat, TrackSink } from "./track_format.ts";
import { TableTrack } from "./track_table.ts";

/** A vehicle that turns between points this far apart in time and space leaves the straight line by metres. */
const COARSE = { stepS: 2, strideM: 10 };

class TrackParser implements LineParser, TrackSink {
  track: Track | undefined;
  readonly #format: TrackFormat;
  readonly #rows: number[] = [];
  #rough = 0;
  readonly #skipped: SkippedRows;

  constructor(head: string, readonly reading: Reading, readonly near: GpsTime) {
    this.#skipped = new SkippedRows(reading);
    this.#format = new (isRtklibSolution(head) ? RtklibTrack : isNmea(head) ? NmeaTrack : TableTrack)(this);
  }

  push(line: string, mayBeCut = false): void {
    if (!isBlankRow(line)) this.#format.push(line, mayBeCut);
  }

  add({ time, positionM }: TrackPoint, isRough = false): void {
    if (this.#rows.length === 4 * LIMITS.trackPoints) {
      throw new InputError(`the track has more than the limit of ${LIMITS.trackPoints} points; thin it`);
    }
    this.#rows.push(secondsBetween(this.near, time), ...positionM);
    if (isRough) this.#rough++;
    this.reading.markProgress();
  }

  skip(cause: string): void {
    this.#skipped.add(cause);
  }

  finish(fragment: string): void {
    const { reading } = this;
    this.push(fragment, true);
    this.#format.finish?.();
    const count = this.#rows.length / 4, problem = this.#skipped.first;
    if (count === 0 && problem) {
      throw new InputError(`line ${problem.line}: ${problem.cause}, and no other row is usable`);
    }
    if (count === 0) throw new InputError("the track has no position; it needs rows, or GGA sentences with a fix");
    const track = this.track = new Track(this.near, this.#rows);
    if (track.repeats > 0) reading.warn(`${track.repeats} of ${count} points repeat an earlier time and were skipped`);
    if (this.#rough > 0) {
      reading.warn(`${this.#rough} of ${count} points are single-point solutions, which are themselves metres off`);
    }
    if (track.usualStepS > COARSE.stepS && track.usualStrideM() > COARSE.strideM) {
      reading.warn(`the points are ${+track.usualStepS.toFixed(1)} s apart, so the lines between them cut corners`);
    }
  }
}

/**
 * Reads a reference track: a table, a solution of RTKLIB, or NMEA. `near` is an instant within hours of its start, which
 * supplies the week or the date if the file has none.
 */
export async function readTrack(
  source: ByteSource,
  near: GpsTime,
  options: ReadOptions = {},
): Promise<{ track: Track; warnings: string[] }> {
  const { head, content } = await peek(source), reading = new Reading(options);
  const parser = new TrackParser(head, reading, near);
  await reading.run(content, parser);
  return { track: parser.track!, warnings: reading.warnings() };
}

import { InputError } from "../../check/errors.ts";
import { fields, validate } from "../../check/schema.ts";
import type { ImuSeries } from "../../ins/imu_series.ts";
import { addSeconds, type GpsTime } from "../../earth/time.ts";
import type { ByteSource } from "../bytes.ts";
import { COMMENT, isBlankRow, splitCells } from "../csv_cells.ts";
import { type LineParser, Reading, type ReadOptions } from "../reading.ts";
import { type ImuFormat, imuFormatEntries } from "./format.ts";
import { Preamble, type TableHead } from "./preamble.ts";
import { RowReader } from "./rows.ts";
import type { ImuGap } from "./samples.ts";

export type { ImuGap };

export interface ImuReadOptions extends ReadOptions {
  /** What the header does not say, or says wrongly. */
  readonly format?: ImuFormat;
  /** An instant within three days of the recording, such as the first GNSS epoch. It supplies a missing week. */
  readonly near?: GpsTime;
}

/** An IMU file as increments in forward-right-down axes. */
export interface ImuRecording {
  /** The time of the first row, at which `series.timeS` is 0. */
  readonly start: GpsTime;
  readonly series: ImuSeries;
  /** Each is one long sample in `series`, interpolated between the rows on either side. */
  readonly gaps: readonly ImuGap[];
  /** The "# key: value" lines above the header that are not about the file's format, such as `leverArmM`. */
  readonly headerSettings: Readonly<Record<string, unknown>>;
  readonly warnings: readonly string[];
}

function describeGaps(gaps: readonly ImuGap[]): string {
  const { fromS, toS } = gaps.reduce((a, b) => b.toS - b.fromS > a.toS - a.fromS ? b : a);
  const longest = `${+(toS - fromS).toFixed(3)} s from ${+fromS.toFixed(3)} s after the first row`;
  if (gaps.length === 1) return `a gap of ${longest} was bridged by interpolation`;
  return `${gaps.length} gaps were bridged by interpolation; the longest is ${longest}`;
}

class ImuParser implements LineParser {
  result: Omit<ImuRecording, "warnings"> | undefined;
  readonly #preamble: Preamble;
  #head: TableHead | undefined;
  #rows: RowReader | undefined;

  constructor(format: ImuFormat, readonly reading: Reading, readonly near?: GpsTime) {
    this.#preamble = new Preamble(format, reading);
  }

  push(line: string): void {
    if (isBlankRow(line)) return;
    if (!this.#head) {
      this.#head = this.#preamble.push(line);
      if (!this.#preamble.headIsRow) return;
    }
    if (COMMENT.test(line)) return this.#rows ? undefined : void this.#preamble.push(line);
    if (!this.#rows) {
      const { delimiter, names } = this.#head!;
      // Some loggers give the units a row of their own.
      const cells = splitCells(line, delimiter);
      const isUnits = cells.some((cell) => /^\W*(m\/s|rad|deg|°)/i.test(cell));
      const head = isUnits ? { delimiter, names: names.map((name, i) => withUnit(name, cells[i])) } : this.#head!;
      this.#rows = new RowReader(head, this.#preamble.format, this.reading, this.near);
      if (isUnits) return;
    }
    this.#rows.push(line);
  }

  finish(fragment: string): void {
    if (!this.#rows || isBlankRow(fragment) || COMMENT.test(fragment) || this.#rows.isWhole(fragment)) {
      this.push(fragment);
    } else this.reading.tally("the last row has no line end and may be cut off; everything before it was read");
    const rows = this.#rows;
    if (!rows) throw this.#head ? new InputError("the table has a header but no rows") : this.#preamble.unfinished();
    rows.judge();
    const warn = (message: string) => this.reading.warn(message);
    const { startS, series, gaps } = rows.samples.toSeries(rows.channels.map(({ isIncrement }) => isIncrement), warn);
    if (gaps.length > 0) warn(describeGaps(gaps));
    const headerSettings = Object.fromEntries(this.#preamble.otherSettings);
    this.result = { start: addSeconds(rows.origin!, startS), series, gaps, headerSettings };
  }
}

function withUnit(name: string, unit = ""): string {
  return /[a-z°]/i.test(unit) ? `${name} [${unit.replace(/[[\]()]/g, "").trim()}]` : name;
}

/**
 * Reads a table of IMU rates or increments, plain or compressed. Axes, units and time scale come from its header or
 * from `options.format`; if neither states one, an {@link InputError} says which.
 */
export async function readImu(source: ByteSource, options: ImuReadOptions = {}): Promise<ImuRecording> {
  const format = validate(fields(imuFormatEntries), options.format ?? {}, "the IMU format");
  const reading = new Reading(options);
  const parser = new ImuParser(format, reading, options.near);
  await reading.run(source, parser);
  return { ...parser.result!, warnings: reading.warnings() };
}

import { InputError } from "../../check/errors.ts";
import type { GpsTime } from "../../earth/time.ts";
import { type DecimalMark, isAmbiguousNumber, parseNumber, parseWeek, provenMark, splitCells } from "../csv_cells.ts";
import type { Reading } from "../reading.ts";
import { SkippedRows } from "../skipped_rows.ts";
import { excerpt } from "../text.ts";
import { type BadStamp, ImuClock, WEEK_ZERO } from "./clock.ts";
import { type Column, type Columns, findColumns } from "./columns.ts";
import { type Channel, channelsOf } from "./conventions.ts";
import type { ImuFormat } from "./format.ts";
import type { TableHead } from "./preamble.ts";
import { type Layout, recogniseLayout, type SplitStamp } from "./layouts.ts";
import { type SampleOptions, Samples } from "./samples.ts";

/** Damage spoils a row here and there. More than half means that the format is misunderstood. */
const ROWS_BEFORE_JUDGING = 1000;
const RECENT_ROWS = 16;

/** The digits after the decimal mark, and the exponent, with every digit as 0: "-9.81e-3" gives "00e-0". */
function ending(cell: string): string {
  return (/[.,](.*)$/.exec(cell.trim())?.[1] ?? "").replace(/\d/g, "0").replace(/[+-]/, "±");
}

/** Several columns of UTC give the time, unless the user has described another clock. */
function splitStampOf(
  layout: Layout | undefined,
  { columns, timeUnit, timeScale = "utc" }: ImuFormat,
): SplitStamp | undefined {
  const isUtc = timeScale === "utc" || timeScale === "unix";
  return isUtc && columns?.time === undefined && timeUnit === undefined ? layout?.splitStamp : undefined;
}

/** Says what a known layout has supplied. */
function describeLayout({ name, defaults }: Layout, format: ImuFormat, stamp: string): string {
  const keys = ["timeScale", "timeUnit", "accelerometerUnit", "gyroUnit", "axes"] as const;
  const taken = keys.filter((key) => defaults[key] && !format[key]).map((key) => `, ${key} "${defaults[key]}"`);
  return `read as ${name}, with the time from ${stamp}${taken.join("")}`;
}

/** Reads the rows of an IMU table into samples. */
export class RowReader {
  readonly samples: Samples;
  readonly notes: readonly string[];
  readonly #channels: readonly Channel[];
  readonly #columns: Columns;
  readonly #splitStamp: SplitStamp | undefined;
  readonly #used: readonly number[];
  readonly #lastUsed: number;
  readonly #clock: ImuClock;
  readonly #values = new Float64Array(6);
  readonly #recentLastCells: string[] = [];
  readonly #damaged: SkippedRows;
  /** A logger may run for any length of time before it knows the time, so these rows are no sign of damage. */
  readonly #untimed: SkippedRows;
  #width: number;
  #mark: DecimalMark | undefined;
  #count = 0;

  constructor(readonly head: TableHead, readonly format: ImuFormat, readonly reading: Reading, options: SampleOptions) {
    const warn = (message: string) => reading.warn(message);
    const layout = recogniseLayout(head.names), defaults = layout?.defaults ?? {};
    const columns = this.#columns = findColumns(head.names, { ...defaults.columns, ...format.columns });
    const channels = this.#channels = channelsOf(columns, format, defaults, warn);
    const split = this.#splitStamp = splitStampOf(layout, format);
    const stamps = split?.indices ?? [columns.time.index, ...columns.week ? [columns.week.index] : []];
    const kinds = { gyroIncrements: channels[0].isIncrement, accelerometerIncrements: channels[3].isIncrement };
    this.samples = new Samples(reading, kinds, options);
    this.notes = layout
      ? [describeLayout(layout, format, excerpt(head.names[stamps[0]] ?? "") + (split ? " onwards" : ""))]
      : [];
    this.#clock = new ImuClock(columns, format, layout, options.near, warn);
    this.#used = [...stamps, ...[...columns.accelerometer, ...columns.gyro].map(({ index }) => index)];
    this.#lastUsed = Math.max(...this.#used);
    this.#width = head.names.length;
    this.#mark = format.decimal;
    [this.#damaged, this.#untimed] = [new SkippedRows(reading), new SkippedRows(reading)];
  }

  push(line: string): void {
    const cells = splitCells(line, this.head.delimiter), problem = this.#readValues(cells);
    const time = problem ?? this.#time(cells);
    if (typeof time !== "string") {
      this.#recentLastCells[this.#count++ % RECENT_ROWS] = cells[this.#lastUsed];
      this.samples.add(time, this.#values);
    } else if (problem === undefined && (this.#count === 0 || time === WEEK_ZERO)) this.#untimed.add(time);
    else {
      this.#damaged.add(time);
      return this.#damaged.count >= ROWS_BEFORE_JUDGING
        ? this.#judge(this.#damaged, this.#count + this.#untimed.count)
        : undefined;
    }
    this.reading.markProgress();
  }

  finish(): void {
    if (this.#count === 0) this.#judge(this.#untimed, this.#damaged.count);
    this.#judge(this.#damaged, this.#count);
    this.samples.finish();
  }

  /** Refuses the file if at least half of its rows were skipped. `others` counts those that were not. */
  #judge({ count, first }: SkippedRows, others: number): void {
    if (!first || count < others) return;
    throw new InputError(
      `line ${first.line}: ${first.cause} (${count} of the first ${count + others} rows cannot be read)`,
    );
  }

  /** Whether a last row without a line end is whole: its last number ends as fully as those above it. */
  isWhole(line: string): boolean {
    const cells = splitCells(line, this.head.delimiter);
    if (cells.length !== this.#lastUsed + 1) return cells.length > this.#lastUsed;
    const quotesArePaired = line.split('"').length % 2 === 1;
    if (quotesArePaired && /["\s]$/.test(line)) return true;
    const own = ending(cells[this.#lastUsed]);
    const isMatched = (other: string) => other === own || (other.length <= own.length && !/e/i.test(other));
    return own !== "" && this.#recentLastCells.map(ending).every(isMatched);
  }

  #number(cell: string): number {
    return parseNumber(cell, this.#mark ?? ".", this.format.decimal !== undefined);
  }

  #findMark(cells: readonly string[]): void {
    const texts = this.#used.map((index) => cells[index]);
    this.#mark = texts.map(provenMark).findLast((mark) => mark !== undefined);
    const ambiguous = texts.find((text) => text.includes(",") && isAmbiguousNumber(text));
    if (this.#mark === undefined && ambiguous !== undefined) {
      this.reading.fail(
        `the comma in ${excerpt(ambiguous)} may mark decimals or thousands; set "decimal" to "," or "."`,
      );
    }
  }

  #notANumber(cells: readonly string[], { index, name }: Column): string {
    if (cells[index].trim() === "") return `${excerpt(name)} is empty`;
    const cause = isAmbiguousNumber(cells[index])
      ? 'has another decimal mark than the rest; set "decimal"'
      : "is not a number";
    return `${excerpt(cells[index])} in ${excerpt(name)} ${cause}`;
  }

  /** Returns what is wrong with the row, if anything. */
  #readValues(cells: readonly string[]): string | undefined {
    this.#width ||= cells.length;
    const overflows = cells.length > this.#width && cells.slice(this.#width).some((cell) => cell.trim() !== "");
    if (cells.length <= this.#lastUsed || overflows) {
      const hint = overflows && this.head.delimiter === "," ? "; numbers with decimal commas need quotes" : "";
      return `the row has ${cells.length} cells instead of ${Math.max(this.#width, this.#lastUsed + 1)}${hint}`;
    }
    if (this.#mark === undefined) this.#findMark(cells);
    for (let c = 0; c < this.#channels.length; c++) {
      const { column, factor } = this.#channels[c];
      this.#values[c] = factor * this.#number(cells[column.index]);
      if (!Number.isFinite(this.#values[c])) return this.#notANumber(cells, column);
    }
  }

  #time(cells: readonly string[]): GpsTime | BadStamp {
    if (this.#splitStamp) {
      const texts = this.#splitStamp.indices.map((index) => cells[index]);
      const time = this.#splitStamp.time(texts.map((text) => this.#number(text)));
      if (time) return this.#clock.fromStated(time);
      return `${excerpt(texts.join(" "))} is no time in UTC; to use another clock, set "timeScale" and "timeOffsetS"`;
    }
    const { time, week: weekColumn } = this.#columns, week = weekColumn && parseWeek(cells[weekColumn.index]);
    if (Number.isNaN(week)) return this.#notANumber(cells, weekColumn!);
    const ticks = this.#number(cells[time.index]);
    return Number.isNaN(ticks) ? this.#clock.fromText(cells[time.index]) : this.#clock.fromNumber(ticks, week);
  }
}

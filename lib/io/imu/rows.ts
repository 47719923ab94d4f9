import { InputError } from "../../check/errors.ts";
import { type GpsTime, secondsBetween } from "../../earth/time.ts";
import { type DecimalMark, isAmbiguousNumber, parseNumber, parseWeek, provenMark, splitCells } from "../csv_cells.ts";
import type { Reading } from "../reading.ts";
import { excerpt } from "../text.ts";
import { ImuClock } from "./clock.ts";
import { type Column, type Columns, findColumns } from "./columns.ts";
import { type Channel, channelsOf } from "./conventions.ts";
import type { ImuFormat } from "./format.ts";
import type { TableHead } from "./preamble.ts";
import { SampleTable } from "./samples.ts";

/** Damage spoils a row here and there. More than half means that the format is misunderstood. */
const ROWS_BEFORE_JUDGING = 1000;
const RECENT_ROWS = 16;

/** The digits after the decimal mark, and the exponent, with every digit as 0: "-9.81e-3" gives "00e-0". */
function ending(cell: string): string {
  return (/[.,](.*)$/.exec(cell.trim())?.[1] ?? "").replace(/\d/g, "0").replace(/[+-]/, "±");
}

/** Reads the rows of an IMU table into samples. */
export class RowReader {
  readonly samples = new SampleTable();
  readonly channels: readonly Channel[];
  /** The time of the first row, from which the samples count. */
  origin: GpsTime | undefined;
  readonly #columns: Columns;
  readonly #used: readonly Column[];
  readonly #lastUsed: number;
  readonly #clock: ImuClock;
  readonly #values = new Float64Array(6);
  readonly #recentLastCells: string[] = [];
  #width: number;
  #mark: DecimalMark | undefined;
  #skipped = 0;
  #firstProblem: { line: number; cause: string } | undefined;

  constructor(readonly head: TableHead, readonly format: ImuFormat, readonly reading: Reading, near?: GpsTime) {
    const warn = (message: string) => reading.warn(message);
    const columns = this.#columns = findColumns(head.names, format.columns);
    this.channels = channelsOf(columns, format, warn);
    this.#clock = new ImuClock(columns, format, near, warn);
    this.#used = [columns.time, ...columns.week ? [columns.week] : [], ...columns.accelerometer, ...columns.gyro];
    this.#lastUsed = Math.max(...this.#used.map(({ index }) => index));
    this.#width = head.names.length;
    this.#mark = format.decimal;
  }

  push(line: string): void {
    const problem = this.#read(splitCells(line, this.head.delimiter));
    if (problem === undefined) return this.reading.markProgress();
    this.#firstProblem ??= { line: this.reading.line, cause: problem };
    this.reading.tally(`a row was skipped, the first because ${this.#firstProblem.cause}`);
    if (++this.#skipped >= ROWS_BEFORE_JUDGING) this.judge();
  }

  /** Refuses the file if most rows so far could not be read. */
  judge(): void {
    if (this.#firstProblem && this.#skipped >= this.samples.count) {
      const rows = this.#skipped + this.samples.count;
      const { line, cause } = this.#firstProblem;
      throw new InputError(`line ${line}: ${cause} (${this.#skipped} of the first ${rows} rows cannot be read)`);
    }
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
    const texts = this.#used.map(({ index }) => cells[index]);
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
  #read(cells: readonly string[]): string | undefined {
    this.#width ||= cells.length;
    const overflows = cells.length > this.#width && cells.slice(this.#width).some((cell) => cell.trim() !== "");
    if (cells.length <= this.#lastUsed || overflows) {
      const hint = overflows && this.head.delimiter === "," ? "; numbers with decimal commas need quotes" : "";
      return `the row has ${cells.length} cells instead of ${Math.max(this.#width, this.#lastUsed + 1)}${hint}`;
    }
    if (this.#mark === undefined) this.#findMark(cells);
    for (let c = 0; c < this.channels.length; c++) {
      const { column, factor } = this.channels[c];
      this.#values[c] = factor * this.#number(cells[column.index]);
      if (!Number.isFinite(this.#values[c])) return this.#notANumber(cells, column);
    }
    const { time: timeColumn, week: weekColumn } = this.#columns;
    const week = weekColumn && parseWeek(cells[weekColumn.index]);
    if (Number.isNaN(week)) return this.#notANumber(cells, weekColumn!);
    const ticks = this.#number(cells[timeColumn.index]);
    const time = Number.isNaN(ticks)
      ? this.#clock.fromText(cells[timeColumn.index])
      : this.#clock.fromNumber(ticks, week);
    if (typeof time === "string") return time;
    this.#recentLastCells[this.samples.count % RECENT_ROWS] = cells[this.#lastUsed];
    this.samples.add(secondsBetween(this.origin ??= time, time), this.#values);
  }
}

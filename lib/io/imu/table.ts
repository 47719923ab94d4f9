import { InputError } from "../../check/errors.ts";
import { COMMENT, isBlankRow, splitCells } from "../csv_cells.ts";
import type { Reading } from "../reading.ts";
import type { ImuFormat } from "./format.ts";
import { isRowOfNumbers, Preamble, type TableHead } from "./preamble.ts";
import type { ImuParser } from "./reader.ts";
import { RowReader } from "./rows.ts";
import type { SampleOptions, Samples } from "./samples.ts";

function withUnit(name: string, unit = ""): string {
  return /[a-z°]/i.test(unit) ? `${name} [${unit.replace(/[[\]()]/g, "").trim()}]` : name;
}

/** Reads a table of IMU rows: first what stands above it, then the rows. */
export class TableParser implements ImuParser {
  readonly #preamble: Preamble;
  #head: TableHead | undefined;
  #rows: RowReader | undefined;

  constructor(format: ImuFormat, readonly reading: Reading, readonly options: SampleOptions) {
    this.#preamble = new Preamble(format, reading);
  }

  get samples(): Samples | undefined {
    return this.#rows?.samples;
  }

  get headerSettings(): Record<string, unknown> {
    return Object.fromEntries(this.#preamble.otherSettings);
  }

  get notes(): readonly string[] {
    return this.#rows?.notes ?? [];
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
      const isUnits = !isRowOfNumbers(cells) && cells.some((cell) => /^\W*(m\/s|rad|deg|°)/i.test(cell));
      const head = isUnits ? { delimiter, names: names.map((name, i) => withUnit(name, cells[i])) } : this.#head!;
      this.#rows = new RowReader(head, this.#preamble.format, this.reading, this.options);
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
    rows.finish();
  }
}

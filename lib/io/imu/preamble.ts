// What stands above the rows of an IMU file: titles, settings in comments, and the names of the columns.
import { InputError, inSource } from "../../check/errors.ts";
import { fields, validate } from "../../check/schema.ts";
import { suggest } from "../../check/suggest.ts";
import { bareName, COMMENT, type Delimiter, DELIMITERS, parseNumber, splitCells } from "../csv_cells.ts";
import { parseJson } from "../json.ts";
import { LIMITS } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { excerpt } from "../text.ts";
import { countSensorNames } from "./columns.ts";
import { type ImuFormat, imuFormatEntries } from "./format.ts";
import { recogniseLayout } from "./layouts.ts";

/** The head of the table. `names` is empty if the table starts without a header. */
export interface TableHead {
  readonly delimiter: Delimiter;
  readonly names: readonly string[];
}

const SETTING = /^([a-z][\w .-]{0,40}?)\s*[:=]\s*(.{1,1000})$/i;
const HEADER_KEYS = Object.keys(imuFormatEntries).filter((key) => key !== "columns");
const SENSOR_COLUMNS = 6;

function formatKey(name: string): keyof ImuFormat | undefined {
  return HEADER_KEYS.find((key) => bareName(key) === bareName(name)) as keyof ImuFormat | undefined;
}

function settingValue(text: string): unknown {
  // A spreadsheet pads the line with empty cells, and may quote it.
  const bare = text.replace(/(?<=.)[\s,;]+$/, "").replace(/^([^"]*)"$/, "$1");
  try {
    return parseJson(/^[-+.\d].*,/.test(bare) ? `[${bare}]` : bare);
  } catch (error) {
    if (error instanceof InputError) return bare;
    throw error;
  }
}

export function isRowOfNumbers(cells: readonly string[]): boolean {
  return cells.filter((cell) => !Number.isNaN(parseNumber(cell, ".", true))).length >= SENSOR_COLUMNS;
}

/** Reads lines until it meets the head of the table. */
export class Preamble {
  /** The settings in comments that are not about the file's format. */
  readonly otherSettings = new Map<string, unknown>();
  /** The configuration's format over the comments'. */
  format: ImuFormat;
  /** Whether the line that gave the head is itself the first row. */
  headIsRow = false;
  readonly #given: ImuFormat;
  #stated: ImuFormat = {};
  #lastText: { line: string; number: number } | undefined;

  constructor(given: ImuFormat, readonly reading: Reading) {
    this.#given = this.format = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  }

  /** Takes a line that is not blank, and returns the head of the table once it is known. */
  push(line: string): TableHead | undefined {
    if (line.includes("RINEX VERS")) throw new InputError("this is a RINEX file, not a table of IMU samples");
    if (this.reading.line > LIMITS.headerLines) throw this.unfinished();
    const text = line.replace(COMMENT, (mark) => mark.includes('"') ? '"' : "");
    const isComment = text !== line;
    const [, name, value] = SETTING.exec(text.replace(/^"/, "")) ?? [];
    if (name && (isComment || formatKey(name))) return void this.#readSetting(name, settingValue(value));
    const splits = DELIMITERS.map((delimiter) => ({ delimiter, names: splitCells(text, delimiter) }));
    const named = splits.find(({ names }) =>
      countSensorNames(names, this.format.columns) >= SENSOR_COLUMNS || recogniseLayout(names)
    );
    if (named) return this.#afterTitles(named);
    const row = isComment ? undefined : splits.find(({ names }) => isRowOfNumbers(names));
    if (row) return this.#headAbove(row.delimiter);
    if (this.#lastText) this.#skipTitle();
    if (!/^"?sep=.?"?\s*$/i.test(line)) this.#lastText = { line, number: this.reading.line };
  }

  /** The error for a file in which no table starts. */
  unfinished(): InputError {
    const last = this.#lastText ? `; the last text is ${excerpt(this.#lastText.line)}` : "";
    return new InputError(`found no table with a time and six sensor columns${last}`);
  }

  #skipTitle(): void {
    const { line, number } = this.#lastText!;
    if (!COMMENT.test(line)) this.reading.tally("a line above the header was skipped", number);
  }

  #afterTitles(head: TableHead): TableHead {
    if (this.#lastText) this.#skipTitle();
    return head;
  }

  /** At a row of numbers: the line above is the header, in names that are not known, or there is none. */
  #headAbove(delimiter: Delimiter): TableHead {
    this.headIsRow = true;
    const names = splitCells(this.#lastText?.line.replace(COMMENT, "") ?? "", delimiter);
    const namesEveryColumn = names.filter((name) => name.trim() !== "").length > SENSOR_COLUMNS;
    if (namesEveryColumn || countSensorNames(names) >= SENSOR_COLUMNS / 2) return { delimiter, names };
    if (!this.format.columns) {
      this.reading.fail(
        'the rows start without a header; add one such as "week,tow_s,fx_mps2,fy_mps2,fz_mps2,wx_radps,wy_radps,' +
          'wz_radps", or set "columns"',
      );
    }
    return this.#afterTitles({ delimiter, names: [] });
  }

  #readSetting(name: string, value: unknown): void {
    const key = formatKey(name);
    if (!key) {
      const cure = suggest(name, HEADER_KEYS);
      if (cure.startsWith("did you mean")) this.reading.tally(`the comment ${excerpt(name)} sets nothing; ${cure}`);
      return void this.otherSettings.set(name, value);
    }
    if (key in this.#stated && this.#stated[key] !== value) this.reading.fail(`"${key}" is stated twice; keep one`);
    if (key in this.#given) {
      if (this.#given[key] !== value) this.reading.tally(`the configuration's "${key}" overrides the file's`);
      return;
    }
    const stated = { ...this.#stated, [key]: value };
    this.#stated = inSource(
      `line ${this.reading.line}`,
      () => validate(fields(imuFormatEntries), stated, "the header"),
    );
    this.format = { ...this.#stated, ...this.#given };
  }
}

import { InputError, inSource } from "../check/errors.ts";
import { type ByteSource, checkFileSize, concatenate, decompressed } from "./bytes.ts";
import { LIMITS } from "./limits.ts";
import { decodeBytes, recoderFor, unifyLineEnds } from "./text.ts";

/** What every reader of recordings accepts. */
export interface ReadOptions {
  /** Usually the file name. It is put in front of every error and warning. */
  readonly name?: string;
  /** The size of a streamed file, if known, so that one past the limit is refused before it is read. */
  readonly sizeBytes?: number;
}

/** A reader that is fed a file line by line. */
export interface LineParser {
  push(line: string): void;
  /** `fragment` is a last line without a line end, which may be cut short; otherwise it is empty. */
  finish(fragment: string): void;
}

const LF = 10, CR = 13;

/** Where the whole lines of `bytes` end. A CR at the very end waits for the LF that may follow it. */
function endOfLines(bytes: Uint8Array): number {
  const lastLf = bytes.lastIndexOf(LF);
  if (lastLf >= 0) return lastLf + 1;
  let end = bytes.length;
  while (end > 0 && end > bytes.length - 3 && bytes[end - 1] === CR) end--;
  return end === bytes.length - 3 ? end + 1 : bytes.subarray(0, end).lastIndexOf(CR) + 1;
}

/** Drops the zeros that a logger leaves when it loses power, and the end mark of DOS. */
function withoutPadding(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0 && byte !== 0x1a) + 1);
}

/** One pass over one text file: feeds its lines to a parser, and keeps the line number and the warnings. */
export class Reading {
  /** The number of the line being parsed, from 1. */
  line = 0;
  #lastUsefulLine = 0;
  readonly #options: ReadOptions;
  readonly #warnings = new Map<string, { count: number; line?: number }>();

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  /** Reports something about the whole file. */
  warn(message: string): void {
    this.#warnings.set(message, { count: 1 });
  }

  /** Reports something that may happen at many lines; it becomes one warning with a count. */
  tally(message: string, line: number = this.line): void {
    const entry = this.#warnings.get(message) ?? { count: 0, line };
    entry.count++;
    this.#warnings.set(message, entry);
  }

  warnings(): string[] {
    const { name } = this.#options;
    return this.notes().map((note) => name === undefined ? note : `${name}: ${note}`);
  }

  /** The warnings without the file's name, to explain an error with. */
  notes(): string[] {
    return [...this.#warnings].map(([message, { count, line }]) => {
      const place = count > 1 ? ` (${count} times, first at line ${line})` : ` (line ${line})`;
      return message + (line === undefined ? "" : place);
    });
  }

  /** Refuses the file because of the current line. */
  fail(message: string): never {
    throw new InputError(`line ${this.line}: ${message}`);
  }

  /** Parsers call this at every record, so that a long run of lines without one can be refused. */
  markProgress(): void {
    this.#lastUsefulLine = this.line;
  }

  /** Feeds `source` to `parser`, pausing after each block of lines so that the caller can take what was parsed. */
  async *steps(source: ByteSource, parser: LineParser): AsyncGenerator<void, void> {
    try {
      checkFileSize(this.#options.sizeBytes ?? 0);
      let fragment = "";
      for await (const block of this.#blocks(source)) {
        // Text copied from a web page has no-break spaces, and joined files have byte-order marks inside.
        const text = unifyLineEnds(decodeBytes(block)).replaceAll("\u00a0", " ").replaceAll("\ufeff", "");
        let start = 0;
        for (let end; (end = text.indexOf("\n", start)) >= 0; start = end + 1) {
          this.line++;
          if (end - start > LIMITS.lineLength) throw this.#tooLong(this.line);
          parser.push(text.slice(start, end));
        }
        fragment = text.slice(start);
        if (this.line - this.#lastUsefulLine > LIMITS.unusableLines) {
          throw new InputError(`over ${LIMITS.unusableLines} lines after line ${this.#lastUsefulLine} hold no data`);
        }
        yield;
      }
      if (fragment !== "") this.line++;
      if (this.line === 0) throw new InputError("the file is empty");
      parser.finish(fragment);
      yield;
    } catch (error) {
      if (this.#options.name === undefined) throw error;
      inSource(this.#options.name, () => {
        throw error;
      });
    }
  }

  /** Feeds all of `source` to `parser`. */
  async run(source: ByteSource, parser: LineParser): Promise<void> {
    for await (const _ of this.steps(source, parser));
  }

  #tooLong(line: number): InputError {
    return new InputError(`line ${line} is longer than ${LIMITS.lineLength} characters; is this a text file?`);
  }

  /** Blocks of whole lines in a one-byte encoding or UTF-8, then whatever follows the last line end. */
  async *#blocks(source: ByteSource): AsyncGenerator<Uint8Array, void> {
    // One buffer throughout: allocating one a chunk costs more than parsing it.
    let buffer: Uint8Array = new Uint8Array(0);
    let carried = 0;
    let recode: ((chunk: Uint8Array) => Uint8Array) | undefined;
    for await (const stored of decompressed(source, (message) => this.warn(message), this.#options.name)) {
      const chunk = (recode ??= recoderFor(stored))(stored);
      const length = carried + chunk.length;
      if (length > buffer.length) buffer = concatenate(buffer, new Uint8Array(length));
      buffer.set(chunk, carried);
      const end = endOfLines(buffer.subarray(0, length));
      if (end > 0) yield buffer.subarray(0, end);
      buffer.copyWithin(0, end, length);
      carried = length - end;
      if (carried > LIMITS.lineLength) {
        carried = withoutPadding(buffer.subarray(0, carried)).length + 1;
        if (carried > LIMITS.lineLength || this.line === 0) throw this.#tooLong(this.line + 1);
      }
    }
    yield withoutPadding(buffer.subarray(0, carried));
  }
}

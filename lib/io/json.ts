import { InputError } from "../check/errors.ts";
import { formatBytes } from "./limits.ts";
import { decodeText, excerpt, type Warn } from "./text.ts";

export const MAX_JSON_BYTES = 64 * 2 ** 20;
const MAX_DEPTH = 100;

const GAP = /[\s\u200b]+|\/\/.*|\/\*[^]*?\*\//y;
const WORD = /[^\s\u200b,:[\]{}"“”„/]+/y;
const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const LITERALS = new Map<string, unknown>([["true", true], ["false", false], ["null", null]]);
// Word processors curl the quotes as they are typed.
const OPENING_QUOTES = '"“”„';

/** Where a text stands in its file, and whether it is a program's log, which may hold NaN and Infinity. */
interface Origin {
  readonly firstLine: number;
  readonly logged: boolean;
}

class JsonParser {
  #at = 0;
  readonly #text: string;
  readonly #origin: Origin;

  constructor(text: string, origin: Origin = { firstLine: 1, logged: false }) {
    this.#text = text;
    this.#origin = origin;
  }

  document(): unknown {
    if (this.#peek() === undefined) throw new InputError("the file is empty; it should hold JSON");
    const value = this.#value(0);
    if (this.#peek() !== undefined) this.#expected("the end of the file after one JSON value");
    return value;
  }

  #fail(message: string, at = this.#at): never {
    const lines = this.#text.slice(0, at).split("\n");
    throw new InputError(
      `line ${this.#origin.firstLine + lines.length - 1}, column ${lines.at(-1)!.length + 1}: ${message}`,
    );
  }

  #expected(what: string): never {
    if (this.#at >= this.#text.length) this.#fail(`the file ends where ${what} should follow; is it cut off?`);
    const found = this.#text.slice(this.#at, this.#at + 60).split("\n")[0];
    const hint = /^['‘’]/.test(found)
      ? "; JSON uses double quotes"
      : found[0] === "#"
      ? "; comments start with //"
      : "";
    this.#fail(`expected ${what}, but found ${excerpt(found)}${hint}`);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0];
  }

  /** The next character that is neither space nor comment. */
  #peek(): string | undefined {
    for (let gap; (gap = this.#match(GAP));) this.#at += gap.length;
    return this.#text[this.#at];
  }

  #take(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.#at++;
    return found;
  }

  #value(depth: number): unknown {
    if (depth > MAX_DEPTH) this.#fail(`lists and objects are nested more than ${MAX_DEPTH} deep`);
    if (this.#take("{")) return this.#object(depth);
    if (this.#take("[")) {
      const list: unknown[] = [];
      this.#items("]", () => list.push(this.#value(depth + 1)));
      return list;
    }
    return this.#atString() ? this.#string() : this.#word();
  }

  #items(close: string, readItem: () => void): void {
    while (!this.#take(close)) {
      readItem();
      if (!this.#take(",") && this.#peek() !== close) this.#expected(`a comma or ${close}`);
    }
  }

  #object(depth: number): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    this.#items("}", () => {
      if (!this.#atString()) {
        const decimalComma = /^\d,\d/.test(this.#text.slice(this.#at - 2, this.#at + 1));
        if (decimalComma) this.#fail("a number has a decimal comma; JSON uses a point, as in 1.5", this.#at - 1);
        this.#expected("a key in double quotes");
      }
      const start = this.#at;
      const key = this.#string();
      if (entries.has(key)) this.#fail(`the key ${excerpt(key)} is given twice; keep one`, start);
      if (!this.#take(":")) this.#expected(`a colon after ${excerpt(key)}`);
      entries.set(key, this.#value(depth + 1));
    });
    return Object.fromEntries(entries);
  }

  #atString(): boolean {
    return OPENING_QUOTES.includes(this.#peek() ?? " ");
  }

  #string(): string {
    const start = this.#at++;
    const closers = this.#text[start] === '"' ? '"' : OPENING_QUOTES;
    for (let c; !closers.includes(c = this.#text[this.#at] ?? "\n"); this.#at += c === "\\" ? 2 : 1) {
      if (c === "\n") this.#fail('this text has no closing quote (") on its line', start);
    }
    const body = this.#text.slice(start + 1, this.#at++);
    try {
      return JSON.parse(`"${body.replaceAll("\t", "\\t")}"`);
    } catch {
      this.#fail(`${excerpt(body)} has a stray backslash or control character; write a backslash as \\\\`, start);
    }
  }

  #word(): unknown {
    const word = this.#match(WORD) ?? "";
    const plain = word.toLowerCase().replaceAll("−", "-");
    const isNumber = NUMBER.test(plain);
    if (/^[+-]?(nan|inf|infinity)$/.test(plain) || (isNumber && !Number.isFinite(Number(plain)))) {
      if (!this.#origin.logged) this.#fail(`${excerpt(word)} is not a finite number`);
      this.#at += word.length;
      return plain.endsWith("nan") ? NaN : plain[0] === "-" ? -Infinity : Infinity;
    }
    if (!isNumber && !LITERALS.has(plain)) this.#expected("a number, a text in double quotes, a list or an object");
    this.#at += word.length;
    return isNumber ? Number(plain) : LITERALS.get(plain);
  }
}

/**
 * Reads JSON as people save it: in UTF-8, UTF-16 or Windows-1252, with comments, trailing commas or curly quotes.
 * Anything else, a key given twice included, is an {@link InputError} that names the line and column.
 *
 * @example
 * ```ts
 * const settings = parseJson('{ "seed": 7, // any whole number\n}');
 * ```
 */
export function parseJson(input: Uint8Array | string, warn?: Warn): unknown {
  if (input.length > MAX_JSON_BYTES) {
    throw new InputError(`the file is larger than the ${formatBytes(MAX_JSON_BYTES)} allowed for JSON`);
  }
  return new JsonParser(decodeText(input, warn)).document();
}

/** Python writes NaN, and C's printf nan or -nan. Texts are matched too, so that they stay as they are. */
const TEXT_OR_NAN = /"(?:[^"\\]|\\.)*"|-?\b(?:NaN|nan)\b/g;

/** The keys in `value` at any depth, or NaN if it is nested too deep. Lists of numbers are passed over. */
function keyCount(value: unknown, depth: number): number {
  if (typeof value !== "object" || value === null) return 0;
  if (depth > MAX_DEPTH) return NaN;
  const isList = Array.isArray(value), parts = isList ? value : Object.values(value);
  if (isList && typeof (Array.isArray(parts[0]) ? parts[0][0] : parts[0]) === "number") return 0;
  return parts.reduce((count: number, part) => count + keyCount(part, depth + 1), isList ? 0 : parts.length);
}

/** `JSON.parse` lets a key that is given twice pass, so the keys are counted in the text too. */
function hasEveryKey(value: unknown, text: string): boolean {
  const keys = keyCount(value, 0);
  let colons = 0;
  for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1)) colons++;
  return colons === keys || text.match(/"\s*:/g)?.length === keys;
}

/** Up to this length our own parser is quick enough, and it keeps NaN apart from null for the messages. */
const SHORT = 1000;

function nativelyParsed(text: string): unknown {
  const hasNaN = text.includes("NaN") || text.includes("nan");
  if (hasNaN && text.length <= SHORT) return undefined;
  try {
    const value = JSON.parse(hasNaN ? text.replace(TEXT_OR_NAN, (token) => token[0] === '"' ? token : "null") : text);
    return hasEveryKey(value, text) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** {@link parseJson} for decoded text that a program wrote. It is far quicker, and NaN may come out as null. */
export function parseLoggedJson(text: string, firstLine: number = 1): unknown {
  return nativelyParsed(text) ?? new JsonParser(text, { firstLine, logged: true }).document();
}

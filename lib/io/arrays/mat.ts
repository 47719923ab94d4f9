// MATLAB's MAT-files, as MathWorks' "MAT-File Format" describes them: level 5 (-v6 and -v7) and level 4 (-v4).
import { InputError } from "../../check/errors.ts";
import { decodeBytes } from "../text.ts";
import { inflated } from "./inflate.ts";
import {
  byteText,
  checkArrayBytes,
  COMPLEX,
  damaged,
  numberReader,
  product,
  StoredArray,
  Unreadable,
  type Variables,
  viewOf,
} from "./stored.ts";

const HEADER_BYTES = 128;
const MOST_DEPTH = 50;
const MATRIX = 14, COMPRESSED = 15, UTF8 = 16;
const CELL = 1, STRUCT = 2, CHAR = 4, SPARSE = 5, DOUBLE = 6, UINT64 = 15, OPAQUE = 17;
const IS_COMPLEX = 0x800;
/** By the number of a data element's type. The last three hold the code units of UTF-8, UTF-16 and UTF-32. */
const TYPES = " i1 u1 i2 u2 i4 u4 f4  f8   i8 u8   u1 u2 u4".split(" ");
const OBJECT = new Unreadable(
  "is a MATLAB object, such as a string, a table or a datetime; save it as numbers, or as a cell of texts with cellstr",
);

/** A run of data elements. Each has a tag with its type and length, and is padded to 8 bytes. */
class Elements {
  type = 0;
  start = 0;
  end = 0;
  #next: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly view: DataView,
    readonly little: boolean,
    from: number,
    readonly limit: number,
  ) {
    this.#next = from;
  }

  get remaining(): number {
    return this.limit - this.#next;
  }

  /** Moves on to the next element. */
  next(): this {
    if (this.remaining < 8) throw damaged("a variable ends early");
    const tag = this.view.getUint32(this.#next, this.little), small = tag >>> 16;
    const length = small || this.view.getUint32(this.#next + 4, this.little);
    this.type = tag & 0xffff;
    this.start = this.#next + (small ? 4 : 8);
    this.end = this.start + length;
    if (this.end > this.limit || small > 4) throw damaged("a variable ends early");
    this.#next = small ? this.start + 4 : this.type === COMPRESSED ? this.end : this.start + 8 * Math.ceil(length / 8);
    return this;
  }

  get content(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  inside(): Elements {
    return new Elements(this.bytes, this.view, this.little, this.start, this.end);
  }

  /** The current element's numbers, which MATLAB often stores in a smaller type than their own. */
  numbers(shape?: readonly number[]): StoredArray {
    const type = TYPES[this.type], read = numberReader(this.view, type, this.little);
    if (!read) throw damaged("a variable has an unknown type");
    const size = Number(type[1]), count = Math.floor((this.end - this.start) / size);
    if (shape && product(shape) !== count) throw damaged("a variable's size does not match its data");
    return StoredArray.packed(shape ?? [count], "F", size, read, this.start);
  }

  list(): number[] {
    return this.numbers().toLists() as number[];
  }
}

/** A text for each row of a character matrix, without the blanks that pad it. One row is one text. */
function texts(shape: readonly number[], characters: readonly string[]): unknown {
  if (characters.length === 0) return "";
  if (shape[0] === 1 && shape.length === 2) return characters.join("");
  if (characters.length !== product(shape)) {
    return new Unreadable("holds text that cannot be read; save it with cellstr");
  }
  const [rows, width, ...pages] = shape;
  const textAt = (at: number) => Array.from({ length: width }, (_, j) => characters[at + j * rows]).join("").trimEnd();
  return new StoredArray([rows, ...pages], [1, ...pages.map((_, k) => product(shape.slice(0, k + 2)))], textAt);
}

function characterMatrix(shape: readonly number[], data: Elements): unknown {
  if (data.type === UTF8) return texts(shape, [...decodeBytes(data.content)]);
  return texts(
    shape,
    data.list().map((code) => String.fromCodePoint(code >= 0 && code <= 0x10ffff ? code | 0 : 0xfffd)),
  );
}

function sparseMatrix(shape: readonly number[], parts: Elements): StoredArray {
  const rows = parts.next().list(), columnStarts = parts.next().list(), values = parts.next().list();
  const entries = new Map<number, number>();
  for (let j = 0, k = 0; j + 1 < columnStarts.length; j++) {
    for (; k < Math.min(columnStarts[j + 1], values.length); k++) entries.set(rows[k] + j * shape[0], values[k]);
  }
  return StoredArray.packed(shape, "F", 1, (at) => entries.get(at) ?? 0);
}

/** Each entry of a cell or a struct array takes a tag at least, which bounds their number before any is read. */
function entries<T>(count: number, parts: Elements, read: () => T): T[] {
  if (8 * count > parts.remaining) throw damaged("a cell or struct array ends early");
  return Array.from({ length: count }, read);
}

function structs(shape: readonly number[], parts: Elements, read: () => unknown): unknown {
  const [width] = parts.next().list(), packed = parts.next().content;
  const names = Array.from(
    { length: width >= 1 ? Math.floor(packed.length / width) : 0 },
    (_, i) => byteText(packed.subarray(i * width, (i + 1) * width)).split("\0")[0],
  );
  if (names.length === 0) return {};
  const records = entries(product(shape), parts, () => Object.fromEntries(names.map((name) => [name, read()])));
  return records.length === 1 ? records[0] : records;
}

/** The name and value of the matrix at which `outer` stands. */
function matrix(outer: Elements, depth: number): [name: string, value: unknown] {
  if (outer.type !== MATRIX) throw damaged("a variable is not a matrix");
  if (depth > MOST_DEPTH) throw new InputError(`cells and structs are nested more than ${MOST_DEPTH} deep`);
  const parts = outer.inside();
  if (parts.remaining === 0) return ["", []];
  const [flags] = parts.next().list(), kind = flags & 0xff;
  const shape = kind === OPAQUE ? [] : parts.next().list();
  if (shape.length > 64 || !shape.every((length) => Number.isInteger(length) && length >= 0)) {
    throw damaged("a variable has an impossible size");
  }
  const name = byteText(parts.next().content);
  const inner = () => matrix(parts.next(), depth + 1)[1];
  if (flags & IS_COMPLEX) return [name, COMPLEX];
  if (kind >= DOUBLE && kind <= UINT64) return [name, parts.next().numbers(shape)];
  if (kind === CHAR) return [name, parts.remaining > 0 ? characterMatrix(shape, parts.next()) : ""];
  if (kind === SPARSE) return [name, sparseMatrix(shape, parts)];
  if (kind === STRUCT) return [name, structs(shape, parts, inner)];
  if (kind !== CELL) return [name, OBJECT];
  const cells = entries(product(shape), parts, inner), isList = shape.filter((length) => length !== 1).length < 2;
  return [name, isList ? cells : StoredArray.packed(shape, "F", 1, (at) => cells[at])];
}

function readLevel5(bytes: Uint8Array): Variables {
  const little = bytes[126] === 0x49, variables = new Map<string, unknown>();
  const file = new Elements(bytes, viewOf(bytes), little, HEADER_BYTES, bytes.length);
  let unpackedBytes = 0;
  const statedSize = (head: Uint8Array) => {
    const size = head.length < 8 ? 0 : 8 + viewOf(head).getUint32(4, little);
    checkArrayBytes(unpackedBytes += size);
    return size + 8;
  };
  while (file.remaining > 0) {
    let element = file.next();
    if (element.type === COMPRESSED) {
      const plain = inflated(element.content, false, statedSize);
      element = new Elements(plain, viewOf(plain), little, 0, plain.length).next();
    }
    variables.set(...matrix(element, 0));
  }
  variables.delete("");
  return Object.fromEntries(variables);
}

/** The five numbers in front of a level 4 matrix, if those at `at` can be such. */
function level4Header(bytes: Uint8Array, at: number) {
  if (at + 20 > bytes.length) return undefined;
  for (const little of [true, false]) {
    const [code, rows, cols, complex, nameLength] = [0, 4, 8, 12, 16].map((k) =>
      viewOf(bytes).getUint32(at + k, little)
    );
    const digits = String(code).padStart(4, "0").match(little ? /^00([0-5])([0-2])$/ : /^10([0-5])([0-2])$/);
    if (!digits || complex > 1 || nameLength < 2 || nameLength > 4096) continue;
    const type = ["f8", "f4", "i4", "i2", "u2", "u1"][Number(digits[1])];
    return { little, type, kind: Number(digits[2]), shape: [rows, cols], complex, start: at + 20 + nameLength };
  }
}

function readLevel4(bytes: Uint8Array): Variables {
  const variables = new Map<string, unknown>();
  for (let at = 0; at < bytes.length;) {
    const header = level4Header(bytes, at);
    if (!header) throw damaged("a variable's header cannot be read");
    const { little, type, kind, shape, complex, start } = header, size = Number(type[1]);
    const name = byteText(bytes.subarray(at + 20, start - 1)), read = numberReader(viewOf(bytes), type, little)!;
    at = start + size * product(shape) * (1 + complex);
    if (at > bytes.length) throw damaged(`${name} ends early`);
    const characters = () =>
      Array.from({ length: product(shape) }, (_, k) => String.fromCharCode(read(start + k * size)));
    if (complex) variables.set(name, COMPLEX);
    else if (kind === 0) variables.set(name, StoredArray.packed(shape, "F", size, read, start));
    else variables.set(name, kind === 1 ? texts(shape, characters()) : new Unreadable("is sparse; save it with -v7"));
  }
  return Object.fromEntries(variables);
}

const isLevel5 = (head: Uint8Array) => /^(\0.IM|.\0MI)$/s.test(byteText(head.subarray(124, HEADER_BYTES)));

export function isMat(head: Uint8Array): boolean {
  return (isLevel5(head) && head[0] !== 0 && head[1] !== 0) || level4Header(head, 0) !== undefined;
}

/** The variables of a MAT-file. A struct becomes a record, and a struct array or a row or column of cells a list. */
export function readMat(bytes: Uint8Array): Variables {
  return level4Header(bytes, 0) ? readLevel4(bytes) : readLevel5(bytes);
}

// What the readers of NumPy, MATLAB and JSON files have in common: named arrays, lists and records.
import { InputError } from "../../check/errors.ts";
import { formatBytes } from "../limits.ts";

/** Of a NumPy or MATLAB file as stored, and again of its arrays once they are unpacked. */
const MOST_ARRAY_BYTES = 2 ** 31;

export function checkArrayBytes(bytes: number): void {
  if (bytes <= MOST_ARRAY_BYTES) return;
  throw new InputError(
    `the arrays take more than the limit of ${formatBytes(MOST_ARRAY_BYTES)}; split the log, or write JSON lines, ` +
      "which are read an epoch at a time",
  );
}

export function damaged(why: string): InputError {
  return new InputError(`the file is damaged or cut off (${why}); save or copy it again`);
}

/** An array of any rank that stays in the file's bytes until its entries are asked for. */
export class StoredArray {
  constructor(
    readonly shape: readonly number[],
    /** How far the position moves for one step along each axis. */
    readonly strides: readonly number[],
    readonly entryAt: (position: number) => unknown,
    readonly start: number = 0,
  ) {}

  /** Entries of `size` that follow each other from `start` on, by rows (C) or by columns (Fortran and MATLAB). */
  static packed(
    shape: readonly number[],
    order: "C" | "F",
    size: number,
    entryAt: (position: number) => unknown,
    start: number = 0,
  ): StoredArray {
    const strides = shape.map((_, axis) =>
      size * product(order === "C" ? shape.slice(axis + 1) : shape.slice(0, axis))
    );
    return new StoredArray(shape, strides, entryAt, start);
  }

  /** The part at `index` along `axis`. */
  slice(axis: number, index: number): StoredArray {
    const start = this.start + index * this.strides[axis];
    return new StoredArray(this.shape.toSpliced(axis, 1), this.strides.toSpliced(axis, 1), this.entryAt, start);
  }

  /** The entries as nested lists. */
  toLists(axis: number = 0, position: number = this.start): unknown {
    if (axis === this.shape.length) return this.entryAt(position);
    const list = [], stride = this.strides[axis];
    for (let i = 0; i < this.shape[axis]; i++) list.push(this.toLists(axis + 1, position + i * stride));
    return list;
  }
}

/** A value that cannot be read. Files hold much besides a log, so this is an error only if the value is needed. */
export class Unreadable {
  /** `why` follows the value's name, as in "holds complex numbers; …". */
  constructor(readonly why: string) {}
}

export const COMPLEX = new Unreadable("holds complex numbers; save its real part");

/** Values by name: numbers, texts, lists, further records, or any of the two classes above. */
export type Variables = Readonly<Record<string, unknown>>;

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

/** Reads one number of a type such as "f8" or "u2" at a byte's position. Undefined for any other type. */
export function numberReader(view: DataView, type: string, little: boolean): ((at: number) => number) | undefined {
  switch (type) {
    case "f8":
      return (at) => view.getFloat64(at, little);
    case "f4":
      return (at) => view.getFloat32(at, little);
    case "f2":
      return (at) => view.getFloat16(at, little);
    case "i1":
      return (at) => view.getInt8(at);
    case "b1":
    case "u1":
      return (at) => view.getUint8(at);
    case "i2":
      return (at) => view.getInt16(at, little);
    case "u2":
      return (at) => view.getUint16(at, little);
    case "i4":
      return (at) => view.getInt32(at, little);
    case "u4":
      return (at) => view.getUint32(at, little);
    case "i8":
      return (at) => Number(view.getBigInt64(at, little));
    case "u8":
      return (at) => Number(view.getBigUint64(at, little));
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const latin1 = new TextDecoder("latin1");

/** One character for each byte. */
export function byteText(bytes: Uint8Array): string {
  return latin1.decode(bytes);
}

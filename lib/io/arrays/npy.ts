// One NumPy array: a header that is a Python literal, then the entries (numpy.lib.format).
import { decodeBytes } from "../text.ts";
import { byteText, COMPLEX, damaged, numberReader, product, StoredArray, Unreadable, viewOf } from "./stored.ts";

const PICKLED = new Unreadable(
  "holds Python objects (a pickle), which are never read, since a pickle can run code. NumPy makes one from a dict, or " +
    "from arrays whose size changes: pad those with NaN to one size, or write JSON lines",
);
const SECONDS: Readonly<Record<string, number>> = { D: 86400, h: 3600, m: 60, s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

/** A type such as "<f8", or the fields of a structured array. */
type Description = string | [name: string, type: Description, shape?: number[]][];

const isShape = (shape: unknown): shape is number[] =>
  Array.isArray(shape) && shape.length <= 64 && shape.every((length) => Number.isSafeInteger(length) && length >= 0);

function isDescription(type: unknown): type is Description {
  return typeof type === "string" || Array.isArray(type) &&
      type.every((field) => Array.isArray(field) && isDescription(field[1]) && isShape(field[2] ?? []));
}

function parseHeader(text: string): { descr: Description; fortran_order: boolean; shape: number[] } {
  const spelling: Record<string, string> = { "(": "[", ")": "]", "True": "true", "False": "false" };
  const json = text.replace(
    /'([^']*)'|[()]|True|False|,\s*(?=[)}\]])|(?<=\d)L/g,
    (token, quoted?: string) => quoted === undefined ? spelling[token] ?? "" : JSON.stringify(quoted),
  );
  try {
    const header = JSON.parse(json);
    if (isDescription(header.descr) && isShape(header.shape) && typeof header.fortran_order === "boolean") {
      return header;
    }
  } catch {
    // Refused below, like a header that lacks a key.
  }
  throw damaged("an array's header cannot be read");
}

function sizeOf(type: Description): number {
  if (typeof type !== "string") {
    return type.reduce((sum, [, inner, shape = []]) => sum + sizeOf(inner) * product(shape), 0);
  }
  const [, kind, count] = type.match(/^.(\w)(\d*)/) ?? [];
  return Number(count || 8) * (kind === "U" ? 4 : 1);
}

/** The 80-bit `longdouble` of x86. Other processors give that name to a type whose bits do not pass this check. */
function extendedReader(view: DataView, { shape, strides, start }: StoredArray): ((at: number) => number) | undefined {
  const exponentAt = (at: number) => view.getUint16(at + 8, true) & 0x7fff;
  const isNormal = (at: number) => view.getUint8(at + 7) >= 0x80;
  const isZero = (at: number) => view.getBigUint64(at, true) === 0n && exponentAt(at) === 0;
  let normals = 0, others = 0, padded = 0;
  const count = (axis: number, at: number): void => {
    if (axis < shape.length) { for (let i = 0; i < shape[axis]; i++) count(axis + 1, at + i * strides[axis]); }
    else if (isNormal(at)) normals++;
    else if (!isZero(at)) others++;
    else if (view.getUint16(at + 14) !== 0) padded++;
  };
  if (product(shape) > 0) count(0, start);
  if (others > 0 || (normals === 0 && padded > 0)) return undefined;
  return (at) =>
    (view.getInt8(at + 9) < 0 ? -1 : 1) *
    (exponentAt(at) === 0x7fff ? NaN : Number(view.getBigUint64(at, true)) / 2 ** 63 * 2 ** (exponentAt(at) - 16383));
}

function entryReader(bytes: Uint8Array, type: string, layout: StoredArray): ((at: number) => unknown) | undefined {
  const view = viewOf(bytes), little = type[0] !== ">", size = sizeOf(type);
  if (type[1] === "S") return (at) => decodeBytes(bytes.subarray(at, at + size)).replace(/\0+$/, "");
  if (type[1] === "U") {
    return (at) => {
      let text = "";
      for (let i = 0, code; i < size && (code = view.getUint32(at + i, little)) > 0; i += 4) {
        text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
      }
      return text;
    };
  }
  const unit = SECONDS[type.match(/^.[Mm]8\[(\w+)\]$/)?.[1] ?? ""];
  if (typeof unit === "number") {
    return (at) => {
      const ticks = view.getBigInt64(at, little);
      return ticks === -(2n ** 63n) ? NaN : unit < 1 ? Number(ticks) / Math.round(1 / unit) : Number(ticks) * unit;
    };
  }
  return type === "<f16" ? extendedReader(view, layout) : numberReader(view, type.slice(1), little);
}

/** `layout` says where the entries are. A structured array becomes one array for each of its fields. */
function valueOf(bytes: Uint8Array, type: Description, layout: StoredArray): unknown {
  const { shape, strides } = layout;
  if (typeof type === "string") {
    if (type[1] === "c") return COMPLEX;
    const entryAt = entryReader(bytes, type, layout);
    if (entryAt) return new StoredArray(shape, strides, entryAt, layout.start);
    return new Unreadable(`has the NumPy type ${type}, which cannot be read; save it with .astype(float)`);
  }
  let start = layout.start;
  return Object.fromEntries(type.map(([name, inner, innerShape = []]) => {
    const own = StoredArray.packed(innerShape, "C", sizeOf(inner), Number);
    const field = new StoredArray([...shape, ...innerShape], [...strides, ...own.strides], Number, start);
    start += sizeOf(inner) * product(innerShape);
    return [String(name), valueOf(bytes, inner, field)];
  }));
}

export function isNpy(head: Uint8Array): boolean {
  return head[0] === 0x93 && byteText(head.subarray(1, 6)) === "NUMPY";
}

/** The array in a .npy file. */
export function readNpy(bytes: Uint8Array): unknown {
  if (!isNpy(bytes) || bytes.length < 12) throw damaged("an array does not begin as NumPy's do");
  const view = viewOf(bytes), headerStart = bytes[6] === 1 ? 10 : 12;
  const start = headerStart + (bytes[6] === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  const header = decodeBytes(bytes.subarray(headerStart, Math.min(start, 1 << 20)));
  const { descr, fortran_order: byColumns, shape } = parseHeader(header);
  if (header.includes("'|O'")) return PICKLED;
  const size = sizeOf(descr);
  if (!(start + Math.max(1, size) * product(shape) <= bytes.length)) {
    throw damaged("an array is shorter than its shape");
  }
  return valueOf(bytes, descr, StoredArray.packed(shape, byColumns ? "F" : "C", size, Number, start));
}

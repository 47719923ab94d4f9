// NumPy's .npz: a zip archive with one .npy file for each array.
import { InputError } from "../../check/errors.ts";
import { decodeBytes } from "../text.ts";
import { inflated } from "./inflate.ts";
import { readNpy } from "./npy.ts";
import { checkArrayBytes, damaged, type Variables, viewOf } from "./stored.ts";

const END_OF_DIRECTORY = 0x06054b50, END_OF_DIRECTORY_64 = 0x06064b50, DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
const STORED = 0, DEFLATED = 8;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** A flipped bit in a log would otherwise be reported as a fault of the filter. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

interface Member {
  readonly name: string;
  readonly size: number;
  unpack(): Uint8Array;
}

function* members(bytes: Uint8Array): Generator<Member> {
  const view = viewOf(bytes);
  const read = (at: number, size: number): number => {
    if (at < 0 || at + size > bytes.length) throw damaged("the archive's list of contents is incomplete");
    return bytes.subarray(at, at + size).reduceRight((value, byte) => 256 * value + byte, 0);
  };
  let end = bytes.length - 22;
  while (end >= 0 && view.getUint32(end, true) !== END_OF_DIRECTORY) end = end > bytes.length - 70_000 ? end - 1 : -1;
  let count = read(end < 0 ? end : end + 10, 2), at = read(end + 16, 4);
  if (end >= 76 && read(end - 76, 4) === END_OF_DIRECTORY_64) [count, at] = [read(end - 44, 8), read(end - 28, 8)];

  for (; count > 0; count--) {
    if (read(at, 4) !== DIRECTORY_ENTRY) throw damaged("the archive's list of contents is not where it should be");
    const encrypted = read(at + 8, 2) & 1, method = read(at + 10, 2), crc = read(at + 16, 4);
    const nameEnd = at + 46 + read(at + 28, 2), extrasEnd = nameEnd + read(at + 30, 2);
    const name = decodeBytes(bytes.subarray(at + 46, nameEnd));
    let wide = nameEnd;
    while (wide < extrasEnd && read(wide, 2) !== 1) wide += 4 + read(wide + 2, 2);
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      read(at + field, 4) === IN_ZIP64 ? read((wide += 8) - 4, 8) : read(at + field, 4)
    );
    at = extrasEnd + read(at + 32, 2);
    const unpack = () => {
      if (encrypted || (method !== STORED && method !== DEFLATED)) {
        throw new InputError(`${name} is encrypted or packed in an unusual way; save it with np.savez_compressed`);
      }
      const start = header + 30 + read(header + 26, 2) + read(header + 28, 2);
      const packed = bytes.subarray(start, start + packedSize);
      const content = method === STORED ? packed : inflated(packed, true, () => size);
      if (content.length !== size || crc32(content) !== crc) throw damaged(`the checksum of ${name} is wrong`);
      return content;
    };
    yield { name, size, unpack };
  }
}

/** The arrays of an .npz file. Each is unpacked when it is first used, so those that are not needed cost nothing. */
export function readNpz(bytes: Uint8Array): Variables {
  const variables = {};
  let unpackedBytes = 0;
  for (const { name, size, unpack } of members(bytes)) {
    if (!name.endsWith(".npy")) continue;
    let value: unknown;
    const get = () => {
      if (value === undefined) checkArrayBytes(unpackedBytes += size);
      return value ??= readNpy(unpack());
    };
    Object.defineProperty(variables, name.slice(0, -4), { get, enumerable: true, configurable: true });
  }
  if (Object.keys(variables).length > 0) return variables;
  throw new InputError("the file is a zip archive or a spreadsheet without NumPy arrays; unpack it, or use np.savez");
}

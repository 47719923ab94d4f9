import { Inflate } from "pako";
import { damaged } from "./stored.ts";

/**
 * Unpacks deflated data, `raw` as in a zip file or else with zlib's checksum. `sizeOf` is given the first bytes that come
 * out, and returns how many there should be in all, so that no more than that is ever unpacked.
 */
export function inflated(packed: Uint8Array, raw: boolean, sizeOf: (head: Uint8Array) => number): Uint8Array {
  const inflate = new Inflate({ raw, chunkSize: Math.min(1 << 18, 64 + 16 * packed.length) });
  let bytes: Uint8Array | undefined, filled = 0;
  inflate.onData = (chunk: Uint8Array) => {
    bytes ??= new Uint8Array(sizeOf(chunk));
    if (filled + chunk.length > bytes.length) throw damaged("an array unpacks to more than its stated size");
    bytes.set(chunk, filled);
    filled += chunk.length;
  };
  inflate.push(packed, true);
  if (inflate.err || !inflate.ended) throw damaged(`unpacking an array failed: ${inflate.msg || "it ends early"}`);
  return bytes?.subarray(0, filled) ?? new Uint8Array(0);
}

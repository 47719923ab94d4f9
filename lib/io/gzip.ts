// DecompressionStream fails on joined or padded gzip files, and discards data that it has decoded when it fails.
import {
  Z_BUF_ERROR,
  Z_OK,
  Z_STREAM_END,
  Z_SYNC_FLUSH,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from "pako";
import { InputError } from "../check/errors.ts";
import { concatenate } from "./bytes.ts";
import type { Warn } from "./text.ts";

const OUTPUT_BYTES = 1 << 16;
/** To zlib: a gzip header, and the largest window. */
const GZIP_WINDOW_BITS = 16 + 15;

/** Decompresses as the gunzip program does: every member in turn, and a warning for other bytes after the last. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>, warn: Warn): AsyncGenerator<Uint8Array, void> {
  const stream = new ZStream(), output = new Uint8Array(OUTPUT_BYTES);
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  const warnOfRest = (): void => warn("the bytes after the end of the gzip data were ignored");
  let input: Uint8Array = new Uint8Array(0), isInMember = true;
  for await (const chunk of chunks) {
    input = input.length > 0 ? concatenate(input, chunk) : chunk;
    for (let isFull = false; input.length > 0 || isFull;) {
      if (!isInMember) {
        const start = input.findIndex((byte) => byte !== 0);
        input = start < 0 ? input.subarray(0, 0) : input.subarray(start);
        if (input.length < 2) break;
        if (input[0] !== 0x1f || input[1] !== 0x8b) return warnOfRest();
        zlibInflateReset(stream);
      }
      Object.assign(stream, {
        input,
        next_in: 0,
        avail_in: input.length,
        output,
        next_out: 0,
        avail_out: OUTPUT_BYTES,
      });
      const status = zlibInflate(stream, Z_SYNC_FLUSH);
      if (status !== Z_OK && status !== Z_STREAM_END && status !== Z_BUF_ERROR) {
        throw new InputError(`the gzip data are damaged (${stream.msg}); download or copy the file again`);
      }
      input = input.subarray(stream.next_in);
      isInMember = status !== Z_STREAM_END;
      isFull = isInMember && stream.avail_out === 0;
      if (stream.next_out > 0) yield output.subarray(0, stream.next_out);
    }
    // The source may reuse its buffer.
    input = input.slice();
  }
  if (isInMember) warn("the gzip data are cut off; everything before the cut was read");
  else if (input.length > 0) warnOfRest();
}

// From a file as it is stored to its bytes uncompressed, whatever it is called.
import { InputError } from "../check/errors.ts";
import { formatBytes, LIMITS } from "./limits.ts";
import { LzwDecoder } from "./lzw.ts";
import { describeReceiverLog } from "./receiver_logs.ts";
import { startsWith, type Warn } from "./text.ts";

/** The content of a file: its bytes, its text, or a stream of its bytes. */
export type ByteSource = Uint8Array | string | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

type Chunks = AsyncGenerator<Uint8Array, void>;

const READ_BYTES = 1 << 20;
const CHUNK_BYTES = 1 << 16;
const HEAD_BYTES = 8192;
const MAX_LAYERS = 3;

const OTHER_FORMATS: readonly (readonly [signature: RegExp, refusal: string])[] = [
  [/^PK\p{Cc}{2}/u, "a zip archive; unpack it first, or if it is a spreadsheet, save it as CSV"],
  [/^ÐÏ.à/, "a spreadsheet; save it as CSV"],
  [/^BZh\d(1AY|\p{Cc}rE8P)/u, "compressed with bzip2; unpack it first"],
  [/^ý7zXZ/, "compressed with xz; unpack it first"],
  [/^\(µ\/ý/, "compressed with Zstandard; unpack it first"],
  [/^7z¼¯/, "a 7z archive; unpack it first"],
  [/^Rar!/, "a RAR archive; unpack it first"],
  [/^[^]{257}ustar/, "a tar archive; unpack it first"],
  [/^\s*<(!doctype html|html)/i, "a web page; the download probably stopped at a login or an error page"],
];

export function checkFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes) {
    throw new InputError(`the file holds more than the limit of ${formatBytes(LIMITS.fileBytes)}; split it by time`);
  }
}

/** Joins two runs of bytes into a new one. */
export function concatenate(a: Uint8Array, b: Uint8Array): Uint8Array {
  const joined = new Uint8Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

/** Reads a stream into one buffer over and over, if it allows that, which is several times faster. */
async function* streamed(stream: ReadableStream<Uint8Array>): Chunks {
  let reader: ReadableStreamBYOBReader;
  try {
    reader = stream.getReader({ mode: "byob" });
  } catch {
    return yield* stream;
  }
  try {
    for (let buffer = new ArrayBuffer(READ_BYTES);;) {
      const { value, done } = await reader.read(new Uint8Array(buffer));
      if (done) return;
      yield value;
      buffer = value.buffer;
    }
  } finally {
    await reader.cancel();
  }
}

/** Chunks are valid only until the next is asked for, here and in all that follows. */
export async function* inPieces(source: ByteSource): Chunks {
  const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const chunks = bytes instanceof Uint8Array ? [bytes] : bytes instanceof ReadableStream ? streamed(bytes) : bytes;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}

/** At least the first `length` bytes of a stream, if it has so many, and then the whole stream again. */
export async function withHead(
  stream: AsyncIterable<Uint8Array>,
  length: number,
): Promise<{ head: Uint8Array; whole: Chunks }> {
  const rest = stream[Symbol.asyncIterator]();
  let head: Uint8Array = new Uint8Array(0);
  for (let next; head.length < length && !(next = await rest.next()).done;) head = concatenate(head, next.value);
  async function* whole(): Chunks {
    try {
      yield head;
      for (let next; !(next = await rest.next()).done;) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return { head, whole: whole() };
}

async function* gunzip(chunks: Chunks, warn: Warn): Chunks {
  yield* (await import("./gzip.ts")).gunzip(chunks, warn);
}

async function* uncompress(chunks: Chunks): Chunks {
  const decoder = new LzwDecoder();
  for await (const chunk of chunks) yield* decoder.push(chunk);
  yield* decoder.push();
}

async function* unwrap(source: Chunks, warn: Warn, layers: number, name?: string): Chunks {
  try {
    const { head, whole } = await withHead(source, HEAD_BYTES);
    if (head.length === 0) return;
    const decompress = startsWith(head, [0x1f, 0x8b])
      ? gunzip
      : startsWith(head, [0x1f, 0x9d])
      ? uncompress
      : undefined;
    if (decompress && layers === MAX_LAYERS) throw new InputError(`the file is compressed over ${MAX_LAYERS} times`);
    if (decompress) return yield* unwrap(decompress(whole, warn), warn, layers + 1);
    const start = String.fromCharCode(...head.subarray(0, 512));
    const other = OTHER_FORMATS.find(([signature]) => signature.test(start))?.[1] ??
      describeReceiverLog(head.subarray(0, HEAD_BYTES), name);
    if (other) throw new InputError(`${layers > 0 ? "once decompressed, " : ""}the file is ${other}`);
    yield* whole;
  } finally {
    await source.return();
  }
}

/** The bytes of a plain, gzip or .Z file. The first chunk holds enough of them to recognise it by. */
export async function* decompressed(source: ByteSource, warn: Warn, name?: string): Chunks {
  let storedBytes = 0, plainBytes = 0;
  async function* counted(): Chunks {
    for await (const chunk of inPieces(source)) {
      checkFileSize(storedBytes += chunk.length);
      yield chunk;
    }
  }
  for await (const chunk of unwrap(counted(), warn, 0, name)) {
    checkFileSize(plainBytes += chunk.length);
    if (plainBytes > Math.max(LIMITS.freelyExpandedBytes, LIMITS.expansion * storedBytes)) {
      throw new InputError(`the file expands more than ${LIMITS.expansion}-fold, which no recording does`);
    }
    yield chunk;
  }
}

import { InputError } from "../check/errors.ts";
import { type ByteSource, concatenate, decompressed, inPieces, withHead } from "./bytes.ts";
import { decodeText } from "./text.ts";

const HEAD_BYTES = 1 << 15;

async function firstText(stored: Uint8Array): Promise<string> {
  try {
    let plain: Uint8Array = new Uint8Array(0);
    for await (const chunk of decompressed(stored, () => {})) {
      if ((plain = concatenate(plain, chunk)).length >= HEAD_BYTES) break;
    }
    return decodeText(plain.subarray(0, HEAD_BYTES));
  } catch (error) {
    // The reader will meet the same error, and it can name the file.
    if (error instanceof InputError) return "";
    throw error;
  }
}

/** The first text of a file, plain or compressed, to tell its format by. `content` is the whole file, still unread. */
export async function peek(source: ByteSource): Promise<{ head: string; content: ByteSource }> {
  const { head, whole } = await withHead(inPieces(source), HEAD_BYTES);
  return { head: await firstText(head), content: whole };
}

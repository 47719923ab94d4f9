// JSON and JSON lines. The content tells them apart, and lines are never all in memory.
import { InputError } from "../../check/errors.ts";
import { type ByteSource, concatenate, decompressed } from "../bytes.ts";
import { MAX_JSON_BYTES, parseLoggedJson } from "../json.ts";
import { formatBytes } from "../limits.ts";
import { decodeBytes, recoderFor, unifyLineEnds, type Warn } from "../text.ts";

const LF = 10, CR = 13;
/** Blank, a comment, or the padding that a logger leaves when it loses power. */
const NO_RECORD = /^[\s\u200b\0]*(\/\/.*)?$/;

function tooLarge(): InputError {
  return new InputError(
    `the file is larger than the ${formatBytes(MAX_JSON_BYTES)} allowed for JSON; for a long series, write one epoch ` +
      "on each line (JSON lines)",
  );
}

/** Runs of whole lines. The last holds what follows the last line end. */
async function* lineRuns(source: ByteSource, warn: Warn): AsyncGenerator<string[]> {
  let recode: ((chunk: Uint8Array) => Uint8Array) | undefined;
  let pending: Uint8Array[] = [], pendingBytes = 0;
  const take = (last: Uint8Array): string[] => {
    const bytes = new Uint8Array(pendingBytes + last.length);
    [...pending, last].reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    return unifyLineEnds(decodeBytes(bytes, warn)).split("\n");
  };
  for await (const stored of decompressed(source, warn)) {
    const chunk = (recode ??= recoderFor(stored))(stored);
    // A CR at the very end waits for the LF that may follow it.
    const end = chunk.lastIndexOf(LF) + 1 || chunk.subarray(0, -2).lastIndexOf(CR) + 1;
    if (end > 0) {
      yield take(chunk.subarray(0, end)).slice(0, -1);
      [pending, pendingBytes] = [[], 0];
    }
    pending.push(concatenate(chunk.subarray(end), new Uint8Array(0)));
    if ((pendingBytes += chunk.length - end) > MAX_JSON_BYTES) throw tooLarge();
  }
  yield take(new Uint8Array(0));
}

function parsedLine(text: string, line: number): unknown {
  const trimmed = text.trimEnd();
  return parseLoggedJson(trimmed.endsWith(",") ? trimmed.slice(0, -1) : trimmed, line);
}

function isWholeObject(text: string): boolean {
  if (!/^\s*\{/.test(text)) return false;
  try {
    parsedLine(text, 1);
    return true;
  } catch {
    return false;
  }
}

/** The value on each line of JSON lines, with its line's number, or else the one value of a JSON file, without. */
export async function* jsonRecords(source: ByteSource, warn: Warn): AsyncGenerator<{ value: unknown; line?: number }> {
  const document: string[] = [], opening: number[] = [];
  let line = 0, characters = 0;
  // A line is held back until the next one comes, since only the last may be cut off.
  let held: { text: string; line: number } | undefined;
  for await (const run of lineRuns(source, warn)) {
    for (const text of run) {
      line++;
      if (!held) {
        document.push(text);
        if ((characters += text.length + 1) > MAX_JSON_BYTES) throw tooLarge();
        if (opening.length > 1 || NO_RECORD.test(text) || opening.push(line) < 2) continue;
        if (!/^\s*\{/.test(text) || !isWholeObject(document[opening[0] - 1])) continue;
        held = { text: document[opening[0] - 1], line: opening[0] };
      }
      if (NO_RECORD.test(text)) continue;
      yield { value: parsedLine(held.text, held.line), line: held.line };
      held = { text, line };
    }
  }
  if (!held) yield { value: parseLoggedJson(document.join("\n")) };
  else if (held.line < line || isWholeObject(held.text)) {
    yield { value: parsedLine(held.text, held.line), line: held.line };
  } else warn(`line ${line}, the last, is cut off and was left out`);
}

import { InputError } from "../check/errors.ts";

/** Receives what a reader had to assume or leave out. */
export type Warn = (message: string) => void;

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const SNIFFED_BYTES = 256;

/** Whether `bytes` begins with `prefix`. */
export function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

/** The encoding of a text that begins with `head`. "utf-8" stands for any in which ASCII takes one byte a letter. */
function sniffEncoding(head: Uint8Array): Encoding {
  const utf32 = [[0xff, 0xfe, 0, 0], [0, 0, 0xfe, 0xff]].some((mark) => startsWith(head, mark));
  if (utf32) throw new InputError("the text is in UTF-32; save it as UTF-8");
  if (startsWith(head, [0xff, 0xfe])) return "utf-16le";
  if (startsWith(head, [0xfe, 0xff])) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero beside most letters, always on the same side.
  const pairs = Math.min(head.length, SNIFFED_BYTES) >> 1;
  let [little, big] = [0, 0];
  for (let i = 0; i < 2 * pairs; i += 2) {
    if (head[i] !== 0 && head[i + 1] === 0) little++;
    if (head[i] === 0 && head[i + 1] !== 0) big++;
  }
  return little > pairs / 2 ? "utf-16le" : big > pairs / 2 ? "utf-16be" : "utf-8";
}

/** For the chunks of a text that begins with `head`: recodes UTF-16 as UTF-8, and leaves any other encoding alone. */
export function recoderFor(head: Uint8Array): (chunk: Uint8Array) => Uint8Array {
  const encoding = sniffEncoding(head);
  if (encoding === "utf-8") return (chunk) => chunk;
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  return (chunk) => encoder.encode(decoder.decode(chunk, { stream: true }));
}

const utf8 = new TextDecoder();
const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** Decodes UTF-8, or else Windows-1252, in which every run of bytes is valid. */
export function decodeBytes(bytes: Uint8Array, warn?: Warn): string {
  // The strict decoder is four times slower, so it only settles a doubt.
  const text = utf8.decode(bytes);
  if (!text.includes("\ufffd")) return text;
  try {
    return strictUtf8.decode(bytes);
  } catch {
    warn?.("the text is not UTF-8 and was read as Windows-1252; if accented letters look wrong, save it as UTF-8");
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The text of a file as an editor or spreadsheet saved it, without byte-order mark and with "\n" line ends. */
export function decodeText(input: Uint8Array | string, warn?: Warn): string {
  const decode = (bytes: Uint8Array): string => {
    const encoding = sniffEncoding(bytes);
    return encoding === "utf-8" ? decodeBytes(bytes, warn) : new TextDecoder(encoding).decode(bytes);
  };
  return unifyLineEnds((typeof input === "string" ? input : decode(input)).replace(/^\ufeff+/, ""));
}

/** Turns CRLF, CR, and CRLF that was converted twice, into "\n". */
export function unifyLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
}

/** A piece of the user's file, short and printable enough for a message. */
export function excerpt(text: string): string {
  const printable = text.trim().replace(/\p{C}/gu, " ");
  return `"${printable.length > 40 ? `${printable.slice(0, 40)}…` : printable}"`;
}

const encoder = new TextEncoder();

function writeAll(stream: { writeSync(bytes: Uint8Array): number }, text: string): void {
  let bytes = encoder.encode(text);
  try {
    while (bytes.length > 0) bytes = bytes.subarray(stream.writeSync(bytes));
  } catch (error) {
    // The reader has seen enough (`| head`); files that are being written should still be finished.
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** What a terminal would obey and not show: control characters, and the marks that reverse the direction of text. */
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Labels and file names come from users' files. The escapes are those of JSON, so printed JSON keeps its meaning. */
function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function oneLine(text: string): string {
  return printable(text).replaceAll("\n", "\\n");
}

const CLEAR_LINE = "\r\x1b[K";
let progressIsShown = false;

function clearProgress(): void {
  if (progressIsShown) writeAll(Deno.stderr, CLEAR_LINE);
  progressIsShown = false;
}

/** Writes a result, and a line break, to stdout. */
export function print(text: string): void {
  clearProgress();
  writeAll(Deno.stdout, `${printable(text)}\n`);
}

/** Writes a remark that is not a result to stderr. */
export function note(text: string): void {
  clearProgress();
  writeAll(Deno.stderr, `${printable(text)}\n`);
}

/** Writes a warning to stderr. */
export function warn(text: string): void {
  note(`warning: ${oneLine(text)}`);
}

export interface Progress {
  /** Cheap enough to call for every item. `total` may be unknown. */
  update(done: number, total?: number, detail?: string): void;
  /** Removes the line. */
  finish(): void;
}

const REDRAW_MS = 100;
const LOG_EVERY_MS = 5000;

/** A line on stderr that redraws itself in a terminal, and is repeated every few seconds in a log. */
export function progress(label: string): Progress {
  const live = Deno.stderr.isTerminal();
  let shownAt = live ? -Infinity : performance.now();
  return {
    update(done, total, detail = "") {
      if (performance.now() - shownAt < (live ? REDRAW_MS : LOG_EVERY_MS)) return;
      shownAt = performance.now();
      const count = total ? `${done}/${total} (${Math.floor(100 * done / total)} %)` : `${done}`;
      const line = oneLine(`${label} ${count} ${detail}`.trimEnd());
      if (!live) return note(line);
      writeAll(Deno.stderr, CLEAR_LINE + line.slice(0, (Deno.consoleSize().columns || 80) - 1));
      progressIsShown = true;
    },
    finish: clearProgress,
  };
}

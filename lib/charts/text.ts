const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const FORBIDDEN_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** `text` as it must be written inside an HTML or SVG element, or a double-quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(FORBIDDEN_IN_XML, "\ufffd").replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** A number for reading: `decimals` places if given, else three significant digits, with a true minus sign. */
export function formatNumber(value: number, decimals?: number): string {
  if (Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  let digits: string;
  if (size === Infinity) digits = "∞";
  else if (decimals !== undefined) digits = size.toFixed(decimals);
  else if (Number.isInteger(size) || size >= 100) digits = size < 1e15 ? size.toFixed(0) : size.toExponential(2);
  else digits = size < 1e-4 ? size.toExponential(1).replace("-", "−") : String(Number(size.toPrecision(3)));
  return value < 0 && /[1-9∞]/.test(digits) ? `−${digits}` : digits;
}

/** A share from 0 to 1 as a percentage, to one decimal place unless given. */
export function formatPercent(share: number | null, decimals: number = 1): string {
  return share === null ? "–" : `${formatNumber(100 * share, decimals)}\u00a0%`;
}

// There is no layout engine outside a browser, so widths come from classes of Helvetica's advance widths, in em.
const ADVANCES: [RegExp, number][] = [
  [/[ijl'’|]/, 0.23],
  [/[ ftI.,:;!/[\]]/, 0.28],
  [/[r()²-]/, 0.34],
  [/[cksvxyzJ]/, 0.5],
  [/[a-ln-u0-9L–]/, 0.56],
  [/[mMW%—…→]/, 0.9],
  [/[A-Zw]/, 0.7],
  [/[\u2e80-\uffff]/, 1],
];

const advances = new Map<string, number>();

function advanceOf(character: string): number {
  if (!advances.has(character)) {
    advances.set(character, ADVANCES.find(([members]) => members.test(character))?.[1] ?? 0.6);
  }
  return advances.get(character)!;
}

/** Roughly how many pixels wide `text` is set. */
export function textWidth(text: string, fontSize: number): number {
  let em = 0;
  for (const character of text) em += advanceOf(character);
  return em * fontSize;
}

/** `text`, cut short with an ellipsis if it is wider than `width` pixels. */
export function shortened(text: string, width: number, fontSize: number): string {
  if (textWidth(text, fontSize) <= width) return text;
  // Long names mostly differ at one end or the other, so the middle goes.
  const characters = [...text];
  const cut = (kept: number) =>
    [...characters.slice(0, Math.ceil(kept / 2)), "…", ...characters.slice(characters.length - (kept >> 1))].join("");
  let kept = Math.min(characters.length - 1, Math.floor(width / (0.23 * fontSize)));
  while (kept > 2 && textWidth(cut(kept), fontSize) > width) kept--;
  return cut(kept);
}

/** Breaks `text` into lines that fit `width` pixels, leaving room for a fallback font that sets a little wider. */
export function wrap(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  let line = "";
  // A number stays on the line of its unit.
  for (const word of text.trim().split(/[ \t\r\n]+(?!(?:m|s|%|m\/s|Hz)(?![\w′]))/)) {
    const longer = line ? `${line} ${word}` : word;
    if (line && 1.03 * textWidth(longer, fontSize) > width) {
      lines.push(line);
      line = word;
    } else line = longer;
  }
  return line ? [...lines, line] : lines;
}

/** A round distance between ticks that cuts `span` into three to six parts. */
export function roundStep(span: number): number {
  const power = 10 ** Math.floor(Math.log10(span / 2.5));
  return [0.5, 1, 2, 5].map((factor) => factor * power).find((step) => span / step <= 6.5)!;
}

const PREFIXES: [number, string][] = [[1e12, "T"], [1e9, "G"], [1e6, "M"], [1e3, "k"]];

/** About `count` round values from `low` to `high`, with texts that are short enough for an axis. */
export function roundTicks(low: number, high: number, count: number): { value: number; text: string }[] {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => rough / power < 1.5 * factor) ?? 10);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const [unit, prefix] = PREFIXES.find(([unit]) => Math.max(high, -low) >= 10 * unit) ?? [1, ""];
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    const isPlain = unit === 1 && decimals <= 4;
    return { value, text: value === 0 ? "0" : formatNumber(value / unit, isPlain ? decimals : undefined) + prefix };
  });
}

import { FAINT, label, OUTLINE, path, px } from "./shapes.ts";

export type Span = readonly [number, number];

export interface Axis {
  /** The pixels of its low end and its high end. */
  readonly pixels: Span;
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
  at(value: number): number;
}

/** The largest of 1, 2 or 5 times a power of ten that does not exceed `most`. */
export function roundDown(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

export function tickText(value: number, mostDigits: number = 6): string {
  const short = +value.toPrecision(14), size = Math.abs(short), exponential = short.toExponential().replace("+", "");
  const isLong = size > 0 && (size < 1e-3 || (size >= 10 ** mostDigits && exponential.length < 7));
  return (isLong ? exponential : String(short)).replaceAll("-", "−");
}

/** Ticks are at least `spacing` pixels apart, and at least `leastStep` in value. */
export function linearAxis([low, high]: Span, pixels: Span, spacing: number, leastStep: number = 0): Axis {
  const perUnit = (pixels[1] - pixels[0]) / (high - low);
  const step = Math.max(leastStep, roundDown(2.5 * spacing / Math.abs(perUnit))), first = Math.ceil(low / step - 1e-9);
  const count = Math.min(50, Math.floor(high / step + 1e-9) - first + 1);
  const ticks = Array.from({ length: count }, (_, i) => (first + i) * step);
  return {
    pixels,
    ticks: ticks.map((value) => ({ value, text: tickText(value) })),
    at: (value) => pixels[0] + (value - low) * perUnit,
  };
}

/** A logarithmic axis from the power of ten below `span`. What lies lower still is drawn at its end. */
export function logAxis(span: Span, pixels: Span): Axis {
  const low = Math.floor(Math.log10(span[0]) + 1e-9), high = Math.max(low + 1, Math.log10(span[1]) + 0.05);
  const perDecade = (pixels[1] - pixels[0]) / (high - low), every = Math.ceil(20 / Math.abs(perDecade));
  // Numbers side by side need more room than numbers above each other, where pixels run backwards.
  const factors = perDecade > 105 || perDecade < -60 ? [1, 2, 5] : [1], ticks = [];
  for (let decade = low; decade <= high; decade++) {
    if (decade % every !== 0) continue;
    for (const factor of factors) {
      if (decade + Math.log10(factor) <= high) ticks.push(factor * 10 ** decade);
    }
  }
  return {
    pixels,
    ticks: ticks.map((value) => ({ value, text: tickText(value, 4) })),
    at: (value) => pixels[0] + (value > 0 ? Math.max(0, Math.log10(value) - low) * perDecade : 0),
  };
}

/** The frame, grid, ticks and labels of a panel. It needs 22 pixels above it and 36 below. */
export function frame(x: Axis, y: Axis, xLabel: string, yLabel: string): string {
  const [left, right] = x.pixels, [bottom, top] = y.pixels;
  const grid = x.ticks.map(({ value }) => `M${px(x.at(value))},${top}V${bottom}`).join("") +
    y.ticks.map(({ value }) => `M${left},${px(y.at(value))}H${right}`).join("");
  const xTicks = x.ticks.map(({ value, text }) =>
    label(x.at(value), bottom + 15, text, x.at(value) + 3.4 * text.length > right + 12 ? "end" : "middle")
  );
  return path(grid, FAINT) + path(`M${left},${top}V${bottom}H${right}`, OUTLINE) + xTicks.join("") +
    y.ticks.map(({ value, text }) => label(left - 5, y.at(value) + 4, text, "end", text.length > 7 ? 9 : 12)).join("") +
    label(right, bottom + 31, xLabel, "end") + (yLabel && label(0, top - 10, yLabel, "start"));
}

/** A bar of a round length, for a drawing in which a pixel is `metresPerPixel` long. */
export function scaleBar(x: number, y: number, metresPerPixel: number): string {
  const lengthM = roundDown(110 * metresPerPixel);
  const text = lengthM >= 1000 ? `${tickText(lengthM / 1000)} km` : `${tickText(lengthM)} m`;
  const bar = path(`M${x},${y - 5}v5h${px(lengthM / metresPerPixel)}v-5`, 'stroke="currentColor" fill="none"');
  return `<g class="scale">${bar}${label(x + 4, y - 5, text, "start")}</g>`;
}

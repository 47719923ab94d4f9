// SVG as text. Ink is `currentColor`, so one drawing serves a light page, a dark page and paper.
import type { Drawing, Key } from "../content.ts";

export const FAINT = 'stroke="currentColor" stroke-opacity=".13" fill="none"';
export const OUTLINE = 'stroke="currentColor" stroke-opacity=".45" fill="none"';
export const DASHES = 'stroke="currentColor" stroke-dasharray="5,3" fill="none"';

/** Text as it must stand in HTML, SVG or KML. */
export function escaped(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]/gu, "\ufffd").replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
}

/** A coordinate, to a tenth of a pixel. */
export function px(value: number): number {
  return Math.round(10 * value) / 10;
}

export function label(x: number, y: number, text: string, anchor: string = "middle", size: number = 12): string {
  return `<text x="${px(x)}" y="${px(y)}" text-anchor="${anchor}" font-size="${size}">${escaped(text)}</text>`;
}

export function path(steps: string, style: string): string {
  return steps && `<path d="${steps}" ${style}/>`;
}

export function circle(x: number, y: number, radius: number, style: string): string {
  return `<circle cx="${px(x)}" cy="${px(y)}" r="${px(radius)}" ${style}/>`;
}

export function stroked(color: string, width: number): string {
  return `stroke="${
    escaped(color)
  }" stroke-width="${width}" fill="none" stroke-linecap="round" stroke-linejoin="bevel"`;
}

/** The steps of a line that breaks at each null. With round caps, a lone point shows as a dot. */
export function polyline(points: readonly (readonly number[] | null)[]): string {
  let steps = "", last = "";
  for (const point of points) {
    const next = point ? `${px(point[0])},${px(point[1])}` : "";
    if (next && next !== last) steps += last ? `L${next}` : `M${next}h0`;
    last = next;
  }
  return steps;
}

export function svgOf({ width, height, markup }: Drawing, description: string): string {
  return `<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" fill="currentColor" role="img" ` +
    `aria-label="${escaped(description)}">${markup}</svg>`;
}

export function legend(keys: readonly Key[]): string {
  const items = keys.map(({ label, color, symbol = "square" }) =>
    `<li><i class="${symbol}" style="color:${escaped(color)}"></i>${escaped(label)}</li>`
  );
  return items.length > 0 ? `<ul class="keys">${items.join("")}</ul>` : "";
}

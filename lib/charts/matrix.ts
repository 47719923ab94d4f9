import * as Plot from "@observablehq/plot";
import type { Panel } from "./compose.ts";
import { formatNumber, shortened, textWidth } from "./text.ts";
import { COLORS, FONT_SIZE, SMALL_FONT_SIZE } from "./theme.ts";

const UNTESTABLE_FILL = "#e4e7eb";

interface Cell {
  i: number;
  j: number;
  value: number | null;
}

/** White at 0, the fault colour at +1 and the primary colour at −1. */
function shade(value: number): string {
  const full = value < 0 ? COLORS.primary : COLORS.fault;
  const strength = Math.min(1, Math.abs(value));
  const channel = (at: number) => Math.round(252 + (parseInt(full.slice(at, at + 2), 16) - 252) * strength);
  return `rgb(${channel(1)},${channel(3)},${channel(5)})`;
}

/** The fullest way of writing a correlation that fits a cell `side` pixels wide, if any does. */
function cellFormat(decimals: number, side: number): ((value: number) => string) | undefined {
  const short = Math.min(decimals, 2);
  return [
    (value: number) => formatNumber(value, decimals),
    (value: number) => formatNumber(value, decimals).replace(/0\./, "."),
    (value: number) => formatNumber(value, short).replace(/0\.|\.0+$/, (part) => part === "0." ? "." : ""),
  ].find((format) => textWidth(format(-0.888), SMALL_FONT_SIZE) < side - 1);
}

function closestPair(labels: readonly string[], cells: readonly Cell[]): string {
  const [closest] = cells.filter(({ i, j, value }) => i < j && value !== null)
    .sort((a, b) => Math.abs(b.value!) - Math.abs(a.value!));
  if (!closest) return "";
  return `; the strongest is ${formatNumber(closest.value!, 3)}, of ${labels[closest.i]} with ${labels[closest.j]}`;
}

/** A panel of correlations, from −1 (blue) to +1 (red), with numbers where they fit. Null is untestable. */
export function correlationGrid(
  labels: readonly string[],
  matrix: readonly (readonly (number | null)[])[],
  { title, decimals = 2 }: { title?: string; decimals?: number } = {},
): Panel {
  const cells = matrix.flatMap((row, i) => row.map((value, j) => ({ i, j, value })));
  return (width) => {
    const names = labels.map((label) => shortened(label, 0.3 * width, FONT_SIZE));
    const widest = Math.max(0, ...names.map((name) => textWidth(name, FONT_SIZE)));
    const marginLeft = widest + 10;
    const side = Math.min(52, (width - marginLeft - 2) / labels.length);
    const upright = widest + 3 < side;
    const marginTop = upright ? 22 : widest + 12;
    const axis = { domain: labels.map((_, i) => i), label: null, padding: 0, round: false };
    // Where the rows are lower than the type, only every second or third is named.
    const named = axis.domain.filter((i) => i % Math.ceil(SMALL_FONT_SIZE / side) === 0);
    const fontSize = side < FONT_SIZE ? SMALL_FONT_SIZE : FONT_SIZE;
    const ticks = { ticks: named, tickSize: 0, tickFormat: (i: number) => names[i], fontSize };
    const format = cellFormat(decimals, side);
    const place = { x: "j", y: "i" };
    const marks = [
      Plot.axisX({ ...ticks, anchor: "top", tickRotate: upright ? 0 : -90 }),
      Plot.axisY(ticks),
      Plot.cell(cells, { ...place, inset: 0.5, fill: ({ value }) => value === null ? UNTESTABLE_FILL : shade(value) }),
      format && Plot.text(cells, {
        ...place,
        fontSize: SMALL_FONT_SIZE,
        text: ({ value }) => value === null ? "–" : format(value),
        fill: ({ value }) => Math.abs(value ?? 0) > 0.8 ? COLORS.paper : COLORS.ink,
      }),
    ];
    // Without numbers in the cells, the colours need their key.
    const keys = !format ? [-1, -0.5, 0.5, 1].map((x) => ({ label: formatNumber(x), color: shade(x) })) : [];
    if (cells.some(({ value }) => value === null)) keys.push({ label: "untestable", color: UNTESTABLE_FILL });
    const extent = side * labels.length;
    const margins = { marginLeft, marginTop, marginRight: width - marginLeft - extent, marginBottom: 2 };
    return {
      title,
      keys,
      ...margins,
      height: marginTop + extent + 2,
      x: axis,
      y: axis,
      color: { type: "identity" },
      marks,
      ariaDescription: `correlations of ${labels.join(", ")}${closestPair(labels, cells)}`,
    };
  };
}

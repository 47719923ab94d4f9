import type { Panel, PanelOptions } from "./compose.ts";
import type { LegendEntry } from "./legend.ts";
import { group, HALO_STROKE, lines, type Point, type Shape, shapeMark, THRESHOLD_STROKE, words } from "./shapes.ts";
import { formatNumber, roundTicks, shortened, textWidth } from "./text.ts";
import { COLORS, FONT_SIZE, SMALL_FONT_SIZE } from "./theme.ts";

/** One element's bar. */
export interface Bar {
  label: string;
  /** Null where the element is untestable. */
  value: number | null;
  /** Drawn in grey beside the value, for comparison. */
  baseline?: number | null;
  /** In place of the panel's colour. */
  color?: string;
}

/** How {@link bars} are drawn. */
export interface BarOptions {
  /** The label of the value axis, with its unit. */
  quantity: string;
  title?: string;
  /** The label of the other axis. */
  category?: string;
  /** Drawn as a dashed line and named in the legend. */
  threshold?: number;
  /** The legend's names for the two series and the line. */
  names?: { value?: string; baseline?: string; threshold?: string };
  /** Legend entries for bars that have colours of their own. */
  keys?: readonly LegendEntry[];
  color?: string;
  /** Values that the axis must reach, so that panels can share a scale. */
  include?: readonly number[];
  /** Decimal places of the numbers at the bars' ends; 1 unless given. */
  decimals?: number;
  /** Bars lie down when their labels would not fit side by side, unless this says otherwise. */
  horizontal?: boolean;
  height?: number;
}

/** A bar, placed along the axis on which element `i` spans `i ± 0.5`. */
interface Placed {
  from: number;
  to: number;
  value: number;
  fill: string;
  ink: string;
}

/** Where a panel's parts go. */
interface Layout {
  lying: boolean;
  margins: { marginTop: number; marginRight: number; marginBottom: number; marginLeft: number };
  width: number;
  height: number;
  labels: string[];
  /** The ends of the value axis, and its length in pixels. */
  domain: [number, number];
  length: number;
  /** The pixels that a number takes along the value axis. */
  extent: number;
  /** The point at a place among the elements and a value. */
  at(place: number, value: number): Point;
}

function place(rows: readonly Bar[], color: string): Placed[] {
  return rows.flatMap(({ value, baseline, color: own }, i) => {
    const bar = { value, fill: own ?? color, ink: COLORS.ink as string };
    const pair = baseline === undefined ? [{ ...bar, from: i - 0.32, to: i + 0.32 }] : [
      { value: baseline, fill: COLORS.neutral, ink: COLORS.muted, from: i - 0.42, to: i },
      { ...bar, from: i, to: i + 0.42 },
    ];
    return pair.filter((placed): placed is Placed => placed.value !== null && !Number.isNaN(placed.value));
  });
}

function legend({ names = {}, threshold, color = COLORS.primary, keys = [] }: BarOptions): LegendEntry[] {
  const entries: LegendEntry[] = [...keys];
  if (names.baseline) entries.push({ label: names.baseline, color: COLORS.neutral });
  if (names.value) entries.push({ label: names.value, color });
  if (threshold === undefined) return entries;
  const label = names.threshold ?? `threshold ${formatNumber(threshold, 2)}`;
  return [...entries, { label, color: COLORS.ink, symbol: "dashed" }];
}

function numberOf(value: number, { decimals = 1 }: BarOptions): string {
  return formatNumber(value, Math.abs(value) < 100 ? decimals : 0);
}

function layOut(rows: readonly Bar[], placed: readonly Placed[], options: BarOptions, width: number): Layout {
  const { category, threshold = 0, include = [] } = options;
  const labels = rows.map(({ label }) => shortened(label, 0.45 * width, FONT_SIZE));
  const widestLabel = Math.max(0, ...labels.map((label) => textWidth(label, FONT_SIZE)));
  const widestValue = Math.max(0, ...placed.map(({ value }) => textWidth(numberOf(value, options), SMALL_FONT_SIZE)));
  const perBand = rows.some(({ baseline }) => baseline !== undefined) ? 2 : 1;
  const band = (width - 50) / rows.length;
  const lying = options.horizontal ?? band < Math.max(widestLabel + 4, perBand * (widestValue + 2));
  const reached = [0, threshold, ...include, ...placed.map(({ value }) => value)].filter(Number.isFinite);
  const [low, high] = [Math.min(...reached), Math.max(...reached)];
  const margins = lying
    ? { marginTop: 6, marginRight: 10, marginBottom: 38, marginLeft: widestLabel + (category ? 30 : 12) }
    : { marginTop: 26, marginRight: 6, marginBottom: category ? 40 : 24, marginLeft: 44 };
  const height = lying ? 44 + rows.length * (6 + 13 * perBand) : options.height ?? 220;
  const { marginLeft: left, marginTop: top } = margins;
  const [across, down] = [width - left - margins.marginRight, height - top - margins.marginBottom];
  const length = lying ? across : down, extent = lying ? widestValue + 6 : 15;
  // Room for the numbers at the bars' ends.
  const room = (high - low || 1) * (extent + 1) / Math.max(20, length - 2 * extent);
  const domain: [number, number] = [low < 0 ? low - room : 0, high + room];
  const at = (place: number, value: number): Point => {
    const along = (place + 0.5) / (rows.length || 1);
    const share = Math.max(0, Math.min(1, (value - domain[0]) / (domain[1] - domain[0])));
    return lying ? [left + share * across, top + along * down] : [left + along * across, top + (1 - share) * down];
  };
  return { lying, margins, width, height, labels, domain, length, extent, at };
}

function moved([x, y]: Point, dx: number, dy: number): Point {
  return [x + dx, y + dy];
}

function axes({ quantity, category = "" }: BarOptions, layout: Layout): Shape[] {
  const { lying, width, height, labels, domain, length, at } = layout;
  const [first, last] = [-0.5, labels.length - 0.5];
  const ticks = roundTicks(...domain, Math.max(3, Math.round(length / (lying ? 70 : 40))));
  const grid = lines(ticks.map(({ value }) => [at(first, value), at(last, value)]), { stroke: COLORS.grid });
  const values = ticks.map(({ value, text }) =>
    words(text, lying ? moved(at(last, value), 0, 12) : moved(at(first, value), -6, 0))
  );
  const names = labels.map((label, i) => words(label, moved(at(i, domain[0]), lying ? -6 : 0, lying ? 0 : 12)));
  const [middleX, middleY] = at((first + last) / 2, 0), end = { "text-anchor": "end" };
  return [
    grid,
    group(lying ? {} : end, values),
    group(lying ? end : {}, names),
    lying
      ? words(`${quantity} →`, [width - 3, height - 8], end)
      : words(`↑ ${quantity}`, [3, 9], { "text-anchor": "start" }),
    words(category, lying ? [8, middleY] : [middleX, height - 8], {}, lying),
  ];
}

/** A number that the threshold would strike through moves inside its bar, or else past the line. */
function numberOn(bar: Placed, options: BarOptions, { lying, domain, length, extent, at }: Layout): Shape {
  const { threshold = -Infinity } = options;
  const pixels = (value: number) => value * length / (domain[1] - domain[0]);
  const struck = bar.value >= 0 && bar.value < threshold && pixels(threshold - bar.value) < extent;
  const text = numberOf(bar.value, options);
  const isWideEnough = lying || textWidth(text, SMALL_FONT_SIZE) + 1 < at(bar.to, 0)[0] - at(bar.from, 0)[0];
  const inside = struck && isWideEnough && pixels(bar.value) > extent;
  const outward = inside || bar.value < 0 ? -1 : 1;
  const end = at((bar.from + bar.to) / 2, struck && !inside ? threshold : bar.value);
  return words(text, lying ? moved(end, 4 * outward, 0) : moved(end, 0, -8 * outward), {
    "text-anchor": !lying ? undefined : outward > 0 ? "start" : "end",
    "fill": !inside ? bar.ink : bar.fill === COLORS.neutral ? COLORS.ink : COLORS.paper,
    "stroke": inside ? "none" : undefined,
  });
}

function inWords(rows: readonly Bar[], options: BarOptions): string {
  const spelt = (value: number | null) => value === null ? "untestable" : numberOf(value, options);
  const values = rows.map(({ label, value, baseline = null }) =>
    `${label} ${spelt(value)}${
      baseline === null ? "" : ` (${options.names?.baseline ?? "baseline"} ${spelt(baseline)})`
    }`
  );
  return `${options.quantity}: ${values.join(", ")}`;
}

function draw(rows: readonly Bar[], options: BarOptions, width: number): PanelOptions {
  const { title, threshold } = options;
  const placed = place(rows, options.color ?? COLORS.primary);
  const layout = layOut(rows, placed, options, width), { lying, margins, height, domain, at } = layout;
  const rectangles = placed.map(({ from, to, value, fill }): Shape => {
    const [[x1, y1], [x2, y2]] = [at(from, 0), at(to, value)];
    const size = { width: Math.abs(x2 - x1), height: Math.abs(y2 - y1) };
    return { name: "rect", attributes: { x: Math.min(x1, x2), y: Math.min(y1, y2), ...size, fill }, content: [] };
  });
  const rule = (value: number) => [at(-0.5, value), at(rows.length - 0.5, value)];
  const untestable = rows.flatMap(({ value }, i) =>
    value === null ? [words("untestable", moved(at(i, 0), lying ? 5 : 0, lying ? 0 : -5), {}, !lying)] : []
  );
  const mark = shapeMark([
    ...axes(options, layout),
    group({}, rectangles),
    lines([rule(0)], { stroke: COLORS.ink }),
    lines(threshold === undefined ? [] : [rule(threshold)], THRESHOLD_STROKE),
    group({ "font-size": SMALL_FONT_SIZE, ...HALO_STROKE }, placed.map((bar) => numberOn(bar, options, layout))),
    group({ "text-anchor": "start", "font-style": "italic", "fill": COLORS.muted, ...HALO_STROKE }, untestable),
  ]);
  // Plot is given the same scales, so that marks which a caller adds fall in their places.
  const elements = { domain: [-0.5, rows.length - 0.5], reverse: lying, axis: null }, values = { domain, axis: null };
  return {
    title,
    keys: legend(options),
    height,
    ...margins,
    x: lying ? values : elements,
    y: lying ? elements : values,
    color: { type: "identity" },
    marks: [mark],
    ariaDescription: inWords(rows, options),
  };
}

/** A panel of labelled bars: test statistics against their threshold, MDBs, or correlations. */
export function bars(rows: readonly Bar[], options: BarOptions): Panel {
  return (width) => draw(rows, options, width);
}

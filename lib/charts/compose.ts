import * as Plot from "@observablehq/plot";
import { InputError } from "../check/errors.ts";
import { DISPLAY, type Displayable } from "./display.ts";
import { drawKeys, drawRamp, keysOf, type LegendEntry } from "./legend.ts";
import { type Block, element, serializeChildren, type SvgNode, translated, withStableIds } from "./svg.ts";
import { escapeMarkup, formatNumber, wrap } from "./text.ts";
import { COLORS, FONT_FAMILY, FONT_SIZE, PALETTE } from "./theme.ts";

/** The options of `Plot.plot`. `color: { legend: true }` works, and is drawn inside the SVG. */
export interface PanelOptions extends Omit<Plot.PlotOptions, "title" | "subtitle" | "caption" | "width" | "document"> {
  /** Stands above the panel, after its letter. */
  title?: string;
  /** Keys to add to the chart's legend. */
  keys?: readonly LegendEntry[];
  /** The fewest pixels in which it can be read. On a narrower phone, the site lets the chart scroll sideways. */
  leastWidth?: number;
}

/** One plot of a chart: its options, or a function that makes them for the width in pixels that it is given. */
export type Panel = PanelOptions | ((width: number) => PanelOptions);

/** What a chart shows. */
export interface ChartOptions {
  title?: string;
  /** Stands below the panels. */
  caption?: string;
  /** What the chart shows, for a reader who cannot see it. The caption, unless given. */
  description?: string;
  /** Lettered (a), (b), … when there are several. */
  panels: readonly Panel[];
  /** Panels in a row (1 unless given), or in each row in turn. Rows break up when the chart is too narrow. */
  columns?: number | readonly number[];
  /** The relative widths of a row's panels; equal unless given. */
  widths?: readonly number[];
  /** Keys for the legend, besides those of the panels. */
  keys?: readonly LegendEntry[];
  /** False leaves the panels unlettered. */
  letters?: boolean;
  /** In pixels; 760 unless given. A narrower page scales the chart down. */
  width?: number;
}

/** A drawn chart. It shows itself in a notebook. */
export interface Chart extends Displayable {
  /** One self-contained SVG element, fit for a file or a page. */
  readonly svg: string;
  readonly title: string;
  readonly caption: string;
  readonly description: string;
}

/** A drawn panel or several, with their legend keys and a line of text for each. */
type Panels = Block & { keys: LegendEntry[]; summaries: string[]; fits: boolean };

/** Where the global of this name holds a width, a displayed chart also carries a drawing laid out for that width. */
export const NARROW_WIDTH = "navfaultNarrowChartWidth";
/** The media type of that drawing. The site shows it on a phone, where scaling would leave the text too small. */
export const NARROW_SVG = "application/vnd.navfault.narrow-svg";

const PADDING = 14;
const GAP = 14;
const NARROWEST_PANEL = 200;

function paragraph(text: string | undefined, width: number, size: number, style: Record<string, string>): Block {
  const lines = wrap(text ?? "", style["font-weight"] ? width / 1.07 : width, size);
  const leading = Math.round(1.35 * size);
  const rows = lines.map((line, i) => element("text", { y: size + i * leading }, escapeMarkup(line))).join("");
  return { markup: rows && element("g", { "font-size": size, ...style }, rows), height: lines.length * leading };
}

function stack(blocks: readonly Block[], gap: number): Block {
  let [markup, height] = ["", 0];
  for (const block of blocks) {
    if (block.height === 0) continue;
    if (height > 0) height += gap;
    markup += height > 0 ? translated(0, height, block.markup) : block.markup;
    height += block.height;
  }
  return { markup, height };
}

/** The widths of the panels, row by row. */
function layOut({ panels, columns = 1, widths }: ChartOptions, width: number): number[][] {
  const counts = [columns].flat();
  if (counts.length === 0 || !counts.every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError(`columns must be whole numbers above 0, but is ${JSON.stringify(columns)}`);
  }
  const rows: number[][] = [];
  for (let placed = 0, row = 0; placed < panels.length; row++) {
    const count = counts[Math.min(row, counts.length - 1)];
    const shares = widths?.length === count ? widths : Array<number>(count).fill(1);
    const unit = (width - GAP * (count - 1)) / shares.reduce((a, b) => a + b);
    const wanted = shares.map((share) => Math.floor(share * unit)).slice(0, panels.length - placed);
    rows.push(...(width / count >= NARROWEST_PANEL ? [wanted] : wanted.map(() => [width])));
    placed += count;
  }
  return rows;
}

/** Plot's default margins suit its 10 px type; ours is larger. Marks and options can still ask for others. */
function withDefaults(options: PanelOptions, width: number): Plot.PlotOptions {
  const { title: _title, keys: _keys, leastWidth: _leastWidth, ...plot } = options;
  const margins = "margin" in plot ? {} : { marginTop: 26, marginRight: 16, marginBottom: 40, marginLeft: 48 };
  const height = plot.aspectRatio ? undefined : Math.round(Math.max(200, Math.min(300, 0.7 * width)));
  return { ...margins, height, ...plot, width, color: { ...plot.color, legend: false }, figure: false };
}

/** What a panel's axes measure, and over what range. */
function axesInWords(plot: Plot.Plot, options: PanelOptions): string {
  const axes = (["y", "x"] as const).flatMap((name) => {
    const scale = plot.scale(name), label = options[name]?.label;
    if (!scale?.domain || !label) return [];
    const between = scale.type === "band" || scale.type === "point" ? ", " : " to ";
    const values = [...scale.domain].map((value) =>
      typeof value === "number" ? formatNumber(value) : value instanceof Date ? value.toISOString() : String(value)
    );
    return `${label}, ${values.join(between)}`;
  });
  return axes.join(", against ");
}

function drawPanel(options: PanelOptions, width: number, document: unknown): Panels {
  const plotOptions = { ...withDefaults(options, width), document } as Plot.PlotOptions;
  let plot = Plot.plot(plotOptions);
  // Only drawing tells what kind of colour scale the marks need. Plot's own defaults are not colour-blind safe.
  const type = plot.scale("color")?.type ?? "identity";
  const chosen = options.color?.range ?? options.color?.scheme ?? options.color?.interpolate;
  if (!chosen && type !== "identity" && !type.startsWith("diverging")) {
    const safe = type === "ordinal" ? { range: PALETTE } : { scheme: "viridis" as const };
    plot = Plot.plot({ ...plotOptions, color: { ...plotOptions.color, ...safe } });
  }
  const node = plot as unknown as SvgNode & { getAttribute(name: string): string };
  const markup = element("g", { "text-anchor": "middle" }, serializeChildren(node));
  const drawn = { markup, height: Number(node.getAttribute("height")) };
  const scale = options.color?.legend ? plot.scale("color") : undefined;
  const scaleKeys = scale ? keysOf(scale) : [];
  const ramp = scale && !scaleKeys ? [drawRamp(scale, options.color?.label ?? "", width)] : [];
  const summaries = [options.ariaDescription ?? axesInWords(plot, options)];
  return {
    ...stack([...ramp, drawn], 0),
    keys: [...scaleKeys ?? [], ...options.keys ?? []],
    summaries,
    fits: width >= (options.leastWidth ?? 0),
  };
}

function drawRows(options: ChartOptions, width: number, document: unknown): Panels {
  const lettered = options.letters ?? options.panels.length > 1;
  const keys: LegendEntry[] = [], summaries: string[] = [];
  let index = 0, fits = true;
  const rows = layOut(options, width).map((widths) => {
    const cells = widths.map((width) => {
      const panel = options.panels[index];
      const resolved = typeof panel === "function" ? panel(width) : panel;
      const letter = lettered ? `(${index < 26 ? String.fromCharCode(97 + index) : index + 1}) ` : "";
      index++;
      const heading = paragraph(letter + (resolved.title ?? ""), width, FONT_SIZE + 0.5, { "font-weight": "bold" });
      const body = drawPanel(resolved, width, document);
      summaries.push(letter + [resolved.title, ...body.summaries].filter(Boolean).join(": "));
      fits &&= body.fits;
      return { width, heading, body };
    });
    const top = Math.max(...cells.map(({ heading }) => heading.height));
    let [x, markup] = [0, ""];
    for (const { width, heading, body } of cells) {
      markup += translated(x, 0, heading.markup + translated(0, top, body.markup));
      keys.push(...body.keys);
      x += width + GAP;
    }
    return { markup, height: top + Math.max(...cells.map(({ body }) => body.height)) };
  });
  return { ...stack(rows, GAP), keys, summaries, fits };
}

function drawChart(
  options: ChartOptions,
  width: number,
  document: unknown,
): { svg: string; plain: string; fits: boolean } {
  const { title = "", caption = "", description = caption || title } = options;
  const inner = width - 2 * PADDING;
  const body = drawRows(options, inner, document);
  const keys = [...body.keys, ...options.keys ?? []];
  const page = stack([
    paragraph(title, inner, FONT_SIZE + 3, { "font-weight": "bold" }),
    drawKeys(keys, inner),
    body,
    paragraph(caption, inner, FONT_SIZE, { fill: COLORS.muted }),
  ], 7);
  const height = Math.ceil(page.height + 2 * PADDING);
  const content = element("desc", {}, escapeMarkup(description)) +
    element("rect", { width, height, rx: 4, fill: COLORS.paper }) + translated(PADDING, PADDING, page.markup);
  const svg = withStableIds(element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "aria-label": title || description,
    color: COLORS.ink,
    fill: "currentColor",
    "font-family": FONT_FAMILY,
    "font-size": FONT_SIZE,
    // Plot draws halos with this variable.
    style: `max-width:100%;height:auto;--plot-background:${COLORS.paper}`,
  }, content.replaceAll('="var(--plot-background)"', `="${COLORS.paper}"`)));
  const legend = keys.length > 0 ? `Legend: ${[...new Set(keys.map(({ label }) => label))].join("; ")}` : "";
  const lines = new Set([title, description, ...body.summaries, legend, caption].map((line) => line.trim()));
  return { svg, plain: `[Chart] ${[...lines].filter(Boolean).join("\n")}`.trim(), fits: body.fits };
}

/** Draws a chart with the given DOM document: the browser's own, or a stand-in. */
export function composeChart(options: ChartOptions, document: unknown): Chart {
  const { title = "", caption = "", description = caption || title, width = 760 } = options;
  if (!Array.isArray(options.panels) || options.panels.length === 0) {
    throw new InputError("a chart needs panels, as in chart({ panels: [{ marks: [Plot.dot(rows, { x, y })] }] })");
  }
  if (!(width >= 120 && width <= 10_000)) throw new InputError(`width must lie between 120 and 10000, but is ${width}`);
  const { svg, plain } = drawChart(options, width, document);
  const display = (): Record<string, string> => {
    const narrow = (globalThis as { [NARROW_WIDTH]?: number })[NARROW_WIDTH] ?? Infinity;
    const bundle = { "image/svg+xml": svg, "text/plain": plain };
    const second = narrow < width ? drawChart(options, narrow, document) : undefined;
    return second?.fits ? { ...bundle, [NARROW_SVG]: second.svg } : bundle;
  };
  return { svg, title, caption, description, [DISPLAY]: display };
}

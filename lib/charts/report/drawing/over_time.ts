// Lines and lanes over time. All have the same margins, so that one instant lies on one vertical line down the page.
import { COLORS, PALETTE } from "../../theme.ts";
import type { Drawing, Key, TimeChart } from "../content.ts";
import type { Lane, LivePart, Rows, Series } from "../data.ts";
import { type Axis, frame, linearAxis, logAxis, type Span } from "./axes.ts";
import { DASHES, escaped, label, path, polyline, px, stroked } from "./shapes.ts";

export const STATUS_COLORS: Readonly<Record<string, string>> = {
  "ok": COLORS.primary,
  "adapted": COLORS.fault,
  "ambiguous": COLORS.warning,
  "unresolved": "currentColor",
  "untested": PALETTE[3],
  "no-solution": COLORS.neutral,
};
export const WARNING_COLOR = "#a445e0";

/** What is shown, and how wide. */
export interface TimeView {
  readonly rows: Rows;
  readonly timeLabel: string;
  readonly spanS: Span;
  readonly width: number;
}

export function statusColor(statusOrWarning: string): string {
  return Object.hasOwn(STATUS_COLORS, statusOrWarning) ? STATUS_COLORS[statusOrWarning] : WARNING_COLOR;
}

export function wholeSpan({ fromS, toS, intervalS }: Rows): Span {
  return [(fromS[0] ?? 0) - intervalS / 2, (toS.at(-1) ?? 0) + intervalS / 2];
}

export function timeAxis({ rows, spanS, width }: TimeView): Axis {
  const digits = Math.log10(Math.max(1, Math.abs(spanS[0]), Math.abs(spanS[1])));
  return linearAxis(spanS, [width < 500 ? 68 : 94, width - 12], 30 + 8 * digits, rows.intervalS === 1 ? 1 : 0);
}

/** The first row that is in view, and the one after the last. */
export function rowsInView({ rows: { fromS, toS, intervalS }, spanS }: TimeView): Span {
  const first = toS.findIndex((timeS) => timeS + intervalS / 2 > spanS[0]);
  return first < 0 ? [0, 0] : [first, fromS.findLastIndex((timeS) => timeS - intervalS / 2 < spanS[1]) + 1];
}

/** Whether epochs are missing before `row`. */
export function followsGap({ fromS, toS, intervalS }: Rows, row: number): boolean {
  return fromS[row] - toS[row - 1] > 5 * intervalS;
}

export function linesOf(chart: TimeChart, rows: Rows): (Key & Series)[] {
  const inks = PALETTE.map((color) => color === "#000000" ? "currentColor" : color);
  return chart.lines.flatMap(({ key, label, color }, i) => {
    const series = rows.series.find((series) => series.key === key);
    return series ? [{ ...series, label, color: color ?? inks[i % inks.length], symbol: "line" as const }] : [];
  });
}

export function valueAxis(chart: TimeChart, lines: readonly Series[], [first, end]: Span, pixels: Span): Axis {
  let least = Infinity, most = -Infinity;
  const include = (value: number | null): void => {
    if (value === null) return;
    value = Math.max(value, chart.floor ?? -Infinity);
    if (value > 0 || !chart.log) [least, most] = [Math.min(least, value), Math.max(most, value)];
  };
  for (const { low, high = low } of lines) {
    for (let i = first; i < end; i++) {
      include(low[i]);
      include(high[i]);
    }
  }
  // A threshold is never at the edge of the frame.
  for (const { value } of chart.thresholds ?? []) (chart.log ? [value / 2, 2 * value] : [value]).forEach(include);
  if (least > most) [least, most] = [1, 10];
  if (chart.log) return logAxis([least, most], pixels);
  const margin = 0.06 * (most - least) || 0.01 * Math.abs(most) || 1;
  return linearAxis([Math.max(least - margin, chart.floor ?? -Infinity), most + margin], pixels, 26);
}

/** Where rows share a pixel, the line runs through their least and their largest value, so no peak is lost. */
export function lineSteps({ low, high = low }: Series, rows: Rows, [first, end]: Span, x: Axis, y: Axis): string {
  const points: (number[] | null)[] = [], [left, right] = x.pixels;
  for (let i = first; i < end;) {
    const across = x.at(rows.timeS[i]);
    let least = Infinity, most = -Infinity;
    if (followsGap(rows, i) && across - x.at(rows.timeS[i - 1]) > 2) points.push(null);
    do {
      if (low[i] !== null) [least, most] = [Math.min(least, low[i]!), Math.max(most, high[i]!)];
    } while (++i < end && x.at(rows.timeS[i]) < across + 1);
    const at = (value: number) => [Math.max(left, Math.min(right, across)), Math.min(y.pixels[0], y.at(value))];
    points.push(...least > most ? [null] : [at(least), at(most)]);
  }
  return polyline(points);
}

export function drawLines(chart: TimeChart, view: TimeView): Drawing {
  const { rows, width } = view, height = 200, lines = linesOf(chart, rows), inView = rowsInView(view);
  const x = timeAxis(view), y = valueAxis(chart, lines, inView, [height - 36, 24]);
  const drawn = lines.map((line) => {
    const steps = lineSteps(line, rows, inView, x, y), loneValues = steps.match(/M[^L]*h0(?=M|$)/g) ?? [];
    return path(steps, stroked(line.color, 1.4)) + path(loneValues.join(""), stroked(line.color, 3));
  });
  const rules = (chart.thresholds ?? []).map(({ value }) => `M${x.pixels[0]},${px(y.at(value))}H${x.pixels[1]}`);
  const markup = frame(x, y, view.timeLabel, chart.yLabel) + drawn.reverse().join("") + path(rules.join(""), DASHES);
  return { width, height, markup };
}

/** For each state, the stretches of pixels that it covers. Each is wide enough to be seen. */
export function stretchesOf({ states }: Lane, rows: Rows, [first, end]: Span, x: Axis): number[][][] {
  const stretches: number[][][] = [], half = rows.intervalS / 2, [left, right] = x.pixels;
  for (let i = first; i < end; i++) {
    if (states[i] === " ") continue;
    const from = Math.max(left, x.at(rows.fromS[i] - half)), own = stretches[+states[i]] ??= [], last = own.at(-1);
    const to = Math.max(from + 1.5, Math.min(right, x.at(rows.toS[i] + half)));
    if (last && (from < last[1] + 0.5 || (states[i - 1] === states[i] && !followsGap(rows, i)))) last[1] = to;
    else own.push([from, to]);
  }
  return stretches;
}

export function drawLanes(
  lanes: readonly Lane[],
  color: (lane: Lane, state: number) => string,
  view: TimeView,
): Drawing {
  const pitch = lanes.length > 30 ? 12 : 16, bottom = 6 + pitch * lanes.length;
  const x = timeAxis(view), inView = rowsInView(view);
  const drawn = lanes.map((lane, k) => {
    const y = 4 + pitch * (k + 0.5), room = x.pixels[0] - 5, letters = Math.floor(room / 4.1);
    const name = lane.label.length > letters ? `${lane.label.slice(0, letters - 1)}…` : lane.label;
    const bars = stretchesOf(lane, view.rows, inView, x).map((stretches, state) =>
      path(
        stretches.map(([from, to]) => `M${px(from)},${y}H${px(to)}`).join(""),
        `stroke="${escaped(color(lane, state))}" stroke-width="${pitch - 3}"`,
      )
    );
    const size = px(Math.min(pitch - 1, 12, room / (0.52 * name.length)));
    return `<g><title>${escaped(lane.label)}</title>${label(room, y + 3.5, name, "end", size)}${bars.join("")}</g>`;
  });
  const markup = frame(x, { pixels: [bottom, 2], ticks: [], at: Number }, view.timeLabel, "") + drawn.join("");
  return { width: view.width, height: bottom + 36, markup };
}

export function drawOverTime(part: Exclude<LivePart, { kind: "track" }>, view: TimeView): Drawing {
  if (part.kind === "lines") return drawLines(part, view);
  if (part.kind === "lanes") return drawLanes(view.rows.lanes, (_, state) => part.states[state].color, view);
  return drawLanes(view.rows.statusLanes, ({ label }) => statusColor(label), view);
}

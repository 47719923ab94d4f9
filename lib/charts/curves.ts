import * as Plot from "@observablehq/plot";
import type { PanelOptions } from "./compose.ts";
import type { LegendEntry } from "./legend.ts";
import { thresholdMark } from "./marks.ts";
import { formatNumber } from "./text.ts";
import { COLORS, PALETTE } from "./theme.ts";

/** One series of {@link curves}. */
export interface Curve {
  /** Its name in the legend. Without one it has no key. */
  label?: string;
  /** Each is `[x, y]`. */
  points: readonly (readonly number[])[];
  /** The palette's next colour, unless given. */
  color?: string;
  /** A solid line unless given. */
  symbol?: "line" | "dashed" | "dot";
}

/** How {@link curves} are drawn. An axis is its label, or Plot's options for its scale. */
export interface CurveOptions extends Omit<PanelOptions, "x" | "y"> {
  x: string | Plot.ScaleOptions;
  y: string | Plot.ScaleOptions;
  /** A dashed line at this height, named in the legend. */
  threshold?: number;
}

/** Above this many, dots are drawn small enough to be told apart. */
const FEW_DOTS = 50;

function markOf({ points, color, symbol }: Curve, r: number): Plot.Markish {
  if (symbol === "dot") return Plot.dot(points, { fill: color, r });
  return Plot.line(points, {
    stroke: color,
    strokeWidth: 1.8,
    strokeDasharray: symbol === "dashed" ? "5,3" : undefined,
  });
}

/**
 * A panel of lines and dots on shared axes. Any `marks` are drawn behind them.
 *
 * @example
 * ```ts
 * import { chart, curves } from "navfault/charts";
 *
 * const points = [0, 1, 2, 3, 4].map((w) => [w, w * w]);
 * chart({ panels: [curves([{ label: "SV1", points }], { x: "w", y: "w²", threshold: 10.83 })] });
 * ```
 */
export function curves(series: readonly Curve[], options: CurveOptions): PanelOptions {
  const { x, y, threshold, marks = [], keys = [], ...rest } = options;
  const drawn = series.map((curve, i) => ({ color: PALETTE[i % PALETTE.length], symbol: "line" as const, ...curve }));
  const dots = drawn.flatMap(({ points, symbol }) => symbol === "dot" ? points : []);
  const named: LegendEntry[] = drawn.flatMap(({ label, color, symbol }) => label ? [{ label, color, symbol }] : []);
  if (threshold !== undefined) {
    named.push({ label: `threshold ${formatNumber(threshold, 2)}`, color: COLORS.ink, symbol: "dashed" });
  }
  return {
    height: 240,
    ...rest,
    x: typeof x === "string" ? { label: x } : x,
    y: { grid: true, ...typeof y === "string" ? { label: y, zero: true } : y },
    keys: [...keys, ...named],
    marks: [
      ...marks,
      ...drawn.map((curve) => markOf(curve, dots.length > FEW_DOTS ? 2 : 4)),
      threshold === undefined ? null : thresholdMark(threshold, { label: "" }),
    ],
  };
}

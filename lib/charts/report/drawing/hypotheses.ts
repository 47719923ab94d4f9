// Why the protection level is as large as it is: it must enclose the error bound of every hypothesis that stands.
import { formatNumber } from "../../text.ts";
import { COLORS } from "../../theme.ts";
import type { Drawing, HypothesisPlan, Key } from "../content.ts";
import { scaleBar } from "./axes.ts";
import { circle, DASHES, label, path, px, stroked } from "./shapes.ts";

/** The index of the hypothesis whose bound reaches farthest from the reported position. */
export function farthestOf({ standing }: HypothesisPlan): number {
  const reaches = standing.map(([, eastM, northM, boundM]) => Math.hypot(eastM, northM) + boundM);
  return reaches.indexOf(Math.max(...reaches));
}

export function hypothesisKeys(plan: HypothesisPlan): Key[] {
  const { standing, levelM, truthM } = plan, farthest = farthestOf(plan);
  const keys: (Key | false)[] = [
    standing.length > 0 && { label: `likeliest: ${standing[0][0]}`, color: COLORS.primary, symbol: "ring" },
    farthest > 0 && { label: `reaches farthest: ${standing[farthest][0]}`, color: COLORS.fault, symbol: "ring" },
    standing.length > (farthest > 0 ? 2 : 1) && { label: "others", color: COLORS.neutral, symbol: "ring" },
    levelM !== null &&
    { label: `protection level, ${formatNumber(levelM)} m`, color: "currentColor", symbol: "dashed" },
    !!truthM && { label: "true position", color: COLORS.good, symbol: "dot" },
  ];
  return keys.filter((key) => key !== false);
}

export function drawHypotheses(plan: HypothesisPlan, size: number): Drawing {
  const { standing, levelM, truthM } = plan, middle = size / 2, farthest = farthestOf(plan);
  const reaches = standing.map(([, eastM, northM, boundM]) => Math.hypot(eastM, northM) + boundM);
  const perPixelM = Math.max(0.01, levelM ?? 0, Math.hypot(...truthM ?? [0]), ...reaches) / (middle - 12);
  const ring = (eastM: number, northM: number, radius: number, style: string): string =>
    circle(middle + eastM / perPixelM, middle - northM / perPixelM, radius, style);
  const drawn = standing.map(([, eastM, northM, boundM], i) => {
    const isNamed = i === 0 || i === farthest, color = !isNamed ? COLORS.neutral : i ? COLORS.fault : COLORS.primary;
    return ring(eastM, northM, boundM / perPixelM, stroked(color, isNamed ? 1.8 : 0.6)) +
      ring(eastM, northM, isNamed ? 3 : 1.5, `fill="${color}"`);
  });
  const markup = [
    ...drawn.filter((_, i) => i !== 0 && i !== farthest),
    ...drawn.filter((_, i) => i === 0 || i === farthest),
    levelM === null ? "" : ring(0, 0, levelM / perPixelM, DASHES),
    truthM ? ring(...truthM, 4, `fill="${COLORS.good}"`) : "",
    path(`M${px(middle - 7)},${middle}h14m-7,-7v14`, stroked("currentColor", 1.2)),
    scaleBar(2, size + 12, perPixelM),
    label(size - 2, 12, "↑ north", "end"),
  ].join("");
  return { width: size, height: size + 14, markup };
}

// Why the protection level is as large as it is: it must enclose the error bound of every hypothesis that stands.
import { formatNumber } from "../../text.ts";
import { COLORS } from "../../theme.ts";
import type { Drawing, HypothesisPlan, Key } from "../content.ts";
import { scaleBar } from "./axes.ts";
import { circle, DASHES, label, path, px, stroked } from "./shapes.ts";

/** How far from the reported position each hypothesis's bound reaches. */
export function reachesOf({ standing }: HypothesisPlan): number[] {
  return standing.map(([, eastM, northM, boundM]) => Math.hypot(eastM, northM) + boundM);
}

export function hypothesisKey(plan: HypothesisPlan, i: number): Key {
  const reaches = reachesOf(plan), [name] = plan.standing[i], symbol = "ring";
  if (i === plan.chosen) return { label: `decided: ${name}`, color: COLORS.primary, symbol };
  if (i !== reaches.indexOf(Math.max(...reaches))) return { label: "others", color: COLORS.neutral, symbol };
  return { label: `reaches farthest: ${name}`, color: COLORS.fault, symbol };
}

export function hypothesisKeys(plan: HypothesisPlan): Key[] {
  const { standing, levelM, truthM } = plan;
  const keys = standing.map((_, i) => hypothesisKey(plan, i));
  if (levelM !== null) {
    keys.push({ label: `level, ${formatNumber(levelM)} m`, color: "currentColor", symbol: "dashed" });
  }
  if (truthM) keys.push({ label: "true position", color: COLORS.good, symbol: "dot" });
  return [...new Map(keys.map((key) => [key.label, key])).values()];
}

export function drawHypotheses(plan: HypothesisPlan, size: number): Drawing {
  const { standing, levelM, truthM } = plan, middle = size / 2;
  const perPixelM = Math.max(0.01, levelM ?? 0, Math.hypot(...truthM ?? [0]), ...reachesOf(plan)) / (middle - 12);
  const ring = (eastM: number, northM: number, radius: number, style: string): string =>
    circle(middle + eastM / perPixelM, middle - northM / perPixelM, radius, style);
  const below: string[] = [], above: string[] = [];
  standing.forEach(([, eastM, northM, boundM], i) => {
    const { color } = hypothesisKey(plan, i), isNamed = color !== COLORS.neutral;
    (isNamed ? above : below).push(
      ring(eastM, northM, boundM / perPixelM, stroked(color, isNamed ? 1.8 : 0.6)),
      ring(eastM, northM, isNamed ? 3 : 1.5, `fill="${color}"`),
    );
  });
  const markup = [
    ...below,
    ...above,
    levelM === null ? "" : ring(0, 0, levelM / perPixelM, DASHES),
    truthM ? ring(...truthM, 4, `fill="${COLORS.good}"`) : "",
    path(`M${px(middle - 7)},${middle}h14m-7,-7v14`, stroked("currentColor", 1.2)),
    scaleBar(2, size + 12, perPixelM),
    label(size - 2, 12, "↑ north", "end"),
  ].join("");
  return { width: size, height: size + 14, markup };
}

import * as Plot from "@observablehq/plot";
import type { Panel } from "./compose.ts";
import { PIXELS, type Point, polar } from "./labels.ts";
import { formatNumber } from "./text.ts";
import { COLORS, SMALL_FONT_SIZE } from "./theme.ts";

/** Two tests, and their correlation: null if either does not exist. */
export interface TestPair {
  first: string;
  second: string;
  correlation: number | null;
  /** Of the two arrows, to match another panel. */
  colors?: readonly [first: string, second: string];
}

const CELL = { width: 118, height: 146 };
const RADIUS = 72;

function dial({ first, second, correlation, colors }: TestPair, origin: Point): Plot.Markish {
  const [firstColor, secondColor] = colors ?? [COLORS.primary, COLORS.fault];
  const arc = (radius: number, angleRad: number) =>
    Array.from({ length: 17 }, (_, i) => polar(origin, radius, angleRad * i / 16));
  const write = (text: string, dx: number, dy: number, style: Plot.TextOptions = {}) =>
    Plot.text([[origin[0] + dx, origin[1] + dy]], { text: [text], ...style });
  const frame = [
    Plot.line([origin, ...arc(RADIUS, Math.PI / 2), origin], { stroke: COLORS.grid, strokeWidth: 1 }),
    write(`${first} with ${second}`, RADIUS / 2, 30, { fontWeight: "bold" }),
  ];
  if (correlation === null) {
    return [frame, write("untestable", RADIUS / 2, 46, { fontStyle: "italic", fill: COLORS.muted })];
  }
  const size = Math.min(1, Math.abs(correlation));
  const angleRad = Math.acos(size);
  const arrow = (angle: number, stroke: string, strokeWidth: number) => {
    const [x2, y2] = polar(origin, RADIUS, angle);
    return Plot.arrow([0], {
      x1: origin[0],
      y1: origin[1],
      x2,
      y2,
      stroke,
      strokeWidth,
      headLength: 14 / strokeWidth,
      headAngle: 42,
    });
  };
  // A narrow angle has no room inside, so its number goes above it.
  const [x, y] = polar([0, 0], 42, angleRad > Math.PI / 4 ? angleRad / 2 : angleRad + 0.5);
  const tip = polar([0, 0], RADIUS + 10, Math.max(angleRad, 0.15));
  return [
    frame,
    Plot.line(arc(20, angleRad), { stroke: COLORS.ink, strokeWidth: 1 }),
    arrow(0, firstColor, angleRad < 0.05 ? 4.5 : 1.8),
    arrow(angleRad, secondColor, 1.8),
    write(`${formatNumber(angleRad * 180 / Math.PI, 1)}°`, x, y),
    write(first, RADIUS, 12, { fill: firstColor, textAnchor: "end", fontSize: SMALL_FONT_SIZE }),
    write(second, ...tip, { fill: secondColor, fontSize: SMALL_FONT_SIZE }),
    write(`|ρ| = ${formatNumber(size, 3)}`, RADIUS / 2, 46, { fill: COLORS.muted }),
  ];
}

/** A panel that shows each pair of tests as two unit vectors at the angle acos |ρ|, so that none hides another. */
export function angleDials(pairs: readonly TestPair[], { title }: { title?: string } = {}): Panel {
  return (width) => {
    const columns = Math.max(1, Math.min(pairs.length, Math.floor(width / CELL.width)));
    const origin = (i: number): Point => [
      (i % columns + 0.5) * width / columns - RADIUS / 2,
      Math.floor(i / columns) * (CELL.height + 8) + RADIUS + 22,
    ];
    const height = Math.ceil(pairs.length / columns) * (CELL.height + 8);
    const ariaDescription = "|ρ|: " +
      pairs.map(({ first, second, correlation }) =>
        `${first} with ${second} ${correlation === null ? "untestable" : formatNumber(Math.abs(correlation), 3)}`
      ).join(", ");
    return { ...PIXELS, title, height, marks: pairs.map((pair, i) => dial(pair, origin(i))), ariaDescription };
  };
}

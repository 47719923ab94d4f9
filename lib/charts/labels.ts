import { group, HALO_STROKE, lines, type Point, type ShapeMark, shapeMark, words } from "./shapes.ts";
import { textWidth } from "./text.ts";
import { COLORS, FONT_SIZE } from "./theme.ts";

export type { Point };

/** Text that belongs to a point. */
export interface PointLabel {
  text: string;
  at: Point;
  /** The direction in which it would rather lie, anticlockwise from the right. */
  towardsRad: number;
  /** Of the line that leads to it when it has to lie far off. */
  color?: string;
}

/** Scales for a panel whose marks are placed in pixels. */
export const PIXELS = {
  margin: 0,
  x: { type: "identity", axis: null },
  y: { type: "identity", axis: null },
  color: { type: "identity" },
} as const;

interface Box {
  x: number;
  y: number;
  halfWidth: number;
}

/** A label in its place. If it is `far` from its point, a line leads from there to `end`. */
type PlacedLabel = Box & PointLabel & { end: Point; far: boolean };

const HALF_HEIGHT = 7.5;
const DISTANCES = [0, 10, 22, 36, 52, 70, 90];
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 8].map((step) => step * Math.PI / 8);

/** The point `radius` pixels from `centre`, at an angle anticlockwise from the right. */
export function polar([x, y]: Point, radius: number, angleRad: number): Point {
  return [x + radius * Math.cos(angleRad), y - radius * Math.sin(angleRad)];
}

/** Points every few pixels from `from` to `to`, for labels to keep clear of. */
export function pointsAlong(from: Point, to: Point): Point[] {
  const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 6) || 1;
  const between = (axis: number, i: number) => from[axis] + (to[axis] - from[axis]) * i / steps;
  return Array.from({ length: steps + 1 }, (_, i) => [between(0, i), between(1, i)]);
}

function halfWidthOf({ text }: PointLabel): number {
  return textWidth(text, FONT_SIZE) / 2 + 2;
}

function covers(box: Box, [x, y]: Point): boolean {
  return Math.abs(x - box.x) < box.halfWidth + 1 && Math.abs(y - box.y) < HALF_HEIGHT + 1;
}

/**
 * Marks for labels that keep clear of each other, of `obstacles` and of the panel's edge. Each takes in turn the
 * nearest free place at least `clearance` pixels from its point.
 */
export function spreadLabels(
  labels: readonly PointLabel[],
  { size, obstacles, clearance }: { size: Point; obstacles: readonly Point[]; clearance: number },
): ShapeMark {
  const taken: PlacedLabel[] = [];
  const avoided = [...obstacles];
  for (const label of labels) {
    const halfWidth = halfWidthOf(label);
    let best = { cost: Infinity, x: 0, y: 0, end: label.at, far: false };
    for (const distance of DISTANCES) {
      for (const turn of TURNS) {
        let cost = distance + 11 * Math.abs(turn);
        if (cost >= best.cost) continue;
        const angle = label.towardsRad + turn;
        const end = polar(label.at, clearance + distance, angle);
        const toEdge = Math.min(halfWidth / Math.abs(Math.cos(angle)), HALF_HEIGHT / Math.abs(Math.sin(angle)));
        const [x, y] = polar(end, toEdge, angle);
        if (x < halfWidth || x > size[0] - halfWidth || y < HALF_HEIGHT || y > size[1] - HALF_HEIGHT) cost += 5000;
        const leader = distance > 0 ? pointsAlong(label.at, end) : [];
        for (const box of taken) {
          if (Math.abs(x - box.x) < halfWidth + box.halfWidth && Math.abs(y - box.y) < 2 * HALF_HEIGHT) cost += 1000;
          if (leader.some((point) => covers(box, point))) cost += 80;
        }
        const box = { x, y, halfWidth };
        for (const point of avoided) if (covers(box, point)) cost += 60;
        if (cost < best.cost) best = { cost, x, y, end, far: distance > 0 };
      }
    }
    taken.push({ ...label, ...best, halfWidth });
    if (best.far) avoided.push(...pointsAlong(label.at, best.end));
  }
  return labelMarks(taken);
}

/** Marks for the labels of a tight cluster around `centre`: a staircase above it on each side, in order of angle. */
export function fannedLabels(labels: readonly PointLabel[], centre: Point): ShapeMark {
  const top = Math.min(...labels.map(({ at }) => at[1])) - 14;
  return labelMarks([-1, 1].flatMap((side) => {
    const steps = labels.filter(({ towardsRad }) => (towardsRad > Math.PI / 2 ? -1 : 1) === side)
      .sort((a, b) => side * (a.towardsRad - b.towardsRad));
    return steps.map((label, i): PlacedLabel => {
      const end: Point = [centre[0] + side * (44 - 38 * i / Math.max(1, steps.length - 1)), top - 18 * i];
      const halfWidth = halfWidthOf(label);
      return { ...label, end, far: true, halfWidth, x: end[0] + side * halfWidth, y: end[1] - 3 };
    });
  }));
}

function labelMarks(placed: readonly PlacedLabel[]): ShapeMark {
  const leaders = placed.filter(({ far }) => far).map(({ at, end, color }) =>
    lines([[at, end]], { stroke: color ?? COLORS.muted })
  );
  return shapeMark([
    group({ "stroke-width": 0.8, "stroke-dasharray": "1.5,2" }, leaders),
    group(HALO_STROKE, placed.map(({ text, x, y, color }) => words(text, [x, y], { fill: color ?? COLORS.ink }))),
  ]);
}

import { listed } from "../check/words.ts";
import { RADIANS_PER_DEGREE } from "../numeric/vector3.ts";
import type { Panel } from "./compose.ts";
import { fannedLabels, PIXELS, type Point, pointsAlong, polar, spreadLabels } from "./labels.ts";
import { group, HALO_STROKE, lines, shapeMark, THRESHOLD_STROKE, words } from "./shapes.ts";
import { formatNumber, roundStep, wrap } from "./text.ts";
import { COLORS, SMALL_FONT_SIZE } from "./theme.ts";

/** An arrow of a vector diagram. */
export interface Arrow {
  label: string;
  /** Null where the test does not exist. */
  length: number | null;
  /** From the x axis: 0 to π. */
  angleRad: number | null;
  color?: string;
}

/** How a {@link vectorDiagram} is drawn. */
export interface VectorDiagramOptions {
  title?: string;
  /** The radius of the dashed circle: the square root of the tests' critical value. */
  threshold?: number;
  /** The circle's name in the legend. */
  thresholdName?: string;
  /** Names the x axis, and with it the arrows' lengths. */
  axis?: string;
  /** A length that the diagram must reach, so that panels can share a scale. */
  reach?: number;
  /** Draws larger by cutting off the far left, if no arrow points there. */
  crop?: boolean;
}

/** For arrows beside a faulty one: the palette less the fault's colour, darkened where it is too faint for text. */
export const HEALTHY_COLORS: readonly string[] = [
  COLORS.primary,
  "#00805d",
  "#b0558a",
  "#9a6a00",
  "#3d3d3d",
  "#2f86b8",
];
const ARROW_COLORS = HEALTHY_COLORS.toSpliced(1, 0, COLORS.fault);
/** How much of the radius a cropped diagram keeps to the left of the origin. */
const CROPPED_LEFT = 0.42;
const SMALL = { "font-size": SMALL_FONT_SIZE, "fill": COLORS.muted };
/** Between arrows that are drawn side by side, in pixels. */
const SPACING = 4.5;
const HALF_HEAD_RAD = 18 * RADIANS_PER_DEGREE;

/** How many pixels to move each arrow to its left so that none hides another. Lengths are in pixels, longest first. */
function sideShifts(arrows: readonly { length: number; angleRad: number }[]): number[] {
  const bundles: typeof arrows[number][][] = [];
  for (const arrow of arrows) {
    const hides = ([longest]: typeof arrows) =>
      arrow.length > 10 && Math.abs(arrow.angleRad - longest.angleRad) < Math.min(0.08, SPACING / arrow.length);
    const bundle = bundles.find(hides);
    if (bundle) bundle.push(arrow);
    else bundles.push([arrow]);
  }
  return arrows.map((arrow) => {
    const bundle = bundles.find((members) => members.includes(arrow))!.toSorted((a, b) => a.angleRad - b.angleRad);
    return SPACING * (bundle.indexOf(arrow) - (bundle.length - 1) / 2);
  });
}

/**
 * A panel of arrows from one origin. Arrows that coincide are drawn side by side, and labels move aside.
 * Untestable ones are named below the axis.
 */
export function vectorDiagram(arrows: readonly Arrow[], options: VectorDiagramOptions = {}): Panel {
  const { title, threshold, axis = "direction of the fault →" } = options;
  const drawn = arrows.flatMap(({ label, length, angleRad, color }, i) =>
    length === null ? [] : [{ label, length, angleRad: angleRad ?? 0, color: color ?? ARROW_COLORS[i % 7] }]
  ).sort((a, b) => b.length - a.length);
  const longest = Math.max(threshold ?? 0, options.reach ?? 0, drawn[0]?.length ?? 0) || 1;
  const step = roundStep(longest);
  const grain = options.crop ? step / 2 : step;
  const reach = grain * Math.ceil(1.05 * longest / grain);
  const clear = drawn.every(({ length, angleRad }) => -length * Math.cos(angleRad) < 0.9 * CROPPED_LEFT * reach);
  const left = options.crop && clear ? CROPPED_LEFT : 1;
  /** The angle at which a circle leaves the diagram. */
  const endOf = (length: number) => Math.acos(Math.max(-1, -left * reach / length));
  const untestable = arrows.filter(({ length }) => length === null).map(({ label }) => label);
  return (width) => {
    const radius = Math.min((width - 24) / (1 + left), options.crop ? 240 : 220);
    const origin: Point = [(width - (1 - left) * radius) / 2, radius + 26];
    const notes = untestable.length > 0 ? wrap(`Untestable, so no arrow: ${listed(untestable)}`, width, 12) : [];
    const at = (length: number, angleRad: number) => polar(origin, radius * length / reach, angleRad);
    const arc = (length: number) => Array.from({ length: 49 }, (_, i) => at(length, endOf(length) * i / 48));
    const rings = Array.from({ length: Math.floor(reach / step + 1e-9) }, (_, i) => (i + 1) * step);
    const angles = [30, 60, 90, 120, ...left < 1 ? [] : [150]];
    const spokes = angles.map((degrees) => {
      const angleRad = degrees * RADIANS_PER_DEGREE;
      return { angleRad, length: radius * Math.min(1, left / Math.max(0, -Math.cos(angleRad))) };
    });
    const spokeEnds = spokes.map(({ angleRad, length }) => polar(origin, length, angleRad));
    const angleLabels = spokes.map(({ angleRad, length }) =>
      polar(origin, length + (length < radius ? -4 : 11), angleRad)
    );
    const shifts = sideShifts(drawn.map(({ length, angleRad }) => ({ length: radius * length / reach, angleRad })));
    const tails = drawn.map(({ angleRad }, i) => polar(origin, shifts[i], angleRad + Math.PI / 2));
    const tips = drawn.map(({ length, angleRad }, i) => polar(tails[i], radius * length / reach, angleRad));
    const shafts = drawn.map(({ length, angleRad, color }, i) => {
      const headLength = Math.min(8, 0.8 * radius * length / reach);
      const barb = (side: number) => polar(tips[i], -headLength, angleRad + side * HALF_HEAD_RAD);
      return lines([[tails[i], tips[i]], [barb(1), tips[i], barb(-1)]], { stroke: color });
    });
    const labels = drawn.map(({ label, length, angleRad, color }, i) => ({
      text: `${label}: ${formatNumber(length, 1)}`,
      at: tips[i],
      towardsRad: angleRad,
      color,
    }));
    const baseline = [at(left * reach, Math.PI), at(reach, 0)];
    const obstacles = [
      ...tips.flatMap((tip) => pointsAlong(origin, tip)),
      ...angleLabels.flatMap(([x, y]) => [-3, 3].flatMap((dy) => pointsAlong([x - 9, y + dy], [x + 9, y + dy]))),
    ];
    const crowded = drawn.length > 4 && drawn[0].length < 0.3 * reach && radius > 180;
    const below = (length: number, pixels: number): Point => [at(length, 0)[0], origin[1] + pixels];
    const circles = [...rings.filter((length) => length < 0.99 * reach), reach].map(arc);
    const marks = [
      shapeMark([
        lines([...circles, ...spokeEnds.map((end) => [origin, end])], { stroke: COLORS.grid }),
        lines([baseline], { stroke: COLORS.muted }),
        group({ ...SMALL, ...HALO_STROKE }, angleLabels.map((place, i) => words(`${angles[i]}°`, place))),
        group(SMALL, [0, ...rings].map((length) => words(formatNumber(length), below(length, 14)))),
        words(axis, below(reach, 30), { "text-anchor": "end" }),
        lines(threshold === undefined ? [] : [arc(threshold)], THRESHOLD_STROKE),
        group({ "stroke-width": 1.8, "stroke-linecap": "round", "stroke-linejoin": "round" }, shafts),
        group({ "font-style": "italic" }, notes.map((note, i) => words(note, [width / 2, origin[1] + 48 + 15 * i]))),
      ]),
      crowded
        ? fannedLabels(labels, origin)
        : spreadLabels(labels, { size: [width, origin[1]], obstacles, clearance: 6 }),
    ];
    const name = options.thresholdName ?? `threshold ${formatNumber(threshold ?? 0, 2)}`;
    const keys = threshold === undefined ? [] : [{ label: name, color: COLORS.ink, symbol: "dashed" } as const];
    const ariaDescription = [
      ...labels.map(({ text, towardsRad }) => `${text} at ${formatNumber(towardsRad / RADIANS_PER_DEGREE, 0)}°`),
      ...untestable.map((label) => `${label}: untestable`),
    ].join("; ");
    return { ...PIXELS, title, height: origin[1] + 42 + 15 * notes.length, keys, marks, ariaDescription };
  };
}

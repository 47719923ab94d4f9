// The charts of a recording that are not over time: the sky, the noise, and errors against levels.
import { CELLS_PER_DECADE, type ErrorsAndLevels, SMALLEST_ERROR_M } from "../../recording/errors_and_levels.ts";
import { noiseFigures } from "../../recording/statistics.ts";
import type { Drawing, Figure } from "../report/content.ts";
import { type Axis, frame, linearAxis, logAxis, type Span } from "../report/drawing/axes.ts";
import { WARNING_COLOR } from "../report/drawing/over_time.ts";
import { circle, DASHES, label, path, polyline, px, stroked } from "../report/drawing/shapes.ts";
import { drawSky } from "../report/drawing/sky.ts";
import { COLORS } from "../theme.ts";
import { type LoggedRecording, sampledNote } from "./recording_log.ts";
import { BEYOND, SATELLITE_STATES } from "./report_epoch.ts";

const PATH_POINTS = 150;

export function skyFigure({ summary, log }: LoggedRecording): Figure {
  const [downWeighted, excluded] = SATELLITE_STATES.slice(-2);
  const keys = [
    { label: "never excluded or down-weighted", color: COLORS.good, symbol: "dot" },
    { label: "down-weighted at some time", color: downWeighted.color, symbol: "dot" },
    { label: "excluded at some time", color: excluded.color, symbol: "dot" },
  ] as const;
  const paths = new Map<string, (number[] | null)[]>(), every = Math.ceil(log.skies.length / PATH_POINTS);
  log.skies.forEach((sky, i) => {
    for (const { label, azimuthDeg, elevationDeg } of sky) {
      if (!paths.has(label)) paths.set(label, Array(Math.ceil(log.skies.length / every)).fill(null));
      paths.get(label)![Math.floor(i / every)] = [azimuthDeg, elevationDeg];
    }
  });
  const marks = Array.from(paths, ([label, path]) => {
    return { label, path, color: keys[summary.exclusions[label] ? 2 : log.downWeighted.has(label) ? 1 : 0].color };
  });
  return {
    kind: "figure",
    title: "The sky",
    caption: `The path of each satellite above the mask. Its dot is where it was last seen.${
      sampledNote(log.sample.stride)
    }`,
    keys: keys.filter(({ color }) => marks.some((mark) => mark.color === color)),
    panels: [(room) => drawSky(marks, Math.min(room, marks.length > 45 ? 640 : marks.length > 15 ? 440 : 340))],
  };
}

/** Two fit beside each other on paper, and one on a phone. */
const PANEL_WIDTH = 330;
const ACROSS: Span = [44, PANEL_WIDTH - 12];

function panel(x: Axis, y: Axis, xLabel: string, yLabel: string, marks: string): Drawing {
  return { width: PANEL_WIDTH, height: y.pixels[0] + 36, markup: frame(x, y, xLabel, yLabel) + marks };
}

function lineThrough(points: readonly (readonly number[])[], x: Axis, y: Axis): string {
  return polyline(points.map(([across, up]) => [x.at(across), y.at(up)]));
}

function box(x: Axis, y: Axis, [left, right]: Span, [low, high]: Span): string {
  return `M${px(x.at(left))},${px(y.at(low))}H${px(x.at(right))}V${px(y.at(high))}H${px(x.at(left))}z`;
}

const REACH = 5;
const BIN = 0.25;

function histogram(tests: readonly number[]): Drawing {
  const densities = Array<number>(2 * REACH / BIN).fill(0), last = densities.length - 1;
  for (const w of tests) {
    densities[Math.max(0, Math.min(last, Math.floor((w + REACH) / BIN)))] += 1 / (BIN * tests.length);
  }
  const bell = Array.from({ length: 101 }, (_, i) => REACH * (i / 50 - 1))
    .map((w) => [w, Math.exp(-w * w / 2) / Math.sqrt(2 * Math.PI)]);
  const x = linearAxis([-REACH, REACH], ACROSS, 40),
    y = linearAxis([0, 1.05 * Math.max(0.4, ...densities)], [204, 24], 28);
  const bars = densities.map((density, i) => box(x, y, [i * BIN - REACH, (i + 0.9) * BIN - REACH], [0, density]));
  const marks = path(bars.join(""), `fill="${COLORS.primary}"`) + path(lineThrough(bell, x, y), DASHES);
  return panel(x, y, `w (beyond ±${REACH} in the end bars)`, "density", marks);
}

function byElevationPanel(bands: readonly { elevationDeg: number; rms: number }[]): Drawing {
  const points = bands.map(({ elevationDeg, rms }) => [elevationDeg, rms]), x = linearAxis([0, 90], ACROSS, 36);
  const y = linearAxis([0, Math.max(1.3, ...bands.map(({ rms }) => 1.1 * rms))], [204, 24], 28);
  const marks = path(lineThrough(points, x, y), stroked(COLORS.primary, 1.5)) +
    points.map(([across, up]) => circle(x.at(across), y.at(up), 3, `fill="${COLORS.primary}"`)).join("") +
    path(lineThrough([[0, 1], [90, 1]], x, y), DASHES);
  return panel(x, y, "elevation (°)", "root mean square of w", marks);
}

export function noiseFigure({ log }: LoggedRecording): Figure {
  const { tests, byElevation, verdict } = noiseFigures(log.skies);
  return {
    kind: "figure",
    title: "Does the noise model fit?",
    caption: verdict + sampledNote(log.sample.stride),
    keys: [
      { label: "used satellites", color: COLORS.primary },
      { label: "what the model expects", color: "currentColor", symbol: "dashed" },
    ],
    panels: [() => histogram(tests), () => byElevationPanel(byElevation)],
  };
}

function stanfordPanel(direction: string, { cells, compared, beyond }: ErrorsAndLevels): Drawing {
  const all = [...cells.values()], step = 10 ** (1 / CELLS_PER_DECADE), most = Math.max(2, ...all.map((c) => c.epochs));
  const span: Span = [SMALLEST_ERROR_M, step * Math.max(5, ...all.flatMap(({ errorM, levelM }) => [errorM, levelM]))];
  const x = logAxis(span, ACROSS), y = logAxis(span, [24 + ACROSS[1] - ACROSS[0], 24]);
  const [[left, right], [bottom, top]] = [x.pixels, y.pixels];
  // A single epoch beyond its level must not be faint, nor lie under the others.
  const boxes = all.sort((a, b) => +a.isBeyond - +b.isBeyond).map(({ errorM, levelM, isBeyond, epochs }) => {
    const opacity = isBeyond ? 1 : px(0.3 + 0.7 * Math.log(epochs) / Math.log(most));
    const style = `fill="${isBeyond ? WARNING_COLOR : COLORS.primary}" opacity="${opacity}"`;
    return path(box(x, y, [errorM, step * errorM], [levelM, step * levelM]), style);
  });
  const marks = boxes.join("") + path(`M${left},${bottom}L${right},${top}`, DASHES) +
    label(right - 6, bottom - 8, `beyond: ${beyond} of ${compared}`, "end");
  return panel(x, y, `${direction} error (m)`, `${direction} level (m)`, marks);
}

export function stanfordFigure({ log: { horizontal, vertical } }: LoggedRecording): Figure {
  return {
    kind: "figure",
    title: "Stanford diagram",
    caption: "Every epoch with an error and a level, counted in cells. A stronger blue means more epochs. Above the " +
      `diagonal the level bounds the error. Errors under ${SMALLEST_ERROR_M} m are at the left edge.`,
    keys: [
      { label: "within the level", color: COLORS.primary },
      ...horizontal.beyond + vertical.beyond > 0 ? [{ label: BEYOND, color: WARNING_COLOR }] : [],
      { label: "error = level", color: "currentColor", symbol: "dashed" },
    ],
    panels: [() => stanfordPanel("horizontal", horizontal), () => stanfordPanel("vertical", vertical)],
  };
}

// Figures 1 and 2: the sky and the flight.
import * as Plot from "@observablehq/plot";
import { bars } from "../../charts/bars.ts";
import type { ChartOptions, PanelOptions } from "../../charts/compose.ts";
import { HALO } from "../../charts/marks.ts";
import { skyplot } from "../../charts/skyplot.ts";
import { formatNumber } from "../../charts/text.ts";
import { COLORS } from "../../charts/theme.ts";
import { type Bounds, obliqueView, planView, type Track } from "../../charts/tracks.ts";
import { listed } from "../../check/words.ts";
import { norm, scale, subtract, type Vector3 } from "../../numeric/vector3.ts";
import type { SimulatedEpoch } from "../../sim/simulate.ts";
import type { Experiment } from "../experiment.ts";

/** At most about `most` of `items`, evenly spaced, with the last. */
function thinned<T>(items: readonly T[], most: number): T[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, i) => i % stride === 0 || i === items.length - 1);
}

export function skyFigureOptions({ run, epoch, satellites, timeS, scenario }: Experiment): ChartOptions {
  const skies = thinned(run().epochs, 20).map(({ sky }) => sky);
  const shown = run().at().sky.map((satellite, i) => ({
    ...satellite,
    label: satellite.label === satellites[i] ? satellite.label : `${satellites[i]} (${satellite.label})`,
    track: skies.flatMap((sky) => sky.filter(({ label }) => label === satellite.label)),
  }));
  const sigmas = satellites.map((label, i) => ({ label, value: Math.sqrt(epoch.R[i][i]) }));
  const places = shown.map(({ label, azimuthDeg, elevationDeg }) =>
    `${label} at azimuth ${formatNumber(azimuthDeg, 0)}°, elevation ${formatNumber(elevationDeg, 0)}°`
  );
  return {
    title: "Figure 1. The satellites in view",
    caption: `(a) The sky at ${timeS} s. Rings mark elevation, and a pale tail each satellite's path over the ` +
      `${scenario.durationS} s of the run. (b) The noise of each pseudorange. Our copy of the paper gives neither: ` +
      "the defaults are fitted to its tables, and are not the authors' own.",
    description: `A skyplot: ${listed(places)}.`,
    columns: 2,
    widths: [4, 3],
    panels: [
      skyplot(shown, { title: "Skyplot", size: 360 }),
      bars(sigmas, { title: "Pseudorange noise", quantity: "σ (m)", height: 340 }),
    ],
  };
}

/** The box around `truth`, grown to hold `stray` unless that would dwarf it. */
function boundsOf(truth: readonly Vector3[], stray: readonly Vector3[]): Bounds {
  const [east, north, up] = [0, 1, 2].map((axis) => {
    const [own, other] = [truth, stray].map((points) => points.map((point) => point[axis]));
    const [low, high] = [Math.min(...own), Math.max(...own)];
    const size = Math.max(high - low, 0.05);
    const reach = (axis === 2 ? 0.4 : 0.15) * size;
    return [
      Math.max(low - reach, Math.min(low, ...other)) - 0.05 * size,
      Math.min(high + reach, Math.max(high, ...other)) + 0.05 * size,
    ];
  });
  return [[east[0], north[0], up[0]], [east[1], north[1], up[1]]];
}

function threeTracks([truth, unaided, aided]: (readonly Vector3[])[]): Track[] {
  return [
    { label: "truth", points: truth, color: COLORS.neutral, width: 5 },
    { label: "unaided INS", points: unaided, color: COLORS.fault, width: 1.5 },
    { label: "GPS/INS", points: aided, color: COLORS.primary, width: 1.5 },
  ];
}

function errorPanel(epochs: readonly SimulatedEpoch[], axis: number): PanelOptions {
  const rows = epochs.map(({ timeS, errors, sigmas }) => ({ timeS, error: errors[axis], bound: 3 * sigmas[axis] }));
  const band = "#cfe3f0";
  return {
    title: `${["East", "North", "Up"][axis]} error of GPS/INS`,
    keys: [{ label: "the filter's own ±3σ", color: band }],
    height: 190,
    marginLeft: 36,
    marginRight: 8,
    x: { label: "time (s)", ticks: 4 },
    y: { label: "error (m)", ticks: 5 },
    marks: [
      Plot.areaY(thinned(rows, 330), { x: "timeS", y1: ({ bound }) => -bound, y2: "bound", fill: band }),
      Plot.ruleY([0], { stroke: COLORS.muted, strokeWidth: 0.6 }),
      Plot.line(rows, { x: "timeS", y: "error", stroke: COLORS.primary, strokeWidth: 0.9 }),
    ],
  };
}

function growthPanel(epochs: readonly SimulatedEpoch[], tracks: readonly Track[]): PanelOptions {
  const [truth, ...estimates] = tracks;
  const lines = estimates.map(({ points, color }) => {
    const rows = points.map((point, k) => [epochs[k].timeS, norm(subtract(point, truth.points[k]))]);
    return Plot.line(rows.filter(([, errorM]) => errorM > 0), { stroke: color, strokeWidth: 1.2 });
  });
  const decade = (value: number) => Number.isInteger(Math.round(1e6 * Math.log10(value)) / 1e6);
  const y = {
    type: "log",
    label: "3-D error (m)",
    tickSize: 3,
    tickFormat: (x: number) => decade(x) ? formatNumber(x) : "",
  } as const;
  return { title: "Distance from the truth", height: 230, x: { label: "time (s)", ticks: 5 }, y, marks: lines };
}

/** The unaided INS is this far off where the magnified panel looks: far enough to see, near enough to fit. */
const MAGNIFIED_AT_M = 15;

export function flightFigureOptions(experiment: Experiment): ChartOptions {
  const run = experiment.run();
  const paths = [run.epochs.map(({ truthM }) => truthM), run.unaidedTrackM(), run.epochs.map((e) => e.estimateM)];
  const offsets = paths[0].map((truth, k) => subtract(paths[1][k], truth));
  const parts = offsets.findIndex(([east, north]) => Math.hypot(east, north) > MAGNIFIED_AT_M);
  const focus = parts < 0 ? offsets.length - 1 : parts;
  const centre = paths[0][focus], reachM = Math.max(30, 2 * Math.hypot(offsets[focus][0], offsets[focus][1]));
  const near = paths.map((path) => path.slice(Math.max(0, focus - 15), focus + 16).map((p) => subtract(p, centre)));
  const inKm = paths.map((path) => thinned(path, 330).map((point) => scale(point, 1e-3)));
  const whole = { bounds: boundsOf(inKm[0], inKm[1]), unit: "km", height: 320 };
  const marker = [scale(centre, 1e-3)];
  const marks = [
    Plot.dot(marker, { symbol: "square", r: 6, stroke: COLORS.ink, strokeWidth: 1.2 }),
    Plot.text(marker, { text: ["(c)"], dx: 18, ...HALO, fill: COLORS.ink }),
  ];
  const epochs = thinned(run.epochs, 700);
  const [unaidedM, aidedM] = paths.slice(1).map((path) => norm(subtract(path.at(-1)!, paths[0].at(-1)!)));
  const outcome =
    `After ${experiment.scenario.durationS} s the unaided INS is ${formatNumber(unaidedM, 0)} m from the ` +
    `truth, and GPS/INS ${formatNumber(aidedM, 1)} m.`;
  return {
    title: "Figure 2. The flight, and how well it is known",
    caption: "In (a) and (b), GPS/INS lies on the truth, and the unaided track ends if it leaves the frame; (b) " +
      "stretches the height and shows the true track's shadow. In (c), dots are epochs and the origin is the true " +
      `position at ${run.epochs[focus].timeS} s. ${outcome}`,
    description: `Tracks from above, in perspective and magnified, and position errors over time. ${outcome}`,
    columns: [2, 2, 3],
    panels: [
      planView(threeTracks(inKm), { ...whole, title: "From above", marks }),
      obliqueView(threeTracks(inKm), { ...whole, title: "In three dimensions" }),
      planView(threeTracks(near), {
        title: "Magnified",
        bounds: [[-reachM, -reachM, 0], [reachM, reachM, 0]],
        unit: "m",
        height: 230,
        dots: true,
      }),
      growthPanel(epochs, threeTracks(paths.map((path) => thinned(path, 700)))),
      ...[0, 1, 2].map((axis) => errorPanel(epochs, axis)),
    ],
  };
}

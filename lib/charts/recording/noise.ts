import * as Plot from "@observablehq/plot";
import { noiseFigures } from "../../recording/statistics.ts";
import type { ChartOptions } from "../compose.ts";
import { thresholdMark } from "../marks.ts";
import { COLORS } from "../theme.ts";
import type { Digested } from "./series.ts";

const REACH = 5;
const BIN = 0.25;

export function noiseChart({ thinned }: Digested): ChartOptions {
  const { tests, byElevation, verdict } = noiseFigures(thinned.regular), count = 2 * REACH / BIN;
  const bins = Array.from(
    { length: count },
    (_, i) => ({ from: i * BIN - REACH, to: (i + 1) * BIN - REACH, density: 0 }),
  );
  for (const w of tests) {
    bins[Math.max(0, Math.min(count - 1, Math.floor((w + REACH) / BIN)))].density += 1 / (BIN * tests.length);
  }
  const bell = Array.from({ length: 101 }, (_, i) => REACH * (i / 50 - 1))
    .map((w) => [w, Math.exp(-w * w / 2) / Math.sqrt(2 * Math.PI)]);
  const highest = Math.max(1.3, ...byElevation.map(({ rms }) => 1.1 * rms));
  return {
    title: "Does the noise model fit?",
    caption: verdict,
    columns: 2,
    keys: [{ label: "used satellites", color: COLORS.primary }, {
      label: "the model",
      color: COLORS.ink,
      symbol: "line",
    }],
    panels: [{
      title: "Distribution of the w-tests",
      x: { label: "w", domain: [-REACH, REACH] },
      y: { label: "density", grid: true },
      marks: [
        Plot.rectY(bins, { x1: "from", x2: "to", y: "density", fill: COLORS.primary, insetRight: 0.5 }),
        Plot.line(bell, { stroke: COLORS.ink }),
      ],
    }, {
      title: "By elevation",
      x: { label: "elevation (°)", domain: [0, 90] },
      y: { label: "root mean square of w", domain: [0, highest], grid: true },
      marks: [
        Plot.line(byElevation, { x: "elevationDeg", y: "rms", stroke: COLORS.primary, marker: "circle" }),
        thresholdMark(1, { label: "expected" }),
      ],
    }],
  };
}

import * as Plot from "@observablehq/plot";
import type { PanelOptions } from "./compose.ts";
import type { SkyDirection } from "./skyplot.ts";
import { COLORS } from "./theme.ts";

/** Half the least distance between different values, or `alone` if there is only one. */
function halfStep(values: readonly number[], alone: number): number {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  return Math.min(alone, ...sorted.slice(1).map((value, i) => (value - sorted[i]) / 2));
}

/** A panel that colours a grid of azimuths and elevations by a value from 0 to `top`, with a dot for each satellite. */
export function skyMap(
  cells: readonly (SkyDirection & { value: number })[],
  options: { quantity: string; title?: string; top?: number; satellites?: readonly SkyDirection[] },
): PanelOptions {
  const { quantity, title, satellites = [], top = Math.max(...cells.map(({ value }) => value)) } = options;
  const x = ({ azimuthDeg }: SkyDirection) => (azimuthDeg % 360 + 360) % 360;
  const [across, up] = [halfStep(cells.map(x), 180), halfStep(cells.map((cell) => cell.elevationDeg), 45)];
  return {
    title,
    height: 210,
    x: { label: "azimuth (°)", domain: [0, 360], ticks: [0, 90, 180, 270, 360], clamp: true },
    y: { label: "elevation (°)", domain: [0, 90], ticks: [0, 30, 60, 90], clamp: true },
    color: { label: quantity, domain: [0, top], scheme: "viridis", clamp: true, legend: true },
    marks: [
      Plot.rect(cells, {
        x1: (cell) => x(cell) - across,
        x2: (cell) => x(cell) + across,
        y1: (cell) => cell.elevationDeg - up,
        y2: (cell) => cell.elevationDeg + up,
        fill: "value",
        shapeRendering: "crispEdges",
      }),
      Plot.dot(satellites, { x, y: "elevationDeg", fill: COLORS.paper, stroke: COLORS.ink }),
    ],
  };
}

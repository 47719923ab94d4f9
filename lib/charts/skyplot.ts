import * as Plot from "@observablehq/plot";
import type { Panel } from "./compose.ts";
import { PIXELS, type Point, pointsAlong, polar, spreadLabels } from "./labels.ts";
import { HALO } from "./marks.ts";
import { formatNumber } from "./text.ts";
import { COLORS, SMALL_FONT_SIZE } from "./theme.ts";

/** A direction in the sky: azimuth clockwise from north, elevation above the horizon. */
export interface SkyDirection {
  azimuthDeg: number;
  elevationDeg: number;
}

/** A satellite on a skyplot. */
export interface SkySatellite extends SkyDirection {
  label: string;
  color?: string;
  /** Where it has been. */
  track?: readonly SkyDirection[];
}

const RIM = 24;
const DOT_RADIUS = 6;
const COMPASS = ["N", "30°", "60°", "E", "120°", "150°", "S", "210°", "240°", "W", "300°", "330°"];

/**
 * A panel of the sky seen from above, with the zenith in the middle and elevation linear in the radius. The horizon's
 * circle is in a group of class `horizon`, and the satellites' circles, in order, in one of class `satellites`.
 */
export function skyplot(
  satellites: readonly SkySatellite[],
  { title, maskDeg, size = 380 }: { title?: string; maskDeg?: number; size?: number } = {},
): Panel {
  return (width) => {
    const height = Math.min(width, size);
    const centre: Point = [width / 2, height / 2];
    const horizon = height / 2 - RIM;
    const radius = (elevationDeg: number) => horizon * (1 - elevationDeg / 90);
    const bearing = (azimuthDeg: number) => (90 - azimuthDeg) * Math.PI / 180;
    const at = (sky: SkyDirection) => polar(centre, radius(sky.elevationDeg), bearing(sky.azimuthDeg));
    const ring = (elevationDeg: number, style: Plot.DotOptions) =>
      Plot.dot([centre], { r: radius(elevationDeg), strokeWidth: 1, ...style });
    const spokes = COMPASS.flatMap((_, i) => [centre, polar(centre, horizon, bearing(30 * i))]);
    const compass = COMPASS.map((name, i) => polar(centre, horizon + (name.length > 1 ? 15 : 12), bearing(30 * i)));
    const colors = satellites.map(({ color }) => color ?? COLORS.primary);
    const dots = satellites.map(at);
    // The rings are labelled between the two spokes where no satellite is near.
    const room = (points: Point[]) =>
      Math.min(45, ...points.flatMap(([x, y]) => dots.map(([u, v]) => Math.hypot(x - u, y - v))));
    const elevations = COMPASS.map((_, i) =>
      [30, 60].map((elevationDeg) => at({ azimuthDeg: 15 + 30 * i, elevationDeg }))
    )
      .reduce((best, points) => room(points) > room(best) ? points : best);
    const tracks = satellites.map(({ track = [] }) => track.map(at));
    const around = ([x, y]: Point) => [-5, 5].flatMap((dy) => pointsAlong([x - 6, y + dy], [x + 6, y + dy]));
    const obstacles = [...[...dots, ...compass, ...elevations].flatMap(around), ...tracks.flat()];
    const labels = satellites.map(({ label }, i) => {
      const tailAbove = tracks[i].some(([, y]) => y < dots[i][1] - 3);
      return { text: label, at: dots[i], towardsRad: (tailAbove ? -1 : 1) * Math.PI / 2 };
    });
    const small = { fontSize: SMALL_FONT_SIZE, fill: COLORS.muted };
    const marks = [
      ring(0, { fill: "#f6f8fa", stroke: COLORS.muted, className: "horizon" }),
      Plot.line(spokes, { stroke: COLORS.grid, strokeWidth: 1 }),
      [30, 60].map((elevationDeg) => ring(elevationDeg, { stroke: COLORS.neutral, strokeWidth: 0.6 })),
      maskDeg ? ring(maskDeg, { stroke: COLORS.muted, strokeDasharray: "5,3" }) : null,
      Plot.text(compass, { ...small, text: (_, i) => COMPASS[i], filter: (_, i) => i % 3 > 0 }),
      Plot.text(compass, { fontWeight: "bold", text: (_, i) => COMPASS[i], filter: (_, i) => i % 3 === 0 }),
      Plot.text(elevations, { ...small, ...HALO, stroke: "#f6f8fa", text: ["30°", "60°"] }),
      tracks.map((track, i) =>
        track.length > 1 ? Plot.line(track, { stroke: colors[i], strokeWidth: 6, opacity: 0.35 }) : null
      ),
      Plot.dot(dots, { r: DOT_RADIUS, fill: colors, className: "satellites" }),
      spreadLabels(labels, { size: [width, height], obstacles, clearance: DOT_RADIUS + 2 }),
    ];
    const keys = maskDeg
      ? [{ label: `elevation mask ${maskDeg}°`, color: COLORS.muted, symbol: "dashed" } as const]
      : [];
    const ariaDescription = "azimuth and elevation: " +
      satellites.map(({ label, azimuthDeg, elevationDeg }) =>
        `${label} ${formatNumber(azimuthDeg, 0)}° ${formatNumber(elevationDeg, 0)}°`
      ).join(", ");
    return { ...PIXELS, title, height, keys, marks, ariaDescription };
  };
}

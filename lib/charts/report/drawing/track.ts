// The track from above, in the projection of web maps, so that their tiles fit under it.
import { COLORS } from "../../theme.ts";
import type { Drawing } from "../content.ts";
import type { Coordinates, Rows } from "../data.ts";
import { scaleBar, type Span } from "./axes.ts";
import { followsGap, statusColor } from "./over_time.ts";
import { circle, label, path, polyline, px, stroked } from "./shapes.ts";

/** East and south on a Mercator map whose equator is 1 long. */
export type MapPoint = readonly [number, number];

export interface MapView {
  readonly centre: MapPoint;
  /** The equator's length in pixels. */
  readonly zoom: number;
  readonly width: number;
  readonly height: number;
}

export const EQUATOR_M = 40_075_017;

export function mapPoints(places: readonly (Coordinates | null)[], near: Coordinates): (MapPoint | null)[] {
  let lastDeg = near[0];
  return places.map((place) => {
    if (!place) return null;
    // A track that crosses the date line stays in one piece.
    lastDeg = place[0] + 360 * Math.round((lastDeg - place[0]) / 360);
    const latitudeRad = Math.max(-89.99999, Math.min(89.99999, place[1])) * Math.PI / 180;
    return [0.5 + lastDeg / 360, 0.5 - Math.asinh(Math.tan(latitudeRad)) / (2 * Math.PI)];
  });
}

export interface Track {
  readonly rows: Rows;
  readonly points: readonly (MapPoint | null)[];
  readonly truePoints: readonly (MapPoint | null)[];
}

export function trackOf(rows: Rows): Track {
  const start = rows.place.find(Boolean) ?? [0, 0, 0];
  return { rows, points: mapPoints(rows.place, start), truePoints: mapPoints(rows.truePlace, start) };
}

export function metresPerPixel({ centre, zoom }: Pick<MapView, "centre" | "zoom">): number {
  return EQUATOR_M / Math.cosh(2 * Math.PI * (0.5 - centre[1])) / zoom;
}

export function wholeTrack({ points, truePoints }: Track, width: number, height: number): MapView {
  const all = [...points, ...truePoints].filter((point) => point !== null);
  const [[west, east], [north, south]] = [0, 1].map((k) => {
    const values = all.length > 0 ? all.map((point) => point[k]) : [0.5];
    return [Math.min(...values), Math.max(...values)];
  });
  const centre: MapPoint = [(west + east) / 2, (north + south) / 2];
  const closest = metresPerPixel({ centre, zoom: 1 }) / 0.002;
  const zoom = Math.min((width - 40) / (east - west), (height - 70) / (south - north), closest);
  return { centre, zoom, width, height };
}

export function onScreen(point: MapPoint, { centre, zoom, width, height }: MapView): MapPoint {
  return [width / 2 + (point[0] - centre[0]) * zoom, height / 2 + (point[1] - centre[1]) * zoom];
}

/** Rows from `first` to before `end` get a dot in the colour of their status, the graver on top. */
export function drawTrack({ rows, points, truePoints }: Track, view: MapView, [first, end]: Span): Drawing {
  const { width, height } = view, dots = new Map<string, Set<string>>();
  const line = (of: Track["points"]): string =>
    polyline(of.flatMap((point, i) => [...followsGap(rows, i) ? [null] : [], point && onScreen(point, view)]));
  for (const { label } of rows.statusLanes) dots.set(label, new Set());
  for (let i = first; i < end; i++) {
    if (!points[i]) continue;
    const [x, y] = onScreen(points[i]!, view);
    if (x < 0 || x > width || y < 0 || y > height) continue;
    dots.get(rows.warning[i] ?? rows.status[i])!.add(`M${px(x)},${px(y)}h0`);
  }
  // A reference at rest would otherwise be a speck.
  const trueStart = truePoints.find(Boolean), green = stroked(COLORS.good, 2);
  const markup = (trueStart ? circle(...onScreen(trueStart, view), 5, green) : "") + path(line(truePoints), green) +
    path(line(points), stroked(COLORS.neutral, 1)) +
    Array.from(dots, ([name, own]) => path([...own].join(""), stroked(statusColor(name), name === "ok" ? 4 : 5.5)))
      .join("") +
    scaleBar(10, height - 10, metresPerPixel(view)) + label(width - 10, 18, "↑ north", "end");
  return { width, height, markup };
}

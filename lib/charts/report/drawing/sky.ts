// The sky from above: the zenith in the middle, north at the top.
import type { Drawing } from "../content.ts";
import { circle, escaped, FAINT, label, OUTLINE, path, polyline, stroked } from "./shapes.ts";

export interface SkyMark {
  readonly label: string;
  readonly color: string;
  /** Azimuth and elevation in degrees, or null while it is out of sight. Its dot is at the last. */
  readonly path: readonly (readonly number[] | null)[];
}

/** For each dot, the place around it that is farthest from the other dots and from the labels placed so far. */
export function labelPlaces(dots: readonly (readonly number[])[], taken: (readonly number[])[]): number[][] {
  const around = [[0, -11], [0, 11], [17, 0], [-17, 0], [14, -9], [-14, -9], [14, 9], [-14, 9]];
  return dots.map(([x, y], own) => {
    const overlap = (others: readonly (readonly number[])[], [u, v]: number[], wide: number, high: number): number =>
      others.reduce(
        (sum, [a, b]) => sum + Math.max(0, wide - Math.abs(a - u)) * Math.max(0, high - Math.abs(b - v)),
        0,
      );
    const others = dots.filter((_, i) => i !== own), places = around.map(([right, down]) => [x + right, y + down]);
    const costs = places.map((place) => overlap(taken, place, 22, 11) + overlap(others, place, 15, 9));
    const best = places[costs.indexOf(Math.min(...costs))];
    taken.push(best);
    return best;
  });
}

export function drawSky(marks: readonly SkyMark[], size: number): Drawing {
  const middle = size / 2, horizon = middle - 18;
  const at = ([azimuthDeg, elevationDeg]: readonly number[]): number[] => {
    const radius = horizon * (1 - elevationDeg / 90), angle = azimuthDeg * Math.PI / 180;
    return [middle + radius * Math.sin(angle), middle - radius * Math.cos(angle)];
  };
  const compass = ["N", "E", "S", "W"].map((text, i) => ({ text, place: at([90 * i, -900 / horizon]) }));
  const rings = [30, 60].map((elevationDeg) => ({ text: `${elevationDeg}°`, place: at([0, elevationDeg]) }));
  const dots = marks.map((mark) => at(mark.path.findLast(Boolean)!));
  const places = labelPlaces(dots, [...compass, ...rings].map(({ place }) => place));
  const markup = [
    circle(middle, middle, horizon, OUTLINE),
    ...[1, 2].map((thirds) => circle(middle, middle, horizon * thirds / 3, FAINT)),
    path(`M${middle},18v${2 * horizon}M18,${middle}h${2 * horizon}`, FAINT),
    ...compass.map(({ text, place: [x, y] }) => label(x, y + 4, text)),
    `<g opacity=".6">${rings.map(({ text, place: [x, y] }) => label(x, y + 3, text, "middle", 11)).join("")}</g>`,
    ...marks.filter((mark) => mark.path.length > 1).map((mark) =>
      path(polyline(mark.path.map((one) => one && at(one))), `${stroked(mark.color, 3)} opacity=".45"`)
    ),
    ...marks.map(({ color }, i) => circle(dots[i][0], dots[i][1], 4.5, `fill="${escaped(color)}"`)),
    ...marks.map((mark, i) => label(places[i][0], places[i][1] + 3.5, mark.label, "middle", 11)),
  ].join("");
  return { width: size, height: size, markup };
}

// The track for other programs: a line through the positions, and a point for each with its status and reason.
import type { Coordinates, PageData, Rows } from "./data.ts";
import { followsGap, statusColor } from "./drawing/over_time.ts";
import { escaped } from "./drawing/shapes.ts";

/** The line breaks where positions are missing, and at the date line, as RFC 7946 asks. */
export function trackPieces(rows: Rows): Coordinates[][] {
  const pieces: Coordinates[][] = [];
  rows.place.forEach((place, i) => {
    const last = rows.place[i - 1];
    if (!place) return;
    if (!last || followsGap(rows, i) || Math.abs(place[0] - last[0]) > 180) pieces.push([]);
    pieces.at(-1)!.push(place);
  });
  return pieces.filter(({ length }) => length > 1);
}

export function trackNote({ stride }: Rows): string {
  return `Heights are above the WGS-84 ellipsoid.${
    stride > 1 ? ` Each point is the gravest of ${stride} epochs.` : ""
  }`;
}

export function trackGeoJson({ title, rows }: PageData): string {
  const feature = (type: string, coordinates: unknown, properties: unknown) => {
    return { type: "Feature", geometry: { type, coordinates }, properties };
  };
  const points = rows.place.flatMap((place, i) => {
    const properties = {
      time_s: rows.timeS[i],
      status: rows.status[i],
      warning: rows.warning[i],
      reason: rows.reason[i],
    };
    return place ? [feature("Point", place, properties)] : [];
  });
  const line = feature("MultiLineString", trackPieces(rows), { name: title, description: trackNote(rows) });
  return JSON.stringify({ type: "FeatureCollection", features: [line, ...points] });
}

/** KML's heights are above the sea and ours are not, so everything keeps KML's default of lying on the ground. */
export function trackKml({ title, rows }: PageData): string {
  const names = rows.statusLanes.map(({ label }) => label);
  const styles = names.map((name, i) => {
    const [red, green, blue] = statusColor(name).replace("currentColor", "#000000").match(/\w\w/g)!;
    return `<Style id="s${i}"><IconStyle><color>ff${blue}${green}${red}</color><scale>0.5</scale></IconStyle>` +
      "<LabelStyle><scale>0</scale></LabelStyle></Style>";
  });
  // Viewers read a description as HTML, after they have read it as XML.
  const description = (text: string): string => `<description>${escaped(escaped(text))}</description>`;
  const lines = trackPieces(rows).map((piece) =>
    `<LineString><tessellate>1</tessellate><coordinates>${piece.join(" ")}</coordinates></LineString>`
  );
  const points = rows.place.flatMap((place, i) => {
    const name = rows.warning[i] ?? rows.status[i];
    return !place ? [] : `<Placemark><name>${rows.timeS[i]}: ${escaped(name)}</name>${description(rows.reason[i])}` +
      `<styleUrl>#s${names.indexOf(name)}</styleUrl><Point><coordinates>${place}</coordinates></Point></Placemark>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${escaped(title)}</name>`,
    description(trackNote(rows)),
    ...styles,
    `<Placemark><name>Track</name><MultiGeometry>${lines.join("")}</MultiGeometry></Placemark>`,
    ...points,
    "</Document></kml>\n",
  ].join("\n");
}

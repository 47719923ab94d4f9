// Each part of a report as HTML, drawn whole, so that the page needs no script to be read or printed.
import { escapeMarkup } from "../text.ts";
import { COLORS } from "../theme.ts";
import type { Drawing, Figure, Key, ReportPart } from "./content.ts";
import type { LivePart, Rows } from "./data.ts";
import { drawOverTime, linesOf, statusColor, wholeSpan } from "./drawing/over_time.ts";
import { legend, svgOf } from "./drawing/shapes.ts";
import { drawTrack, trackOf, wholeTrack } from "./drawing/track.ts";

const WIDTH = 760;
const TILE_ADDRESS = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

export function isLive(part: ReportPart): part is LivePart {
  return ["lines", "lanes", "statuses", "track"].includes(part.kind);
}

export function hasContent(part: ReportPart, rows: Rows): boolean {
  if (part.kind === "lines") return linesOf(part, rows).length > 0;
  if (part.kind === "lanes") return rows.lanes.length > 0;
  if (part.kind === "track") return rows.place.some(Boolean);
  return part.kind !== "list" || part.items.length > 0;
}

export function valueKeys(parts: readonly ReportPart[]): Set<string> {
  return new Set(parts.flatMap((part) => part.kind === "lines" ? part.lines.map(({ key }) => key) : []));
}

export function mergingNote({ epochs, stride }: Rows): string {
  if (stride === 1) return "";
  return `The charts merge every ${stride} of the ${epochs} epochs into one point. A line runs through their least and ` +
    "their largest value, and every status among them is drawn, so no alarm is hidden.";
}

/** The keys to what is drawn, and to nothing else. */
export function keysOf(part: LivePart, rows: Rows): Key[] {
  if (part.kind === "statuses") return [];
  if (part.kind === "lanes") {
    return part.states.filter((_, i) => rows.lanes.some(({ states }) => states.includes(`${i}`)));
  }
  if (part.kind === "lines") {
    if (part.lines.length === 1 && !part.thresholds && part.lines[0].label === part.title.toLowerCase()) return [];
    const dashed = [...new Set(part.thresholds?.map(({ label }) => label))].join(", ");
    return [
      ...linesOf(part, rows),
      ...dashed ? [{ label: dashed, color: "currentColor", symbol: "dashed" } as const] : [],
    ];
  }
  const drawn = new Set(rows.place.map((place, i) => place && (rows.warning[i] ?? rows.status[i])));
  const dots = rows.statusLanes.filter(({ label }) => drawn.has(label))
    .map(({ label }): Key => ({ label, color: statusColor(label), symbol: "dot" }));
  return rows.truePlace.some(Boolean) ? [...dots, { label: "reference", color: COLORS.good, symbol: "line" }] : dots;
}

export function drawWhole(part: LivePart, rows: Rows, timeLabel: string, width: number): Drawing {
  if (part.kind !== "track") return drawOverTime(part, { rows, timeLabel, spanS: wholeSpan(rows), width });
  const track = trackOf(rows);
  return drawTrack(track, wholeTrack(track, width, Math.min(width, 420)), [0, rows.timeS.length]);
}

export function button(action: string, text: string, name?: string): string {
  return `<button data-do="${action}"${name ? ` aria-label="${name}" title="${name}"` : ""}>${text}</button>`;
}

const TRACK_CONTROLS = `<div class="controls">
${button("map-in", "+", "Zoom the track in")}${button("map-out", "−", "Zoom the track out")}
${button("map-whole", "Whole track")}${button("save-geojson", "Save GeoJSON")}${button("save-kml", "Save KML")}
<label><input type="checkbox" autocomplete="off"> Load a map (tells its server where the track is)</label></div>
<p class="caption on-screen">Drag to pan and scroll to zoom, or use Shift with the arrow keys, and + and −.</p>
<p class="caption tile-source"><label>Address of the tiles <input type="url" value="${TILE_ADDRESS}"></label>
<span class="tile-failure" role="alert" hidden>Some tiles did not load. Check the connection, or give another server's
address.</span> The default map is © <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors.</p>`;

function figure({ title, caption }: LivePart | Figure, keys: readonly Key[], body: string): string {
  return `<figure><h3>${escapeMarkup(title)}</h3>${legend(keys)}${body}` +
    `${caption ? `<figcaption class="caption">${escapeMarkup(caption)}</figcaption>` : ""}</figure>`;
}

export function listHtml(items: readonly string[], className: string): string {
  if (items.length === 0) return "";
  return `<ul class="${className}">${items.map((item) => `<li>${escapeMarkup(item)}</li>`).join("")}</ul>`;
}

/** Only the rows scroll: the table's title and caption stay in sight. */
function tableHtml({ table, timesS }: Extract<ReportPart, { kind: "table" }>): string {
  let row = 0;
  const html = !timesS ? table.html : table.html.replace(
    /(<tr><td[^>]*>)(.*?)(?=<\/td>)/gs,
    (_, opening, text) => `${opening}<button data-time="${timesS[row++]}">${text}</button>`,
  );
  return html.replace(/^<p><strong>(.*?)<\/strong><\/p>/s, "<h3>$1</h3>")
    .replace(
      /<table>.*<\/table>/s,
      (rows) => rows.includes("<td") ? `<div class="table" tabindex="0">${rows}</div>` : "",
    );
}

export function partHtml(part: ReportPart, rows: Rows, timeLabel: string): string {
  if (part.kind === "text") return `<p>${escapeMarkup(part.text)}</p>`;
  if (part.kind === "list") return listHtml(part.items, "caption");
  if (part.kind === "table") return tableHtml(part);
  if (part.kind === "figure") {
    const panels = part.panels.map((panel) => svgOf(panel(WIDTH), part.title)).join("");
    return figure(part, part.keys ?? [], `<div class="panels">${panels}</div>`);
  }
  const live = `<div class="live ${part.kind}">${svgOf(drawWhole(part, rows, timeLabel, WIDTH), part.title)}</div>`;
  return figure(part, keysOf(part, rows), part.kind === "track" ? live + TRACK_CONTROLS : live);
}

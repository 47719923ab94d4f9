// A report as one HTML file that needs nothing else.
import { escapeMarkup } from "../text.ts";
import type { ReportContent } from "./content.ts";
import type { PageData } from "./data.ts";
import { type EpochLog, MOST_COLUMNS } from "./epoch_log.ts";
import { embeddedJson, packDetails, packRows } from "./packing.ts";
import { button, hasContent, isLive, listHtml, mergingNote, partHtml, valueKeys } from "./parts.ts";
import { pageScript } from "./script.ts";
import { STYLE } from "./style.ts";

/** For the epochs and the drawings. The script and the sentences add about 0.1 MB. */
const PAGE_BYTES = 8.5e6;

/** The browser itself refuses every request, except for the pictures of a map. */
function policy(hasTrack: boolean): string {
  return `default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:${
    hasTrack ? " https: http:" : ""
  }`;
}

const TIME_CONTROLS = `<div class="controls" role="toolbar" aria-label="Time">Time
${button("in", "+", "Zoom in")}${button("out", "−", "Zoom out")}${button("earlier", "←", "Earlier")}
${button("later", "→", "Later")}${button("whole", "All")}</div>
<p class="caption on-screen">Drag across a chart to zoom all of them, and click to pick an epoch.</p>`;

const PICKED_EPOCH =
  `<aside aria-label="The picked epoch"><div class="controls" role="toolbar" aria-label="Epochs">Epoch
${button("previous", "←", "Previous epoch")}${button("next", "→", "Next epoch")} Trouble
${button("previous-trouble", "←", "Previous trouble")}${button("next-trouble", "→", "Next trouble")}
${button("close", "Close")}</div>
<p class="hint caption">Pick an epoch to see why it was decided so. On a keyboard, ← and → step through the epochs, P and
N go to the previous and the next trouble, + and − zoom, and 0 shows everything.</p>
<div id="epoch"></div><p id="spoken" role="status"></p></aside>`;

function thinningNote(log: EpochLog, { rows, detailed }: PageData): string {
  const sentences = [
    mergingNote(rows),
    log.detailStride > 1 && detailed.length > 0 &&
    `One epoch in ${log.detailStride}, the gravest, keeps the details that picking it shows.`,
    log.overflowed && `Only the first ${MOST_COLUMNS} lines and rows of measurements are drawn.`,
  ].filter(Boolean);
  return sentences.length > 0
    ? `<p class="caption" id="thinning">${sentences.join(" ")} epochs.csv has every epoch.</p>`
    : "";
}

/** The text of report.html. It may thin `log` further, to keep the file under 10 MB. */
export function reportHtml(log: EpochLog, content: ReportContent): string {
  const { title, timeLabel, opening, warnings = [] } = content,
    allParts = content.sections.flatMap(({ parts }) => parts);
  const { rows, json } = packRows(log, valueKeys(allParts));
  const sections = content.sections.map(({ title, parts }) => ({
    heading: escapeMarkup(title),
    id: title.toLowerCase().replace(/\W+/g, "-").replace(/^/, "on-"),
    parts: parts.filter((part) => hasContent(part, rows)),
  })).filter(({ parts }) => parts.length > 0);
  const parts = sections.flatMap(({ parts }) => parts.filter(isLive));
  const states = allParts.find((part) => part.kind === "lanes")?.states ?? [];
  const body = sections.map(({ heading, id, parts }) =>
    `<h2 id="${id}">${heading}</h2>\n${parts.map((part) => partHtml(part, rows, timeLabel)).join("\n")}`
  ).join("\n");
  const { detailed, lines } = packDetails(log, PAGE_BYTES - json.length - body.length);
  const rest = { title, timeLabel, fileStem: content.fileStem, parts, states, detailed };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy(parts.some(({ kind }) => kind === "track"))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${escapeMarkup(title)}</h1>
<p class="caption">Made by navfault, which is research software, not certified for safety of life.</p>
${opening.map((paragraph) => `<p>${escapeMarkup(paragraph)}</p>`).join("\n")}
${listHtml(warnings, "warnings")}
${thinningNote(log, { ...rest, rows })}
<nav>${sections.map(({ heading, id }) => `<a href="#${id}">${heading}</a>`).join(" ")}</nav>
${parts.length > 0 ? TIME_CONTROLS : ""}
${body}
</main>
${PICKED_EPOCH}
<script type="application/json" id="data">{"rows":${json},${embeddedJson(rest).slice(1)}</script>
<script type="text/plain" id="details">${lines.join("\n")}</script>
<script type="module">${pageScript()}</script>
</body>
</html>
`;
}

import { formatGpsTime } from "../../io/calendar.ts";
import { counted } from "../../recording/reasons.ts";
import { describeExclusions, type RecordingSummary } from "../../recording/summary.ts";
import { chart } from "../chart.ts";
import type { ChartOptions } from "../compose.ts";
import type { Table } from "../table.ts";
import { escapeMarkup, formatNumber, listed } from "../text.ts";
import { COLORS, FONT_FAMILY } from "../theme.ts";
import { noiseChart } from "./noise.ts";
import { exclusionsChart, reliabilityChart, testsChart } from "./over_time.ts";
import { skyChart, trackChart } from "./places.ts";
import type { Digested } from "./series.ts";
import { episodeTable, pairTable, satelliteTable, statusTable } from "./tables.ts";

const STYLE = `
body { max-width: 760px; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 ${FONT_FAMILY}; color: ${COLORS.ink};
  background: ${COLORS.paper}; overflow-wrap: break-word }
h1 { font-size: 1.6rem; margin-bottom: 0 }
h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid ${COLORS.grid} }
figure { margin: 1rem 0; break-inside: avoid }
table { border-collapse: collapse; width: 100%; font-size: 13.5px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 8px; border-bottom: 1px solid ${COLORS.grid}; vertical-align: top }
th { background: #f6f8fa }
small, .quiet { color: ${COLORS.muted} }
nav { margin-top: 1rem }
nav a { margin-right: 0.9em; color: ${COLORS.primary}; white-space: nowrap }
.table { overflow: auto; max-height: 60rem }
.warnings { border-left: 4px solid ${COLORS.warning}; background: #fff8e8; padding: 0.5rem 1rem 0.5rem 2rem }
@media print { nav { display: none } .table { max-height: none } }`;

function list(items: readonly string[], className: string): string {
  if (items.length === 0) return "";
  return `<ul class="${className}">${items.map((item) => `<li>${escapeMarkup(item)}</li>`).join("")}</ul>`;
}

function introduction(summary: RecordingSummary): string {
  const { start, durationS, epochs, receiver, filters, injected } = summary;
  const solvers = Object.entries(filters)
    .map(([filter, count]) => `${count} by ${filter === "snapshot" ? "snapshot RAIM" : `the ${filter} filter`}`);
  return [
    `${counted(epochs, "epoch")} over ${formatNumber(durationS)} s from ${formatGpsTime(start)} GPS time` +
    `${receiver ? `, recorded by a ${receiver}` : ""}.`,
    `Solved: ${listed(solvers)}.`,
    `Excluded: ${listed(describeExclusions(summary))}.`,
    ...injected.length > 0 ? [`Faults injected on purpose: ${listed(injected)}.`] : [],
  ].join(" ");
}

function figure(options: ChartOptions): string {
  return `<figure>${chart(options).svg}</figure>`;
}

function framed({ html }: Table): string {
  return `<div class="table" tabindex="0">${html}</div>`;
}

/** Each is a heading and its parts. Without a position there is nothing to draw, and the reasons are what matters. */
function sectionsOf(sample: Digested): [string, ...string[]][] {
  const { notes, statuses, epochs } = sample.summary;
  if (statuses["no-solution"] === epochs) {
    return [["Reasons", framed(episodeTable(sample))], ["Input", list(notes, "quiet")]];
  }
  return [
    ["Track", figure(trackChart(sample))],
    ["Skyplot", figure(skyChart(sample))],
    ["Tests", figure(testsChart(sample))],
    ["Exclusions", figure(exclusionsChart(sample)), framed(episodeTable(sample))],
    ["Reliability", figure(reliabilityChart(sample)), framed(satelliteTable(sample))],
    ["Separability", framed(pairTable(sample))],
    ["Noise", figure(noiseChart(sample))],
    ["Input", list(notes, "quiet")],
  ];
}

/** One self-contained page: no script, and nothing to fetch. */
export function reportPage(sample: Digested): string {
  const { summary } = sample, sections = sectionsOf(sample);
  const title = escapeMarkup(`Faults in ${summary.markerName ?? summary.name.split(/[\\/]/).at(-1)}`);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<p class="quiet">Made by navfault, which is research software, not certified for safety of life.</p>
<p>${escapeMarkup(introduction(summary))}</p>
${list(summary.warnings, "warnings")}
${framed(statusTable(sample))}
<nav>${sections.map(([name]) => `<a href="#${name.toLowerCase()}">${name}</a>`).join(" ")}</nav>
${sections.map(([name, ...parts]) => `<h2 id="${name.toLowerCase()}">${name}</h2>\n${parts.join("\n")}`).join("\n")}
</body>
</html>
`;
}

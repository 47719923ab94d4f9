// The panel that tells of one epoch, as HTML.
import { formatNumber } from "../../text.ts";
import type { EpochDetails } from "../content.ts";
import type { PageData } from "../data.ts";
import { drawHypotheses, hypothesisKeys } from "./hypotheses.ts";
import { linesOf, statusColor } from "./over_time.ts";
import { escaped, legend, svgOf } from "./shapes.ts";
import { drawSky } from "./sky.ts";

export function timeText(timeS: number): string {
  return String(+timeS.toFixed(6));
}

/** "At 30 s" if the time axis has a unit, and else such as "At epoch 30". */
export function epochName({ timeLabel, rows }: PageData, row: number): string {
  const unit = /\((.+)\)$/.exec(timeLabel)?.[1], time = timeText(rows.timeS[row]);
  return unit ? `At ${time} ${unit}` : `At ${timeLabel} ${time}`;
}

export function factList(facts: readonly (readonly [string, string])[]): string {
  return `<dl>${facts.map(([name, value]) => `<dt>${escaped(name)}</dt><dd>${escaped(value)}</dd>`).join("")}</dl>`;
}

/** What the time charts show in a row: a value, or its range if the row stands for several epochs. */
export function plottedFacts({ parts, rows }: PageData, row: number): [string, string][] {
  return parts.flatMap((part): [string, string][] => {
    if (part.kind !== "lines") return [];
    const values = linesOf(part, rows).flatMap(({ label, low, high = low }) => {
      if (low[row] === null) return [];
      return `${label}:\u00a0${[...new Set([formatNumber(low[row]), formatNumber(high[row]!)])].join(" to ")}`;
    });
    return values.length > 0 ? [[`${part.title}, ${part.yLabel}`, values.join("; ")]] : [];
  });
}

export function testTable({ columns, rows }: NonNullable<EpochDetails["tests"]>): string {
  const isNumeric = columns.map((_, j) => !rows.every((row) => typeof row[j] === "string"));
  const line = (tag: string, cells: readonly (string | number | null)[]): string => {
    const texts = cells.map((cell) => typeof cell === "string" ? escaped(cell) : formatNumber(cell ?? NaN));
    return `<tr>${texts.map((text, j) => `<${tag}${isNumeric[j] ? ' class="n"' : ""}>${text}</${tag}>`).join("")}</tr>`;
  };
  const body = rows.map((row) => line("td", row)).join("");
  return `<div class="table"><table><thead>${line("th", columns)}</thead><tbody>${body}</tbody></table></div>`;
}

export function detailsHtml({ facts, hypotheses, sky, tests, model }: EpochDetails, { states }: PageData): string {
  const parts = facts ? [factList(facts)] : [];
  if (model) parts.push('<p><button data-do="save-model">Save as a model file</button></p>');
  if (hypotheses) {
    parts.push(
      "<h3>Hypotheses</h3>",
      legend(hypothesisKeys(hypotheses)),
      svgOf(drawHypotheses(hypotheses, 280), "The hypotheses around the reported position"),
      `<p class="caption">${escaped(hypotheses.caption)}</p>`,
    );
  }
  if (sky?.length) {
    const marks = sky.map(([label, azimuthDeg, elevationDeg, state]) => {
      return { label, color: states[state].color, path: [[azimuthDeg, elevationDeg]] };
    });
    const keys = states.filter((_, state) => sky.some((satellite) => satellite[3] === state));
    parts.push("<h3>Sky</h3>", legend(keys), svgOf(drawSky(marks, 340), "The satellites at this epoch"));
  }
  if (tests?.rows.length) parts.push("<h3>Tests</h3>", testTable(tests));
  return parts.join("");
}

/** The row with details that is nearest to `row`. */
export function nearestDetailed({ detailed }: PageData, row: number): number {
  return detailed.reduce((best, other) => Math.abs(other - row) < Math.abs(best - row) ? other : best);
}

export function pickedEpochHtml(data: PageData, row: number, details: EpochDetails | undefined): string {
  const { timeS, fromS, toS, status, warning, reason, stride } = data.rows;
  const keys = [status[row], ...warning[row] ? [warning[row]] : []].map((label) => {
    return { label, color: statusColor(label) };
  });
  const parts = [
    `<h2>${escaped(epochName(data, row))}</h2>`,
    legend(keys),
    `<p class="reason">${escaped(reason[row])}</p>`,
  ];
  if (stride > 1) {
    const span = `${timeText(fromS[row])} to ${timeText(toS[row])}`;
    parts.push(`<p class="caption">This is the gravest of the epochs from ${span}.</p>`);
  }
  if (details) return parts.join("") + detailsHtml(details, data);
  if (data.detailed.length > 0) {
    const other = nearestDetailed(data, row);
    parts.push(
      "<p>To keep this file small, the details of this epoch were left out. " +
        `<button data-time="${timeS[other]}">Go to the nearest that has them, at ${
          timeText(timeS[other])
        }</button></p>`,
    );
  }
  return parts.join("") + factList(plottedFacts(data, row));
}

// The report of `navfault process`. Nothing here loads Plot, which takes longer to load than a city drive to solve.
import type { ReportContent, ReportPart } from "../report/content.ts";
import { reportHtml } from "../report/page.ts";
import type { Table } from "../table.ts";
import { noiseFigure, skyFigure, stanfordFigure } from "./figures.ts";
import { openingOf } from "./opening.ts";
import type { LoggedRecording } from "./recording_log.ts";
import { episodeTable, pairTable, percentileTable, satelliteTable, statusTable } from "./tables.ts";
import {
  ERROR_SHARES,
  errorCharts,
  HEIGHT,
  LEVELS,
  mdbChart,
  satelliteChart,
  STATUSES,
  testCharts,
  TIME_LABEL,
  trackChart,
} from "./time_charts.ts";

export { RecordingLog } from "./recording_log.ts";

function baseName(path: string): string {
  return path.replace(/^.*[\\/]/s, "");
}

/**
 * A message about files starts with their paths, as in "/home/me/a.nav, b.nav: …". A report is passed on to others, so it
 * keeps only the files' names.
 */
export function withoutFolders(message: string): string {
  const end = message.indexOf(": "), names = message.slice(0, Math.max(0, end));
  if (!/(^|, )([A-Za-z]+:|[~.]*)[\\/]/.test(names)) return message;
  return names.split(/(?<=\.\w+), |, (?=[\\/]|[A-Za-z]+:)/).map(baseName).join(", ") + message.slice(end);
}

function sectionsOf(recording: LoggedRecording): ReportContent["sections"] {
  const { summary: { notes, statuses, epochs }, log } = recording;
  const tabled = (table: Table): ReportPart => ({ kind: "table", table });
  const episodes = { ...tabled(episodeTable(recording)), timesS: log.episodes.first.map(({ fromS }) => fromS) };
  const input = { title: "Input", parts: [{ kind: "list", items: notes.map(withoutFolders) } as const] };
  // Without a position there is nothing to draw, and the reasons are what matters.
  if (statuses["no-solution"] === epochs) return [{ title: "Reasons", parts: [episodes] }, input];
  const { errorsM, levelsM, compared } = log.horizontal, percentiles = tabled(percentileTable(recording));
  const levels = errorsM.count > 0
    ? {
      title: "Errors",
      parts: [...errorCharts(recording), ERROR_SHARES, ...compared > 0 ? [stanfordFigure(recording)] : [], percentiles],
    }
    : { title: "Levels", parts: levelsM.count > 0 ? [LEVELS, percentiles] : [] };
  return [
    { title: "Overview", parts: [STATUSES, tabled(statusTable(recording))] },
    { title: "Track", parts: [trackChart(recording), HEIGHT] },
    levels,
    { title: "Tests", parts: testCharts(recording) },
    { title: "Exclusions", parts: [satelliteChart(recording), skyFigure(recording), episodes] },
    { title: "Reliability", parts: [mdbChart(recording), tabled(satelliteTable(recording))] },
    { title: "Separability", parts: [tabled(pairTable(recording))] },
    { title: "Noise", parts: [noiseFigure(recording)] },
    input,
  ];
}

export function reportPage(recording: LoggedRecording): string {
  const { name, markerName, warnings } = recording.summary;
  return reportHtml(recording.log.epochs, {
    title: `Faults in ${markerName || baseName(name)}`,
    opening: openingOf(recording),
    warnings: warnings.map(withoutFolders),
    timeLabel: TIME_LABEL,
    fileStem: baseName(name).replace(/(?<=.)\..*/s, ""),
    sections: sectionsOf(recording),
  });
}

// The parts of a recording's report, one at a time, for a notebook.
import { InputError } from "../../check/errors.ts";
import { suggest } from "../../check/suggest.ts";
import type { ProcessedRecording } from "../../recording/process.ts";
import type { Chart } from "../compose.ts";
import type { Figure } from "../report/content.ts";
import type { LivePart } from "../report/data.ts";
import { chartOfParts } from "../report/notebook_chart.ts";
import type { Table } from "../table.ts";
import { noiseFigure, skyFigure, stanfordFigure } from "./figures.ts";
import { type LoggedRecording, RecordingLog } from "./recording_log.ts";
import { reportPage } from "./report.ts";
import { episodeTable, pairTable, percentileTable, satelliteTable, statusTable } from "./tables.ts";
import {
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

const EPISODES_IN_A_CELL = 25;

function logged({ summary, epochs }: ProcessedRecording): LoggedRecording {
  const log = new RecordingLog();
  for (const epoch of epochs) log.add(epoch);
  return { summary, log };
}

function pick<View>(views: Readonly<Record<string, View>>, name: string): View {
  if (Object.hasOwn(views, name)) return views[name];
  throw new InputError(`a recording has no view "${name}"; ${suggest(String(name), Object.keys(views))}`);
}

function referenced(recording: LoggedRecording): LoggedRecording {
  if (recording.log.horizontal.errorsM.count > 0) return recording;
  throw new InputError("no epoch has a true error; give the recording a reference that covers it, as files.reference");
}

const CHARTS: Readonly<Record<string, [string, (recording: LoggedRecording) => (LivePart | Figure)[]]>> = {
  track: ["The track", (recording) => [trackChart(recording), HEIGHT]],
  sky: ["The sky", (recording) => [skyFigure(recording)]],
  tests: ["The tests over time", (recording) => [...testCharts(recording), STATUSES]],
  exclusions: ["Who was excluded or down-weighted, and when", (recording) => [satelliteChart(recording), STATUSES]],
  reliability: ["What could have gone unseen", (recording) => [mdbChart(recording), LEVELS]],
  noise: ["Does the noise model fit?", (recording) => [noiseFigure(recording)]],
  errors: ["The true error against the levels", (recording) => errorCharts(referenced(recording))],
  stanford: ["Stanford diagram", (recording) => [stanfordFigure(referenced(recording))]],
};

/**
 * One chart of a recording's report. Long recordings are thinned without hiding a fault. `errors` and `stanford` need a
 * reference.
 */
export function recordingChart(
  recording: ProcessedRecording,
  view: "track" | "sky" | "tests" | "exclusions" | "reliability" | "noise" | "errors" | "stanford",
): Chart {
  const [title, partsOf] = pick(CHARTS, view), whole = logged(recording);
  return chartOfParts(whole.log.epochs, { title, timeLabel: TIME_LABEL, parts: partsOf(whole) });
}

/** One table of a recording's report. `percentiles` are of the levels, and with a reference of the errors too. */
export function recordingTable(
  recording: ProcessedRecording,
  view: "statuses" | "exclusions" | "satellites" | "pairs" | "percentiles",
): Table {
  const tables = {
    statuses: statusTable,
    exclusions: (whole: LoggedRecording): Table => episodeTable(whole, EPISODES_IN_A_CELL),
    satellites: satelliteTable,
    pairs: pairTable,
    percentiles: percentileTable,
  };
  return pick(tables, view)(logged(recording));
}

/** The text of report.html, as `navfault process` writes it. */
export function recordingReport(recording: ProcessedRecording): string {
  return reportPage(logged(recording));
}

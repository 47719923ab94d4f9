// The parts of a recording's report, one at a time.
import { InputError } from "../../check/errors.ts";
import { suggest } from "../../check/suggest.ts";
import { ThinnedEpochs } from "../../recording/thinned_epochs.ts";
import type { ProcessedRecording } from "../../recording/process.ts";
import { chart } from "../chart.ts";
import type { Chart } from "../compose.ts";
import type { Table } from "../table.ts";
import { noiseChart } from "./noise.ts";
import { exclusionsChart, reliabilityChart, testsChart } from "./over_time.ts";
import { skyChart, trackChart } from "./places.ts";
import { reportPage } from "./report.ts";
import type { Digested } from "./series.ts";
import { episodeTable, pairTable, satelliteTable, statusTable } from "./tables.ts";

const EPISODES_IN_A_CELL = 25;

function sample({ summary, epochs }: ProcessedRecording): Digested {
  return { summary, thinned: ThinnedEpochs.of(epochs) };
}

function pick<View>(views: Readonly<Record<string, View>>, name: string): View {
  if (Object.hasOwn(views, name)) return views[name];
  throw new InputError(`a recording has no view "${name}"; ${suggest(String(name), Object.keys(views))}`);
}

/** One chart of a recording's report. Long recordings are thinned without hiding a fault. */
export function recordingChart(
  recording: ProcessedRecording,
  view: "track" | "sky" | "tests" | "exclusions" | "reliability" | "noise",
): Chart {
  const views = {
    track: trackChart,
    sky: skyChart,
    tests: testsChart,
    exclusions: exclusionsChart,
    reliability: reliabilityChart,
    noise: noiseChart,
  };
  return chart(pick(views, view)(sample(recording)));
}

/** One table of a recording's report. */
export function recordingTable(
  recording: ProcessedRecording,
  view: "statuses" | "exclusions" | "satellites" | "pairs",
): Table {
  const exclusions = (of: Digested): Table => episodeTable(of, EPISODES_IN_A_CELL);
  return pick({ statuses: statusTable, exclusions, satellites: satelliteTable, pairs: pairTable }, view)(
    sample(recording),
  );
}

/** The text of report.html, as `navfault process` writes it. */
export function recordingReport(recording: ProcessedRecording): string {
  return reportPage(sample(recording));
}

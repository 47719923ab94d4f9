// The charts of a recording over time, with their captions. Their keys are those of `reportEpoch`.
import { counted } from "../../check/words.ts";
import type { LaneChart, TimeChart } from "../report/content.ts";
import type { LivePart } from "../report/data.ts";
import { formatNumber } from "../text.ts";
import { COLORS, PALETTE } from "../theme.ts";
import type { LoggedRecording } from "./recording_log.ts";
import { isState, SATELLITE_STATES } from "./report_epoch.ts";

export const TIME_LABEL = "time since the first epoch (s)";

export const STATUSES: LivePart = { kind: "statuses", title: "Status" };

export function trackChart({ log }: LoggedRecording): LivePart {
  const start = log.sample.items.find(({ solution }) => solution)?.solution;
  const caption = start
    ? `It starts near latitude ${formatNumber(start.latitudeDeg, 5)}°, longitude ${
      formatNumber(start.longitudeDeg, 5)
    }°.`
    : undefined;
  return { kind: "track", title: "From above", caption };
}

export const HEIGHT: TimeChart = {
  kind: "lines",
  title: "Height",
  yLabel: "above the ellipsoid (m)",
  lines: [{ key: "heightM", label: "height" }],
};

export function satelliteChart({ summary: { exclusions } }: LoggedRecording): LaneChart {
  const caption =
    "A down-weighted satellite stays in the position with less than half of its usual weight, because it " +
    "disagrees with the rest. A rival is one whose fault would explain the epoch about as well." +
    (Object.keys(exclusions).some(isState)
      ? ' The row "states" shows when the filter found its own states afresh.'
      : "");
  return { kind: "lanes", title: "Satellites over time", caption, states: SATELLITE_STATES };
}

function ratioChart(title: string, key: string, label: string): TimeChart {
  const thresholds = [{ value: 1, label: "threshold" }];
  // A statistic near zero says nothing, and would stretch the axis.
  return {
    kind: "lines",
    title,
    yLabel: "statistic ÷ threshold",
    log: true,
    floor: 0.001,
    lines: [{ key, label }],
    thresholds,
  };
}

export function testCharts({ log: { quietExclusions } }: LoggedRecording): TimeChart[] {
  const quiet = quietExclusions === 0
    ? ""
    : ` In ${
      counted(quietExclusions, "epoch")
    } it accepts and something is excluded all the same, on other evidence: ` +
      "the tests of single satellites, or earlier epochs.";
  const caption = `The global test is made before any exclusion, and rejects above its threshold.${quiet}`;
  return [
    { ...ratioChart("Global test of the pseudoranges", "ratio", "global test"), caption },
    ratioChart("The monitor", "monitorRatio", "monitor"),
  ];
}

function metresChart(title: string, lines: TimeChart["lines"], caption?: string): TimeChart {
  return { kind: "lines", title, caption, yLabel: "metres", log: true, floor: 0.1, lines };
}

const HORIZONTAL = { key: "hplM", label: "horizontal level", color: PALETTE[2] };
const VERTICAL = { key: "vplM", label: "vertical level", color: PALETTE[3] };

export function mdbChart({ log }: LoggedRecording): TimeChart {
  const sudden = log.hasSuddenMdb ? [{ key: "stepMdbM", label: "a sudden bias", color: PALETTE[5] }] : [];
  return metresChart(
    "Largest unseen bias",
    [{ key: "mdbM", label: "any bias" }, ...sudden],
    "The minimal detectable bias (MDB) of the least checked satellite. There is none where a satellite is untestable.",
  );
}

export const LEVELS: TimeChart = metresChart(
  "Protection levels",
  [HORIZONTAL, VERTICAL],
  "Bounds on the position error, as long as no more satellites are faulty than the levels allow for. Where a line " +
    "breaks, there is no bound.",
);

export function errorCharts({ log: { horizontal, vertical } }: LoggedRecording): TimeChart[] {
  const verdicts = [horizontal, vertical].map(({ beyond, compared }) =>
    compared === 0
      ? "No epoch has both an error and a level."
      : `The error is beyond the level in ${beyond || "none"} of the ${counted(compared, "epoch")} that have both.`
  );
  const error = (key: string) => ({ key, label: "size of the error", color: COLORS.primary });
  return [
    metresChart("Horizontal error and level", [error("errorH"), HORIZONTAL], verdicts[0]),
    metresChart("Vertical error and level", [error("errorV"), VERTICAL], verdicts[1]),
  ];
}

export const ERROR_SHARES: TimeChart = {
  kind: "lines",
  title: "Error as a share of its level",
  yLabel: "error ÷ level",
  floor: 0,
  lines: [{ ...HORIZONTAL, key: "shareH", label: "horizontal" }, { ...VERTICAL, key: "shareV", label: "vertical" }],
  thresholds: [{ value: 1, label: "the level" }],
};

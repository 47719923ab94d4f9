// The tests, the exclusions and the reliability, epoch by epoch.
import * as Plot from "@observablehq/plot";
import { testRatio } from "../../recording/thinned_epochs.ts";
import type { ProcessedEpoch } from "../../recording/epoch.ts";
import type { ChartOptions, Panel } from "../compose.ts";
import { thresholdMark } from "../marks.ts";
import { COLORS, PALETTE } from "../theme.ts";
import {
  decades,
  type Digested,
  lineOf,
  STATUS_COLORS,
  statusKeys,
  thinning,
  type TimeAxis,
  timeAxis,
  troubleDots,
} from "./series.ts";

const PANEL_HEIGHT = 220;
/** A statistic near zero says nothing, and would stretch the axis. */
const SMALLEST_RATIO = 0.001;

type Reading = (epoch: ProcessedEpoch) => number | null;

function ratioPanel(title: string, epochs: readonly ProcessedEpoch[], axis: TimeAxis, read: Reading): Panel {
  const ratio: Reading = (epoch) => read(epoch) === null ? null : Math.max(SMALLEST_RATIO, read(epoch)!);
  return {
    title,
    height: PANEL_HEIGHT,
    x: axis.scale,
    y: decades([...epochs.map(ratio), 0.5, 2], "statistic ÷ threshold"),
    marks: [
      lineOf(epochs, axis, ratio, COLORS.primary),
      troubleDots(epochs, (epoch) => ratio(epoch) === null ? undefined : [axis.at(epoch), ratio(epoch)!]),
      thresholdMark(1, { label: "threshold", side: "left" }),
    ],
  };
}

export function testsChart({ summary, thinned }: Digested): ChartOptions {
  const epochs = thinned.gravest, axis = timeAxis(summary), monitored = epochs.some((e) => e.monitorRatio !== null);
  return {
    title: "The tests over time",
    caption:
      "The global test takes in every satellite, also those that are then excluded, so it stays high for as long " +
      "as a fault lasts. A filter also tests each satellite by itself, which finds smaller faults." +
      thinning(thinned, "gravest"),
    keys: statusKeys(epochs.filter(({ test }) => test)),
    panels: [
      ratioPanel("Global test of the pseudoranges", epochs, axis, testRatio),
      ...monitored ? [ratioPanel("The monitor", epochs, axis, ({ monitorRatio }) => monitorRatio)] : [],
    ],
  };
}

interface Run {
  readonly row: string;
  readonly color: string;
  readonly from: number;
  to: number;
}

const USED = "#c9dff0";

/** The rows that an epoch paints, with their colours. */
function cellsOf(epoch: ProcessedEpoch): [string, string][] {
  const { status, used, excluded } = epoch, color = STATUS_COLORS[status], rivals = epoch.rivals.flat();
  return [
    ["status", color],
    ...excluded.some((label) => label.startsWith("X")) ? [["states", color] as [string, string]] : [],
    ...epoch.sky().map(({ label }): [string, string] => {
      if (!used.includes(label)) return [label, color];
      return [label, rivals.includes(label) ? "#f6dca3" : USED];
    }),
  ];
}

export function exclusionsChart({ summary, thinned }: Digested): ChartOptions {
  const epochs = thinned.gravest, axis = timeAxis(summary), runs: Run[] = [], open = new Map<string, Run>();
  const edges = [...thinned.regular.map(axis.at), axis.at({ elapsedS: summary.durationS })];
  const [, end] = axis.scale.domain as number[], thinnest = end / 400;
  epochs.forEach((epoch, i) => {
    for (const [row, color] of cellsOf(epoch)) {
      const last = open.get(row);
      if (last?.color === color && last.to === edges[i]) last.to = edges[i + 1];
      else open.set(row, runs[runs.push({ row, color, from: edges[i], to: edges[i + 1] }) - 1]);
    }
  });
  const rows = [...open.keys()].sort(), isQuiet = ({ color }: Run): boolean => [USED, COLORS.primary].includes(color);
  const bars = [...runs.filter(isQuiet), ...runs.filter((run) => !isQuiet(run))];
  return {
    title: "Who was excluded, and when",
    caption: "A satellite that is left out takes the colour of the epoch's status." + thinning(thinned, "gravest"),
    keys: [
      { label: "used", color: USED },
      ...runs.some(({ color }) => color === "#f6dca3") ? [{ label: "used, but a rival", color: "#f6dca3" }] : [],
      ...statusKeys(epochs),
    ],
    panels: [{
      height: 60 + 15 * rows.length,
      marginTop: 8,
      marginLeft: 52,
      x: axis.scale,
      y: { domain: rows, label: null, tickSize: 0, padding: 0.2 },
      color: { type: "identity" },
      marks: [
        Plot.barX(bars, { y: "row", x1: "from", x2: (run) => Math.max(run.to, run.from + thinnest), fill: "color" }),
      ],
    }],
  };
}

function metresPanel(title: string, lines: [string, Reading, string][], { summary, thinned }: Digested): Panel {
  const epochs = thinned.gravest, axis = timeAxis(summary);
  return {
    title,
    height: PANEL_HEIGHT,
    x: axis.scale,
    y: decades(lines.flatMap(([, read]) => epochs.map(read)), "metres"),
    keys: lines.map(([label, , color]) => ({ label, color, symbol: "line" })),
    marks: [Plot.frame({ stroke: COLORS.grid }), lines.map(([, read, color]) => lineOf(epochs, axis, read, color))],
  };
}

export function reliabilityChart(sample: Digested): ChartOptions {
  const hasSudden = sample.thinned.gravest.some(({ mdbM, stepMdbM }) => mdbM !== stepMdbM);
  const sudden: [string, Reading, string] = ["a sudden bias", ({ stepMdbM }) => stepMdbM, PALETTE[5]];
  return {
    title: "What could have gone unseen",
    caption:
      "The minimal detectable bias of the least checked satellite, and bounds on the position error if one more " +
      "satellite is at fault. A gap means that there is no bound. This is research software, not certified for " +
      "safety of life." + thinning(sample.thinned, "gravest"),
    panels: [
      metresPanel(
        "Largest unseen bias",
        [["any bias", ({ mdbM }) => mdbM, PALETTE[0]], ...hasSudden ? [sudden] : []],
        sample,
      ),
      metresPanel("Protection levels", [
        ["horizontal level", ({ hplM }) => hplM, PALETTE[2]],
        ["vertical level", ({ vplM }) => vplM, PALETTE[3]],
      ], sample),
    ],
  };
}

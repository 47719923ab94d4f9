// The charts and tables in each section of a series' report.
import type { Label } from "../../dia/model.ts";
import type { SeriesAnalysis } from "../../series/analysis.ts";
import type { SeriesEpoch } from "../../series/epoch.ts";
import type { ElementReliability } from "../../series/reliability.ts";
import { named, threeDigits } from "../../series/wording.ts";
import type { ReportPart, TimeChart } from "../report/content.ts";
import { table } from "../table.ts";
import { COLORS, PALETTE } from "../theme.ts";
import { episodeTable, noiseTable, reliabilityTable } from "./tables.ts";

/** The running figures cover this many of an element's latest epochs. They start once there are half as many. */
export const WINDOW = 50;

/** What is drawn over time for each element. */
export type Quantity = "factor" | "lag" | "mdb" | "error";

/**
 * `chart` with a line for each element, repeated until each has a colour of its own. If that takes more than
 * `mostCharts`, the elements with the largest `weight` are drawn, and `chosen` says which those are.
 */
function chartsOf<T extends { label: Label }>(
  chart: Omit<TimeChart, "kind" | "lines">,
  quantity: Quantity,
  elements: readonly T[],
  { weight, chosen, mostCharts = 3 }: { weight(element: T): number; chosen: string; mostCharts?: number },
): TimeChart[] {
  const drawn = new Set(elements.toSorted((a, b) => weight(b) - weight(a)).slice(0, mostCharts * PALETTE.length));
  const lines = elements.filter((element) => drawn.has(element)).map(({ label }) => ({
    key: `${quantity} ${label}`,
    label,
  }));
  const count = Math.ceil(lines.length / PALETTE.length), each = Math.ceil(lines.length / count);
  const which = elements.length > drawn.size ? ` Of ${elements.length}, the ${drawn.size} ${chosen} are drawn.` : "";
  return Array.from({ length: count }, (_, k) => ({
    ...chart,
    kind: "lines",
    title: count > 1 ? `${chart.title} (${k + 1} of ${count})` : chart.title,
    caption: k === count - 1 ? chart.caption + which : undefined,
    lines: lines.slice(k * each, (k + 1) * each),
  }));
}

/** Gives each element the same colour in every chart, unless another line of that chart has it already. */
export function inSteadyColors(part: ReportPart, order: readonly Label[]): ReportPart {
  if (part.kind !== "lines" || part.lines.some(({ color }) => color)) return part;
  const wished = part.lines.map(({ label }) => PALETTE[order.indexOf(label) % PALETTE.length]);
  const spare = PALETTE.filter((color) => !wished.includes(color));
  return {
    ...part,
    lines: part.lines.map((line, i) => ({
      ...line,
      color: wished.indexOf(wished[i]) === i ? wished[i] : spare.shift(),
    })),
  };
}

/** One epoch has nothing to draw over time. */
export function onlyEpochParts({ elements }: SeriesEpoch): ReportPart[] {
  const tests = table(elements.map(({ label, w, redundancyNumber }) => ({ label, w, redundancyNumber })), {
    title: "The test of each element",
    caption: "w is positive when the element is too large. With an estimated variance factor it is Pope's τ.",
    columns: {
      label: "Element",
      w: { label: "w", decimals: 2, missing: "untestable" },
      redundancyNumber: { label: "Redundancy", decimals: 3 },
    },
  });
  return [{ kind: "statuses", title: "The decision" }, { kind: "table", table: tests }];
}

export function consistencyParts(analysis: SeriesAnalysis): ReportPart[] {
  const { elements } = analysis.consistency;
  const factors = {
    title: "Variance factor of each sensor",
    caption: `The mean of w² over the last ${WINDOW} epochs, faults included. In a consistent filter it mostly stays ` +
      "between 0.6 and 1.5.",
    yLabel: "variance factor",
    log: true,
    floor: 1e-4,
    thresholds: [{ value: 1, label: "expected" }],
  };
  const whiteness = {
    title: "Whiteness",
    caption: `The correlation of each w with the one before, over the last ${WINDOW} epochs, faults included. In a ` +
      "consistent filter it mostly stays between −0.3 and 0.3.",
    yLabel: "autocorrelation",
    thresholds: [{ value: 0, label: "expected" }],
  };
  return [
    {
      kind: "lines",
      title: "Innovation χ²",
      caption: "A consistent filter scatters about the degrees of freedom. " +
        (analysis.varianceFactor === null
          ? "It tests the stated variances, and raises no alarm here."
          : "An epoch above the threshold raises an alarm."),
      yLabel: "χ²",
      log: true,
      floor: 0.01,
      lines: [
        { key: "statistic", label: "χ²" },
        { key: "dof", label: "degrees of freedom", color: COLORS.good },
        { key: "critical", label: "threshold", color: COLORS.ink },
      ],
    },
    ...chartsOf(factors, "factor", elements.filter(({ isState }) => !isState), {
      weight: ({ varianceFactor, epochs }) => Math.abs(Math.log(varianceFactor)) * Math.sqrt(epochs),
      chosen: "furthest from 1",
    }),
    ...chartsOf(whiteness, "lag", elements, {
      weight: ({ autocorrelation, epochs }) => Math.abs(autocorrelation ?? 0) * Math.sqrt(epochs),
      chosen: "least white",
      mostCharts: 1,
    }),
    ...noiseTable(analysis),
  ];
}

export function faultParts(analysis: SeriesAnalysis): ReportPart[] {
  return [
    { kind: "statuses", title: "The decision at each epoch" },
    {
      kind: "lanes",
      title: "What is blamed",
      caption:
        "Each epoch is tested as the filter met it. The filter is not run again without the blamed element, so " +
        "it may absorb a fault, and its predicted states may then be blamed.",
      states: [
        { label: "tested", color: COLORS.grid },
        { label: "a rival", color: COLORS.warning },
        { label: "blamed", color: COLORS.fault },
      ],
    },
    ...episodeTable(analysis),
  ];
}

export function reliabilityParts(analysis: SeriesAnalysis): ReportPart[] {
  const { elements, states, risk } = analysis;
  const testable = elements.filter(({ mdb }) => mdb !== null), sensors = testable.filter(({ isState }) => !isState);
  const byHarm = { weight: ({ unseenError }: ElementReliability) => unseenError!.median ?? 0, chosen: "most harmful" };
  const mdbs = {
    caption:
      `The smallest fault that the element's own test finds with a probability of ${
        threeDigits(100 * risk.power)
      } %, ` +
      `at a false-alarm rate of ${risk.alpha}. An alarm can need a larger one.`,
    yLabel: "MDB (each in its own unit)",
    log: true,
  };
  const moved = states
    ? "them in one update."
    : "a state in one update, in that state's σ. Choose states with --states to see it in their unit.";
  const errors = {
    title: `What an unseen fault does to ${states ? named(states) : "the states"}`,
    caption: `How far a fault of one MDB in a measurement moves ${moved}`,
    yLabel: states ? "error (the states' unit)" : "error (σ)",
    log: true,
    floor: Math.max(0, ...sensors.map(byHarm.weight)) / 1000 || undefined,
  };
  return [
    ...chartsOf({ ...mdbs, title: "MDB of the measurements" }, "mdb", sensors, byHarm),
    ...chartsOf(
      { ...mdbs, title: "MDB of the predicted states" },
      "mdb",
      testable.filter(({ isState }) => isState),
      byHarm,
    ),
    ...chartsOf(errors, "error", sensors, byHarm),
    ...reliabilityTable(analysis),
  ];
}

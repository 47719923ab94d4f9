// What the charts of a recording share: a time axis, the colours of the statuses, and lines over time.
import * as Plot from "@observablehq/plot";
import type { ThinnedEpochs } from "../../recording/thinned_epochs.ts";
import { EPOCH_STATUSES, type EpochStatus, type ProcessedEpoch } from "../../recording/epoch.ts";
import type { RecordingSummary } from "../../recording/summary.ts";
import type { LegendEntry } from "../legend.ts";
import { COLORS, PALETTE } from "../theme.ts";

export interface Digested {
  readonly summary: RecordingSummary;
  readonly thinned: ThinnedEpochs;
}

export const STATUS_COLORS: Readonly<Record<EpochStatus, string>> = {
  "ok": COLORS.primary,
  "adapted": COLORS.fault,
  "ambiguous": COLORS.warning,
  "unresolved": COLORS.ink,
  "untested": PALETTE[3],
  "no-solution": COLORS.neutral,
};

export function statusKeys(epochs: readonly ProcessedEpoch[]): LegendEntry[] {
  return EPOCH_STATUSES.filter((status) => epochs.some((epoch) => epoch.status === status))
    .map((label) => ({ label, color: STATUS_COLORS[label] }));
}

export interface TimeAxis {
  readonly scale: Plot.ScaleOptions;
  at(epoch: { elapsedS: number }): number;
}

export function timeAxis({ durationS }: RecordingSummary): TimeAxis {
  const [unitS, unit] = durationS > 4 * 3600 ? [3600, "h"] : [1, "s"];
  return {
    scale: { label: `time since the first epoch (${unit})`, domain: [0, Math.max(durationS, 1) / unitS] },
    at: ({ elapsedS }) => elapsedS / unitS,
  };
}

/** The caption's last sentence, if a chart does not show every epoch. */
export function thinning({ stride }: ThinnedEpochs, which: "gravest" | "first"): string {
  return stride > 1 ? ` Of every ${stride} epochs, the ${which} is shown.` : "";
}

/** A line that breaks where there is no value. A lone value shows as a dot. */
export function lineOf(
  epochs: readonly ProcessedEpoch[],
  axis: TimeAxis,
  value: (epoch: ProcessedEpoch) => number | null | undefined,
  stroke: string,
): Plot.Markish {
  const y = (epoch: ProcessedEpoch): number => Number.isFinite(value(epoch)) ? value(epoch)! : NaN;
  return Plot.line(epochs, { x: axis.at, y, stroke, strokeWidth: 1.3, strokeLinecap: "round" });
}

/** Dots in the colour of each epoch's status, for those that are not `ok`. */
export function troubleDots(
  epochs: readonly ProcessedEpoch[],
  place: (epoch: ProcessedEpoch) => readonly [number, number] | undefined,
): Plot.Markish {
  // A path with round caps costs a quarter of the bytes of as many circles.
  return EPOCH_STATUSES.filter((status) => status !== "ok").map((status) => {
    const points = epochs.flatMap((epoch) => epoch.status === status && place(epoch) ? [place(epoch)!] : []);
    return points.length === 0 ? null : Plot.line(points.flatMap((point) => [point, [NaN, NaN]]), {
      stroke: STATUS_COLORS[status],
      strokeWidth: 4,
      strokeLinecap: "round",
    });
  });
}

/** A logarithmic axis over whole decades that hold `values`. */
export function decades(values: readonly (number | null)[], label: string): Plot.ScaleOptions {
  const logs = values.flatMap((value) => value && Number.isFinite(value) ? [Math.log10(value)] : []);
  const low = logs.length > 0 ? Math.floor(Math.min(...logs)) : 0,
    high = Math.max(low + 1, Math.ceil(Math.max(...logs)));
  const steps = high - low <= 2 ? [1, 2, 5] : [1], every = Math.ceil((high - low) / 6);
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i)).filter((_, i) => i % every === 0)
    .flatMap((power) => steps.map((step) => step * power)).filter((tick) => tick <= 10 ** high);
  const tickFormat = (tick: number): string => tick > 1e4 ? tick.toExponential(0) : String(+tick.toPrecision(1));
  return { type: "log", label, domain: [10 ** low, 10 ** high], ticks, tickFormat, grid: true };
}

// The tables of a series' report.
import type { SeriesAnalysis } from "../../series/analysis.ts";
import { correlationText, named, timeText } from "../../series/wording.ts";
import type { ReportPart } from "../report/content.ts";
import { table } from "../table.ts";

/** A page with more would not open quickly, and nobody would read it. */
const MOST_ROWS = 200;
const MOST_EPISODES = 30;

function cut(shown: number, all: number): string {
  return all > shown ? ` These are the first ${shown} of ${all}.` : "";
}

const off = (sign: number, high: string, low: string) => sign > 0 ? [high] : sign < 0 ? [low] : [];

export function noiseTable({ consistency: { elements } }: SeriesAnalysis): ReportPart[] {
  if (elements.length === 0) return [];
  const rows = elements.slice(0, MOST_ROWS).map((element) => ({
    ...element,
    kind: element.isState ? "prediction" : "measurement",
    fails: [
      ...off(element.varianceOff, "too noisy", "too quiet"),
      ...off(element.whitenessOff, "errors last", "errors alternate"),
    ].join(", ") || "none",
  }));
  const noise = table(rows, {
    title: "The noise of each test",
    caption: "Epochs with outliers are left out. A consistent filter has a variance factor of 1, and a mean and an " +
      `autocorrelation of 0. A check fails only if its figure is far off, and not by chance.${
        cut(rows.length, elements.length)
      }`,
    columns: {
      label: "Element",
      kind: "Kind",
      epochs: "Epochs",
      varianceFactor: "Variance factor",
      mean: { label: "Mean w", decimals: 2 },
      autocorrelation: { label: "Autocorrelation", decimals: 2 },
      fails: "Failed checks",
    },
  });
  return [{ kind: "table", table: noise }];
}

export function episodeTable({ episodes, episodeCount, timed }: SeriesAnalysis): ReportPart[] {
  if (episodes.length === 0) return [];
  const shown = episodes.slice(0, MOST_EPISODES), unit = timed ? " (s)" : "";
  const rows = shown.map(({ label, peakS, fromS, toS, alarms, bias, rivals, beyondChance }) => (
    {
      peak: timeText(peakS),
      from: timeText(fromS),
      to: timeText(toS),
      label: label ?? "(unresolved)",
      alarms,
      bias,
      rivals: named(rivals, "or"),
      beyondChance,
    }
  ));
  const faults = table(rows, {
    title: "Runs of alarms",
    caption:
      "A rival explains at least half of the alarms about as well. The bias is in the element's unit, and lacks " +
      `what the filter has absorbed. The longest runs that are beyond chance come first.${
        cut(rows.length, episodeCount)
      }`,
    columns: {
      peak: `Peak${unit}`,
      from: `From${unit}`,
      to: `To${unit}`,
      label: "Blamed",
      alarms: "Alarms",
      bias: "Bias",
      rivals: "Rivals",
      beyondChance: "Beyond chance",
    },
  });
  return [{ kind: "table", table: faults, timesS: shown.map(({ peakS }) => peakS) }];
}

export function reliabilityTable({ elements, states }: SeriesAnalysis): ReportPart[] {
  const rows = elements.slice(0, MOST_ROWS).map(({ label, epochs, untestable, unbounded, mdb, unseenError }) => ({
    label,
    untestable: untestable / epochs,
    mdb: mdb?.median ?? null,
    worstMdb: mdb?.worst ?? null,
    error: unseenError ? unseenError.median : unbounded > 0 ? Infinity : 0,
    worstError: unbounded > 0 ? Infinity : unseenError?.worst ?? 0,
  }));
  if (rows.length === 0) return [];
  const moved = states
    ? `${named(states)}, as a length in their unit`
    : "the state that it moves most, in that state's σ";
  const reliability = table(rows, {
    title: "Each measurement and state",
    caption:
      `The MDB is in the element's unit. The error is how far a fault of one MDB moves ${moved}. It is ∞ if an ` +
      `untestable fault moves them.${cut(rows.length, elements.length)}`,
    columns: {
      label: "Element",
      untestable: { label: "Untestable", percent: true, decimals: 0 },
      mdb: "Median MDB",
      worstMdb: "Largest MDB",
      error: "Median error",
      worstError: "Largest error",
    },
  });
  return [{ kind: "table", table: reliability }];
}

export function pairTables({ inseparable, pairs }: SeriesAnalysis): ReportPart[] {
  const groups = inseparable.slice(0, MOST_ROWS).map(({ labels, share }) => ({ labels: labels.join(", "), share }));
  const rows = pairs.slice(0, MOST_ROWS).map((pair) => ({ ...pair, correlation: correlationText(pair.correlation) }));
  const ofEpochs = { label: "Of the epochs", percent: true, decimals: 0 };
  return [
    groups.length > 0 && table(groups, {
      title: "Never, at any size",
      caption: `A fault in any member of a group changes the innovation in the same way.${
        cut(groups.length, inseparable.length)
      }`,
      columns: { labels: "Group", share: ofEpochs },
    }),
    rows.length > 0 && table(rows, {
      title: "Only from a certain size",
      caption:
        "The rival is the element whose test is most often the most alike, apart from any identical one. A fault " +
        "between the two sizes is detected, but may be blamed on the rival. The figures are medians over the epochs in " +
        `which it is the closest, and the sizes are in the first element's unit.${cut(rows.length, pairs.length)}`,
      columns: {
        label: "Fault in",
        rival: "Closest rival",
        share: ofEpochs,
        correlation: "|ρ|",
        mdb: "Detected from",
        separableBias: "Told apart from",
      },
    }),
  ].flatMap((table) => table ? [{ kind: "table" as const, table }] : []);
}

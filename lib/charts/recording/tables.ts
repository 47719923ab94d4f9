import { EPOCH_STATUSES, type EpochStatus } from "../../recording/epoch.ts";
import { pairFigures, satelliteFigures } from "../../recording/statistics.ts";
import { type Table, table } from "../table.ts";
import type { Digested } from "./series.ts";

const MEANINGS: Readonly<Record<EpochStatus, string>> = {
  "ok": "the tests accept",
  "adapted": "a fault was identified and left out",
  "ambiguous": "a fault was left out, but others would explain the data as well",
  "unresolved": "a fault was detected, and not identified",
  "untested": "there is a position, and nothing to check it with",
  "no-solution": "there is no position",
};

const MOST_PAIRS = 8;

function sampled({ thinned: { stride } }: Digested): string {
  return stride > 1 ? ` The figures rest on one epoch in ${stride}.` : "";
}

export function statusTable({ summary: { statuses, epochs } }: Digested): Table {
  const rows = EPOCH_STATUSES.filter((status) => statuses[status] > 0)
    .map((status) => ({
      status,
      epochs: statuses[status],
      share: statuses[status] / epochs,
      meaning: MEANINGS[status],
    }));
  return table(rows, {
    title: "Epochs by status",
    columns: { status: "Status", epochs: "Epochs", share: { label: "Share", percent: true }, meaning: "Meaning" },
  });
}

export function episodeTable({ thinned: { episodes, episodeCount } }: Digested, most: number = Infinity): Table {
  const rows = episodes.slice(0, most).map((episode) => ({ ...episode, excluded: episode.excluded.join(" ") }));
  const rest = rows.length < episodeCount
    ? ` These are the first ${rows.length} of ${episodeCount}; epochs.csv has all.`
    : "";
  return table(rows, {
    title: "Every stretch that is not ok",
    caption: episodeCount === 0 ? "There is none." : `The reason is that of a stretch's first epoch.${rest}`,
    columns: {
      fromS: { label: "From (s)", decimals: 1 },
      toS: { label: "To (s)", decimals: 1 },
      epochs: "Epochs",
      status: "Status",
      excluded: "Excluded",
      reason: "Reason",
    },
  });
}

export function satelliteTable(sample: Digested): Table {
  const { summary: { exclusions }, thinned } = sample;
  const rows = satelliteFigures(thinned.regular).map((row) => ({ ...row, excluded: exclusions[row.label] ?? 0 }));
  return table(rows, {
    title: "Satellites and their minimal detectable biases",
    caption: `A satellite's tests count only while it is used.${sampled(sample)}`,
    columns: {
      label: "Satellite",
      lowestDeg: { label: "Lowest (°)", decimals: 0 },
      highestDeg: { label: "Highest (°)", decimals: 0 },
      excluded: "Epochs excluded",
      wRms: { label: "RMS of w", decimals: 2 },
      medianMdbM: { label: "Median MDB (m)", decimals: 1 },
      largestMdbM: { label: "Largest MDB (m)", decimals: 1 },
    },
  });
}

export function pairTable(sample: Digested): Table {
  return table(pairFigures(sample.thinned.regular).slice(0, MOST_PAIRS), {
    title: "The least separable pairs",
    caption:
      "ρ is the correlation of two satellites' w-tests. At |ρ| = 1 a fault in one cannot be told from a fault in " +
      `the other.${sampled(sample)}`,
    columns: {
      pair: "Pair",
      median: { label: "Median |ρ|", decimals: 3 },
      largest: { label: "Largest |ρ|", decimals: 3 },
      atS: { label: "At (s)", decimals: 1 },
    },
  });
}

import { EPOCH_STATUSES, type EpochStatus } from "../../recording/epoch.ts";
import type { ErrorsAndLevels } from "../../recording/errors_and_levels.ts";
import { pairFigures, satelliteFigures } from "../../recording/statistics.ts";
import { type Table, table } from "../table.ts";
import { type LoggedRecording, sampledNote } from "./recording_log.ts";

const MEANINGS: Readonly<Record<EpochStatus, string>> = {
  "ok": "the tests accept",
  "adapted": "a fault was identified and left out",
  "ambiguous": "a fault was named, but others would explain the data as well",
  "unresolved": "a fault was detected, and not identified",
  "untested": "there is a position, and too little to check it with",
  "no-solution": "there is no position",
};

const MOST_PAIRS = 8;
/** Forty satellites make 780 pairs an epoch, so many satellites get a sparser sample. */
const MOST_CORRELATIONS = 12_000;

export function statusTable({ summary: { statuses, epochs } }: LoggedRecording): Table {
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

export function episodeTable({ log: { episodes: { first, count } } }: LoggedRecording, most: number = Infinity): Table {
  const rows = first.slice(0, most).map((episode) => ({ ...episode, excluded: episode.excluded.join(" ") }));
  const rest = rows.length < count ? ` These are the first ${rows.length} of ${count}; epochs.csv has all.` : "";
  return table(rows, {
    title: "Stretches that are not ok",
    caption: count === 0 ? "There is none." : `The reason is that of a stretch's first epoch.${rest}`,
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

export function satelliteTable({ summary: { exclusions }, log }: LoggedRecording): Table {
  const rows = satelliteFigures(log.skies).map((row) => {
    return { ...row, excluded: exclusions[row.label] ?? 0, downWeighted: log.downWeighted.get(row.label) ?? 0 };
  });
  const { stride } = log.sample;
  return table(rows, {
    title: "Satellites and their minimal detectable biases",
    caption: "A satellite's tests count only while it is used." +
      (stride > 1 ? ` The counts are of all epochs, and the rest of one epoch in ${stride}.` : ""),
    columns: {
      label: "Satellite",
      lowestDeg: { label: "Lowest (°)", decimals: 0 },
      highestDeg: { label: "Highest (°)", decimals: 0 },
      excluded: "Epochs excluded",
      wRms: { label: "RMS of w", decimals: 2 },
      medianMdbM: { label: "Median MDB (m)", decimals: 1 },
      largestMdbM: { label: "Largest MDB (m)", decimals: 1 },
      downWeighted: "Epochs down-weighted",
    },
  });
}

export function pairTable({ log: { sample } }: LoggedRecording): Table {
  const pairs = sample.items.reduce((sum, { used: { length } }) => sum + length * (length - 1) / 2, 0);
  const every = Math.ceil(pairs / MOST_CORRELATIONS) || 1;
  return table(pairFigures(sample.items.filter((_, i) => i % every === 0)).slice(0, MOST_PAIRS), {
    title: "The least separable pairs",
    caption:
      "ρ is the correlation of two satellites' w-tests. At |ρ| = 1 a fault in one cannot be told from a fault in " +
      `the other.${sampledNote(every * sample.stride)}`,
    columns: {
      pair: "Pair",
      median: { label: "Median |ρ|", decimals: 3 },
      largest: { label: "Largest |ρ|", decimals: 3 },
      atS: { label: "At (s)", decimals: 1 },
    },
  });
}

export function percentileTable({ log: { horizontal, vertical } }: LoggedRecording): Table {
  const rowsOf = (direction: string, own: ErrorsAndLevels) =>
    (["error", "level"] as const).flatMap((kind) => {
      const [medianM, p68M, p95M, p99M, largestM] = [0.5, 0.68, 0.95, 0.99, 1].map((share) => own[`${kind}At`](share));
      const epochs = own[`${kind}sM`].count;
      return epochs === 0 ? [] : [{ quantity: `${direction} ${kind}`, epochs, medianM, p68M, p95M, p99M, largestM }];
    });
  const stride = Math.max(horizontal.errorsM.stride, horizontal.levelsM.stride);
  const metres = (label: string) => ({ label: `${label} (m)`, decimals: 2 });
  return table([...rowsOf("horizontal", horizontal), ...rowsOf("vertical", vertical)], {
    title: "Percentiles",
    caption: "Each row is over the epochs that have its quantity." +
      (stride > 1 ? ` The largest is of all of them, and the percentiles of at least one in ${stride}.` : ""),
    columns: {
      quantity: "Size of",
      epochs: "Epochs",
      medianM: metres("Median"),
      p68M: metres("68 %"),
      p95M: metres("95 %"),
      p99M: metres("99 %"),
      largestM: metres("Largest"),
    },
  });
}

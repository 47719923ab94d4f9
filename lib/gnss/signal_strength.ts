// RINEX 2 lets a receiver log signal strength in a unit of its own. Read as dB-Hz, that would give absurd weights.
import { quantile } from "../numeric/quantile.ts";
import type { RawEpoch } from "./measurements.ts";

/** By default no signal below this is used: a receiver that logs one has lost it, and its range drifts. */
export const DEFAULT_MIN_CN0_DB_HZ = 20;

/** In dB-Hz, a receiver's strong signals lie between these. A format that prescribes the unit is believed further. */
const STRONG_DB_HZ = { least: 30, leastIfPrescribed: 12, most: 64 };

/** What a recording's first epochs show of its signal strengths. */
export interface Strengths {
  /** That of its strong signals. Undefined if it has none in dB-Hz. */
  readonly strongDbHz?: number;
  readonly note?: string;
}

export function surveyStrengths(epochs: readonly RawEpoch[], isUnitPrescribed: boolean): Strengths {
  const all = epochs.flatMap(({ observations }) => observations.flatMap(({ cn0DbHz }) => cn0DbHz ?? []));
  if (all.length === 0) return {};
  const strong = quantile(all, 0.9);
  const least = isUnitPrescribed ? STRONG_DB_HZ.leastIfPrescribed : STRONG_DB_HZ.least;
  if (strong >= least && strong <= STRONG_DB_HZ.most) return { strongDbHz: strong };
  return {
    note: `the strong signals read about ${strong.toFixed(0)}, which is not dB-Hz, so signal strength is ignored`,
  };
}

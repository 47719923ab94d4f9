// Figures about satellites, pairs and noise, from a sample of epochs.
import type { Label } from "../dia/model.ts";
import { median } from "../numeric/quantile.ts";
import type { EpochSatellite, ProcessedEpoch } from "./epoch.ts";

/** The satellites of each epoch. */
type Skies = readonly (readonly EpochSatellite[])[];

function rootMeanSquare(values: readonly number[]): number | null {
  return values.length > 0 ? Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length) : null;
}

function testsOf(sightings: readonly EpochSatellite[]): number[] {
  return sightings.flatMap(({ w }) => w ?? []);
}

export interface SatelliteFigures {
  readonly label: Label;
  readonly lowestDeg: number;
  readonly highestDeg: number;
  readonly wRms: number | null;
  readonly medianMdbM: number | null;
  readonly largestMdbM: number | null;
}

export function satelliteFigures(skies: Skies): SatelliteFigures[] {
  const bySatellite = Map.groupBy(skies.flat(), ({ label }) => label);
  return [...bySatellite.keys()].sort().map((label) => {
    const sightings = bySatellite.get(label)!, elevations = sightings.map(({ elevationDeg }) => elevationDeg);
    const mdbs = sightings.flatMap(({ mdbM }) => mdbM ?? []);
    return {
      label,
      lowestDeg: Math.min(...elevations),
      highestDeg: Math.max(...elevations),
      wRms: rootMeanSquare(testsOf(sightings)),
      medianMdbM: mdbs.length > 0 ? median(mdbs) : null,
      largestMdbM: mdbs.length > 0 ? Math.max(...mdbs) : null,
    };
  });
}

export interface PairFigures {
  readonly pair: string;
  /** Of the size of the correlation between their w-tests. */
  readonly median: number;
  readonly largest: number;
  /** When it is largest. */
  readonly atS: number;
}

/** The pairs of satellites, the hardest to tell apart first. */
export function pairFigures(epochs: readonly ProcessedEpoch[]): PairFigures[] {
  const readings = epochs.flatMap((epoch) =>
    epoch.correlations().map(({ pair, correlation }) => ({
      pair: pair.join(" and "),
      size: Math.abs(correlation),
      elapsedS: epoch.elapsedS,
    }))
  );
  return Array.from(Map.groupBy(readings, ({ pair }) => pair), ([pair, own]) => {
    const worst = own.reduce((a, b) => b.size > a.size ? b : a);
    return { pair, median: median(own.map(({ size }) => size)), largest: worst.size, atS: worst.elapsedS };
  }).sort((a, b) => b.median - a.median);
}

export interface NoiseFigures {
  /** The w-tests of the satellites that were used. Standard normal if the noise model is right. */
  readonly tests: number[];
  readonly rms: number | null;
  readonly byElevation: { elevationDeg: number; rms: number }[];
  readonly verdict: string;
}

const BAND_DEG = 10;
const FEWEST_IN_BAND = 10;

function noiseVerdict(rms: number | null): string {
  if (rms === null) return "No epoch has redundancy, so the noise model cannot be checked.";
  const measured = `The w-tests have a root mean square of ${rms.toFixed(2)} where the model expects 1.`;
  if (rms > 1.2) {
    return `${measured} The noise model is too optimistic: expect false exclusions, and do not trust the detectable ` +
      "biases or the protection levels until noise.sigmaM or noise.slowSigmaM is raised.";
  }
  if (rms >= 0.8) return `${measured} The noise model fits.`;
  return `${measured} The noise model is cautious: false alarms are rarer than designed, and a smaller noise.sigmaM or ` +
    "noise.slowSigmaM would let smaller faults be found.";
}

export function noiseFigures(skies: Skies): NoiseFigures {
  const sightings = skies.flat(), tests = testsOf(sightings), rms = rootMeanSquare(tests);
  const bands = Map.groupBy(sightings, ({ elevationDeg }) => (Math.floor(elevationDeg / BAND_DEG) + 0.5) * BAND_DEG);
  const byElevation = [...bands].sort(([a], [b]) => a - b).flatMap(([elevationDeg, own]) =>
    testsOf(own).length < FEWEST_IN_BAND ? [] : [{ elevationDeg, rms: rootMeanSquare(testsOf(own))! }]
  );
  return { tests, rms, byElevation, verdict: noiseVerdict(rms) };
}

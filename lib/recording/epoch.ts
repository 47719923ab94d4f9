import type { Status } from "../dia/identification.ts";
import type { Label, LinearModel } from "../dia/model.ts";
import type { GpsTime } from "../earth/time.ts";
import type { Vector3 } from "../numeric/vector3.ts";

/** An epoch's verdict: one of the tests' own, or `no-solution` if there is no position. */
export type EpochStatus = Status | "no-solution";

export const EPOCH_STATUSES: readonly EpochStatus[] = [
  "ok",
  "adapted",
  "ambiguous",
  "unresolved",
  "untested",
  "no-solution",
];

/** The antenna's position at one epoch, and what else the filter knows. */
export interface EpochSolution {
  /** Earth-fixed. */
  readonly positionM: Vector3;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  /** Above the ellipsoid. */
  readonly heightM: number;
  /** Standard deviations east, north and up. */
  readonly sigmaM: Vector3;
  readonly clockM: number;
  /** East, north and up; from the kinematic and inertial filters. */
  readonly velocityMps?: Vector3;
  /** Roll, pitch and heading; from the inertial filter. */
  readonly attitudeDeg?: Vector3;
}

/** One satellite above the mask at one epoch. Its tests are null if it is excluded or untestable. */
export interface EpochSatellite {
  readonly label: Label;
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
  readonly w: number | null;
  readonly mdbM: number | null;
  /** If it is excluded: how much too long its pseudorange is. */
  readonly biasM: number | null;
  /** The share of its usual weight that it has in the position: 1 in full, 0 if it is excluded without rivals. */
  readonly weight: number;
}

/** Why an observed satellite is neither used nor excluded. */
export interface UnusedSatellite {
  readonly label: Label;
  /** One word, such as `mask` or `unhealthy`. */
  readonly cause: string;
}

/** A set of satellites that may be faulty, perhaps with `IMU`, and where the antenna is if they are. */
export interface EpochHypothesis {
  readonly members: readonly Label[];
  /** From the reported position, in east, north and up as they are at the hypothesis. */
  readonly offsetM: Vector3;
  /** Its own error bounds. */
  readonly horizontalM: number;
  readonly verticalM: number;
  /** The χ² of the other satellites. */
  readonly statistic: number;
  readonly dof: number;
}

/** Everything about one input epoch: a row of epochs.csv. What does not exist is null. */
export interface ProcessedEpoch {
  /** As the receiver stamped it. */
  readonly time: GpsTime;
  /** Since the first epoch. */
  readonly elapsedS: number;
  readonly status: EpochStatus;
  /** The decision in words. */
  readonly reason: string;
  readonly filter: "snapshot" | "static" | "kinematic" | "inertial";
  readonly solution: EpochSolution | null;
  /** The satellites whose pseudoranges are in the solution. */
  readonly used: readonly Label[];
  /** The satellites found faulty, then any states that were found afresh. */
  readonly excluded: readonly Label[];
  /** Other sets that explain the epoch about as well. */
  readonly rivals: readonly (readonly Label[])[];
  /** Satellites whose Doppler alone failed its test. */
  readonly excludedDoppler: readonly Label[];
  /** The global test of the pseudoranges, before any exclusion. */
  readonly test: { readonly statistic: number; readonly dof: number; readonly critical: number } | null;
  /** The largest bias in a used satellite that could have gone unseen. Infinite if one of them is untestable. */
  readonly mdbM: number | null;
  /** The same for a bias that appears at this epoch. */
  readonly stepMdbM: number | null;
  /** Protection levels. This is research software, not certified for safety of life. */
  readonly hplM: number | null;
  readonly vplM: number | null;
  /** How many faulty satellites, the excluded ones included, the levels allow for. 0 if there are no levels. */
  readonly faultsCovered: number;
  /** Whether the levels allow for a wrong IMU, which then counts as one of the faults. Null without an IMU or levels. */
  readonly imuCovered: boolean | null;
  /** East, north and up from the reference track. */
  readonly errorM: Vector3 | null;
  /** The horizontal distance from the reference track, and the height above it. */
  readonly errorHM: number | null;
  readonly errorVM: number | null;
  /** Used satellites that have less than half of their usual weight, because they disagree with the rest. */
  readonly downWeighted: readonly Label[];
  readonly unused: readonly UnusedSatellite[];
  /** The chosen monitor's statistic over its threshold: above 1 is an alarm. */
  readonly monitorRatio: number | null;
  /** By how much the fast noise was scaled up to fit the data, in the noisiest system. */
  readonly noiseScale: number;
  /** The σ that was allowed for reflections, in a signal of 45 dB-Hz from overhead. 0 in open sky. */
  readonly reflectionM: number;
  /** The satellites above the mask. Worked out on each call. */
  sky(): EpochSatellite[];
  /** The hypotheses that the levels rest on, those that reach farthest first. Worked out on each call. */
  hypotheses(): EpochHypothesis[];
  /** The pseudoranges as a model file, for east, north, up and the clocks. Worked out on each call. */
  model(): LinearModel | null;
  /** The correlation of the w-tests of each pair of used satellites. Worked out on each call. */
  correlations(): { readonly pair: readonly [Label, Label]; readonly correlation: number }[];
}

import type { Label } from "../dia/model.ts";
import { submatrix } from "../numeric/matrix.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Quaternion } from "../ins/attitude.ts";
import type { Transition } from "./inertial_filter.ts";
import type { SatelliteMeasurement } from "../gnss/measurements.ts";
import type { Ranging } from "./ranging.ts";

/** What a navigator believes about the antenna. */
export interface Estimate {
  /** Earth-fixed. */
  readonly positionM: Vector3;
  /** East, north, up. */
  readonly velocityMps?: Vector3;
  readonly attitude?: Quaternion;
  readonly clockM: number;
  readonly driftMps?: number;
}

/** A closed-loop motion model. Its error states begin with east, north and up, and end with the clock and its drift. */
export interface Navigator {
  readonly kind: "static" | "kinematic" | "inertial";
  readonly labels: readonly Label[];
  /** Of the error states at the start. */
  readonly initialSigmas: readonly number[];
  readonly estimate: Estimate;
  /** Moves the estimate on to `timeS`, and says what that does to its errors, whose standard deviations are `sigma`. */
  advance(timeS: number, sigma: (state: number) => number): Transition;
  /** Sets measurements against the present estimate. */
  measure(satellites: readonly SatelliteMeasurement[]): Ranging;
  /** Adds estimated errors to the estimate. */
  correct(errors: Float64Array): void;
}

/** The pseudoranges of `codes`, then the range rates of `rates`, against a navigator's estimate. */
export function measureSome(
  navigator: Navigator,
  codes: readonly SatelliteMeasurement[],
  rates: readonly SatelliteMeasurement[],
): Ranging {
  const { H, R, z, labels } = navigator.measure([
    ...codes.map((code) => ({ ...code, rangeRate: undefined })),
    ...rates,
  ]);
  // Each of `rates` brought its pseudorange along.
  const rows = labels.map((_, i) => i).filter((i) => i < codes.length || i >= codes.length + rates.length);
  return {
    H: submatrix(H, rows),
    R: submatrix(R, rows, rows),
    z: Float64Array.from(rows, (i) => z[i]),
    labels: rows.map((i) => labels[i]),
  };
}

/** What is known at a start: next to nothing, so that the first epoch's tests are those of a snapshot. */
export const VAGUE = { positionM: 1000, velocityMps: 300, clockM: 1000, driftMps: 3000 } as const;

import type { Label } from "../dia/model.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Quaternion } from "../ins/attitude.ts";
import type { Transition } from "./inertial_filter.ts";
import type { Sighting } from "../gnss/corrections.ts";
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
  /** Sets the pseudoranges, then the range rates, against the present estimate. */
  measure(sightings: readonly Sighting[]): Pick<Ranging, "H" | "z">;
  /** Adds estimated errors to the estimate. */
  correct(errors: Float64Array): void;
}

/** What is known at a start: next to nothing, so that the first epoch's tests are those of a snapshot. */
export const VAGUE = { positionM: 1000, velocityMps: 300, clockM: 1000, driftMps: 3000 } as const;

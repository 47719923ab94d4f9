import type { Label } from "../dia/model.ts";
import type { Quaternion } from "../ins/attitude.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Transition } from "./inertial_filter.ts";

/** What a navigator believes about the antenna. */
export interface Estimate {
  /** Earth-fixed. */
  readonly positionM: Vector3;
  /** East, north, up. */
  readonly velocityMps?: Vector3;
  readonly attitude?: Quaternion;
}

/** A closed-loop motion model. Its error states begin with the antenna's position, and then any velocity. */
export interface Navigator {
  readonly kind: "static" | "kinematic" | "inertial";
  readonly labels: readonly Label[];
  /** Of the error states before any satellite is used. */
  readonly initialSigmas: readonly number[];
  readonly estimate: Estimate;
  /** Moves the estimate on to `timeS`, and says what that does to its errors, whose standard deviations are `sigma`. */
  advance(timeS: number, sigma: (state: number) => number): Transition;
  /** Adds estimated errors to the estimate. */
  correct(errors: Float64Array): void;
}

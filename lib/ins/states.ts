// The 17 states of Eq. 33, and their errors. An error state is the truth less the estimate: what must be added.
import { add, rotate, subtract, type Vector3 } from "../numeric/vector3.ts";
import { compose, fromRotationVector, inverse, type Quaternion, toRotationVector } from "./attitude.ts";
import { displaced, enuAxes, type Geodetic, toEcef } from "../earth/wgs84.ts";

/** The paper's X, Y and Z are east, north and up. */
// deno-fmt-ignore
export const STATE_LABELS: readonly string[] = Object.freeze([
  "X", "Y", "Z", "Xv", "Yv", "Zv", "phiE", "phiN", "phiU",
  "gyroX", "gyroY", "gyroZ", "accelX", "accelY", "accelZ", "clock", "drift",
]);

export const STATE_COUNT = 17;

// Where each group of states begins.
export const POSITION = 0;
export const VELOCITY = 3;
export const ATTITUDE = 6;
export const GYRO_BIAS = 9;
export const ACCEL_BIAS = 12;
export const CLOCK = 15;
export const DRIFT = 16;

/** Where a vehicle is, how it moves and how it is turned. */
export interface Pose {
  readonly place: Geodetic;
  /** East, north, up. */
  readonly velocityMps: Vector3;
  readonly attitude: Quaternion;
}

/** The whole values of the 17 states. Biases are in body axes, and are what the sensors add to the truth. */
export interface NavigationState extends Pose {
  readonly gyroBiasRadps: Vector3;
  readonly accelBiasMps2: Vector3;
  readonly clockM: number;
  readonly driftMps: number;
}

/** `state` with the 17 error states added. The attitude error is a rotation about east, north and up. */
export function corrected(state: NavigationState, errors: ArrayLike<number>): NavigationState {
  const triple = (at: number): Vector3 => [errors[at], errors[at + 1], errors[at + 2]];
  return {
    place: displaced(state.place, triple(POSITION)),
    velocityMps: add(state.velocityMps, triple(VELOCITY)),
    attitude: compose(fromRotationVector(triple(ATTITUDE)), state.attitude),
    gyroBiasRadps: add(state.gyroBiasRadps, triple(GYRO_BIAS)),
    accelBiasMps2: add(state.accelBiasMps2, triple(ACCEL_BIAS)),
    clockM: state.clockM + errors[CLOCK],
    driftMps: state.driftMps + errors[DRIFT],
  };
}

/** `a` less `b` as 17 error states: the inverse of {@link corrected}. */
export function difference(a: NavigationState, b: NavigationState): number[] {
  return [
    ...rotate(enuAxes(b.place), subtract(toEcef(a.place), toEcef(b.place))),
    ...subtract(a.velocityMps, b.velocityMps),
    ...toRotationVector(compose(a.attitude, inverse(b.attitude))),
    ...subtract(a.gyroBiasRadps, b.gyroBiasRadps),
    ...subtract(a.accelBiasMps2, b.accelBiasMps2),
    a.clockM - b.clockM,
    a.driftMps - b.driftMps,
  ];
}

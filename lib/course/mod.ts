/**
 * The cases and checks of the four labs in notebooks/course. A seed, such as a student id, gives each student their own.
 *
 * @example
 * ```ts
 * import { levellingLab } from "navfault/course";
 *
 * const lab = levellingLab("s1234567");
 * const { lines, sigmaPerRootKmM } = lab.data;
 * const slip = lines.map(({ lengthKm }) => 1 / (sigmaPerRootKmM * Math.sqrt(lengthKm)));
 * console.log(lab.check("weights", slip).markdown); // … You have used σ for σ². …
 * ```
 *
 * @module
 */
import type { Seed } from "./cases.ts";
import { type Lab, openLab } from "./lab.ts";
import { DETECTIVE, type DetectiveData, type DetectiveExercise } from "./labs/detective.ts";
import { KALMAN, type KalmanData, type KalmanExercise } from "./labs/kalman.ts";
import { LEVELLING, type LevellingData, type LevellingExercise } from "./labs/levelling.ts";
import { SEPARABILITY, type SeparabilityData, type SeparabilityExercise } from "./labs/separability.ts";

export type { Seed } from "./cases.ts";
export { type Feedback, type Lab, todo } from "./lab.ts";
export * as linalg from "./linalg.ts";
export type { NewExercise } from "./new_exercise.ts";

/** Lab 1: least squares and the w-test on a levelling network. */
export function levellingLab(seed: Seed): Lab<LevellingData, LevellingExercise> {
  return openLab(LEVELLING, seed);
}

/** Lab 2: a Kalman filter as least squares. */
export function kalmanLab(seed: Seed): Lab<KalmanData, KalmanExercise> {
  return openLab(KALMAN, seed);
}

/** Lab 3: two faults, and whether they can be told from others. */
export function separabilityLab(seed: Seed): Lab<SeparabilityData, SeparabilityExercise> {
  return openLab(SEPARABILITY, seed);
}

/** Lab 4: finding what was injected into a recording. */
export function detectiveLab(seed: Seed): Lab<DetectiveData, DetectiveExercise> {
  return openLab(DETECTIVE, seed);
}

// Finds the attitude. The accelerometers give the level. For the heading, filters start in eight directions, and those
// that cannot follow the vehicle's accelerations drop out, until the rest agree.
import { compose, fromEuler, inverse, toRotationVector } from "../ins/attitude.ts";
import { ATTITUDE } from "../ins/states.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { RADIANS_PER_DEGREE } from "../numeric/vector3.ts";
import { Estimator } from "./estimator.ts";
import { InertialNavigator, type InertialSensor } from "./inertial_navigator.ts";
import type { Weighed } from "./weighing.ts";

const DIRECTIONS = 8;
const LEVELLING_S = 1;
/** Levelling takes the specific force for gravity, which a vehicle under way makes wrong by about this much. */
const TILT_SIGMA_RAD = 8 * RADIANS_PER_DEGREE;
const STATED_HEADING_SIGMA_RAD = 5 * RADIANS_PER_DEGREE;
/** The error model is linear enough below this. */
const ALIGNED_RAD = 8 * RADIANS_PER_DEGREE;
/** In χ²: a filter that is 100,000 times less likely than the leader. */
const TOO_UNLIKELY = 2 * Math.log(1e5);
/** So many epochs in a row that no filter can follow, and the levelling itself was wrong. */
const MOST_MISFITS = 10;

export class Alignment {
  #candidates: { estimator: Estimator; misfit: number }[];
  #misfits = 0;

  /** Starts from where `guide` is, and with `headingRad` if that is known. */
  constructor(sensor: InertialSensor, guide: Estimator, headingRad?: number) {
    const { timeS, noise } = guide;
    const [x, y, z] = sensor.log.meanForce(timeS, timeS + LEVELLING_S);
    const level = { rollRad: Math.atan2(-y, -z), pitchRad: Math.atan2(x, Math.hypot(y, z)) };
    const around = Array.from({ length: DIRECTIONS }, (_, i) => 2 * Math.PI * i / DIRECTIONS);
    const sigmas = {
      tiltSigmaRad: TILT_SIGMA_RAD,
      headingSigmaRad: headingRad === undefined ? Math.PI / DIRECTIONS : STATED_HEADING_SIGMA_RAD,
    };
    this.#candidates = (headingRad === undefined ? around : [headingRad]).map((headingRad) => {
      const start = { ...guide.navigator.estimate, ...sigmas, timeS, attitude: fromEuler({ ...level, headingRad }) };
      return { estimator: new Estimator(new InertialNavigator(sensor, start), timeS, noise), misfit: 0 };
    });
  }

  get hasFailed(): boolean {
    return this.#misfits >= MOST_MISFITS;
  }

  /** Takes an epoch as the filter in charge has weighed it, and returns the winning filter once there is one. */
  step(timeS: number, weighed: Weighed, rules: TestRules): Estimator | undefined {
    let least = Infinity, dof = 0;
    for (const candidate of this.#candidates) {
      candidate.estimator.advance(timeS);
      const updated = candidate.estimator.update(weighed);
      candidate.misfit += updated.statistic;
      least = Math.min(least, updated.statistic), dof = updated.dof;
    }
    if (dof === 0) return undefined;
    this.#misfits = least <= rules.thresholds(dof).critical ? 0 : this.#misfits + 1;
    const [{ estimator: leader, misfit }] = this.#candidates.sort((a, b) => a.misfit - b.misfit);
    this.#candidates = this.#candidates.filter((candidate) => candidate.misfit <= misfit + TOO_UNLIKELY);
    const back = inverse(leader.navigator.estimate.attitude!);
    const agree = this.#candidates.every(({ estimator }) =>
      Math.abs(toRotationVector(compose(estimator.navigator.estimate.attitude!, back))[2]) < 2 * ALIGNED_RAD
    );
    return agree && this.#misfits === 0 && leader.sigma(ATTITUDE + 2) < ALIGNED_RAD ? leader : undefined;
  }
}

import type { Label } from "../dia/model.ts";
import { allocate, identity, zeros } from "../numeric/matrix.ts";
import { add, dot, rotateBack, scale, type Vector3 } from "../numeric/vector3.ts";
import { enuAxes, toGeodetic } from "../earth/wgs84.ts";
import type { Transition } from "./inertial_filter.ts";
import type { Sighting } from "../gnss/corrections.ts";
import type { Ranging } from "./ranging.ts";
import type { ClockNoise } from "../ins/sensor_noise.ts";
import { CLOCK, DRIFT, STATE_LABELS, VELOCITY } from "../ins/states.ts";
import { type Estimate, type Navigator, VAGUE } from "./navigator.ts";

/** The random walk of a vehicle's velocity. */
export interface MotionNoise {
  readonly horizontalMpsPerRootS: number;
  readonly verticalMpsPerRootS: number;
}

const ZERO: Vector3 = [0, 0, 0];
/** Which of the 17 states each model keeps. */
const STATES = { static: [0, 1, 2, CLOCK, DRIFT], kinematic: [0, 1, 2, 3, 4, 5, CLOCK, DRIFT] };

/** Navigates without an IMU: at rest, or at a velocity that wanders. */
export class MotionNavigator implements Navigator {
  readonly labels: readonly Label[];
  readonly initialSigmas: readonly number[];
  estimate: Required<Omit<Estimate, "attitude">>;
  #timeS: number;
  readonly #noise: { motion: MotionNoise; clock: ClockNoise };

  constructor(
    readonly kind: "static" | "kinematic",
    start: { timeS: number; positionM: Vector3; clockM: number },
    noise: { motion: MotionNoise; clock: ClockNoise },
  ) {
    this.labels = STATES[kind].map((state) => STATE_LABELS[state]);
    const motion = STATES[kind].slice(0, -2).map((state) => state < VELOCITY ? VAGUE.positionM : VAGUE.velocityMps);
    this.initialSigmas = [...motion, VAGUE.clockM, VAGUE.driftMps];
    this.estimate = { positionM: start.positionM, velocityMps: ZERO, clockM: start.clockM, driftMps: 0 };
    this.#timeS = start.timeS;
    this.#noise = noise;
  }

  #move(stepM: Vector3, changeMps: Vector3, clockStepM: number, driftChangeMps: number): void {
    const { positionM, velocityMps, clockM, driftMps } = this.estimate;
    this.estimate = {
      positionM: add(positionM, rotateBack(enuAxes(toGeodetic(positionM)), stepM)),
      velocityMps: add(velocityMps, changeMps),
      clockM: clockM + clockStepM,
      driftMps: driftMps + driftChangeMps,
    };
  }

  advance(timeS: number): Transition {
    const dt = timeS - this.#timeS, n = this.labels.length, { motion, clock } = this.#noise;
    this.#timeS = timeS;
    this.#move(scale(this.estimate.velocityMps, dt), ZERO, this.estimate.driftMps * dt, 0);
    const Phi = identity(n), Q = zeros(n, n);
    const integrate = (state: number, rate: number, walk: number): void => {
      Phi.data[state * n + rate] = dt;
      Q.data[rate * n + rate] = walk * walk * dt;
      Q.data[state * n + rate] = Q.data[rate * n + state] = walk * walk * dt * dt / 2;
      Q.data[state * n + state] = walk * walk * dt * dt * dt / 3;
    };
    for (let i = 0; i < 3 && this.kind === "kinematic"; i++) {
      integrate(i, VELOCITY + i, i < 2 ? motion.horizontalMpsPerRootS : motion.verticalMpsPerRootS);
    }
    integrate(n - 2, n - 1, clock.driftNoiseMpsPerRootS);
    Q.data[(n - 2) * (n + 1)] += clock.biasNoiseMPerRootS ** 2 * dt;
    return { Phi, Q };
  }

  measure(sightings: readonly Sighting[]): Pick<Ranging, "H" | "z"> {
    const { positionM: [x, y, height], velocityMps: own, clockM, driftMps } = this.estimate, n = this.labels.length;
    const count = sightings.reduce((sum, { rangeRate }) => sum + (rangeRate ? 2 : 1), 0);
    const H = zeros(count, n), z = allocate(count), h = H.data;
    for (let i = 0, rate = sightings.length; i < sightings.length; i++) {
      const { positionM: p, velocityMps: v, towards, pseudorangeM, rangeRate } = sightings[i];
      const dx = p[0] - x, dy = p[1] - y, dz = p[2] - height, rangeM = Math.sqrt(dx * dx + dy * dy + dz * dz);
      h[i * n] = -towards[0], h[i * n + 1] = -towards[1], h[i * n + 2] = -towards[2], h[i * n + n - 2] = 1;
      z[i] = pseudorangeM - rangeM - clockM;
      if (!rangeRate) continue;
      for (let k = 0; k < 3; k++) h[rate * n + VELOCITY + k] = -towards[k];
      h[rate * n + n - 1] = 1;
      z[rate++] = rangeRate.valueMps - (dx * v[0] + dy * v[1] + dz * v[2]) / rangeM + dot(towards, own) - driftMps;
    }
    return { H, z };
  }

  correct(errors: Float64Array): void {
    const n = this.labels.length;
    const changeMps: Vector3 = this.kind === "static" ? ZERO : [errors[3], errors[4], errors[5]];
    this.#move([errors[0], errors[1], errors[2]], changeMps, errors[n - 2], errors[n - 1]);
  }
}

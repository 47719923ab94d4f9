import type { Label } from "../dia/model.ts";
import { offsetFrom } from "../gnss/sky.ts";
import { STATE_LABELS, VELOCITY } from "../ins/states.ts";
import { UNKNOWN } from "../integrity/range_filter.ts";
import { identity, zeros } from "../numeric/matrix.ts";
import { add, scale, type Vector3 } from "../numeric/vector3.ts";
import type { Transition } from "./inertial_filter.ts";
import type { Estimate, Navigator } from "./navigator.ts";

/** The random walk of a vehicle's velocity. */
export interface MotionNoise {
  readonly horizontalMpsPerRootS: number;
  readonly verticalMpsPerRootS: number;
}

/** Navigates without an IMU: at rest, or at a velocity that wanders. */
export class MotionNavigator implements Navigator {
  readonly labels: readonly Label[];
  readonly initialSigmas: readonly number[];
  estimate: Estimate;
  #timeS: number;

  constructor(
    readonly kind: "static" | "kinematic",
    start: { timeS: number; positionM: Vector3; velocityMps?: Vector3 },
    readonly noise: MotionNoise,
  ) {
    this.labels = STATE_LABELS.slice(0, kind === "static" ? 3 : 6);
    this.initialSigmas = this.labels.map((_, state) => state < VELOCITY ? UNKNOWN.positionM : UNKNOWN.velocityMps);
    const { positionM, velocityMps = [0, 0, 0] } = start;
    this.estimate = kind === "static" ? { positionM } : { positionM, velocityMps };
    this.#timeS = start.timeS;
  }

  advance(timeS: number): Transition {
    const dt = timeS - this.#timeS;
    const n = this.labels.length;
    const { positionM, velocityMps } = this.estimate;
    const transition = { Phi: identity(n), Q: zeros(n, n) };
    this.#timeS = timeS;
    if (!velocityMps) return transition;
    this.estimate = { positionM: offsetFrom(positionM, scale(velocityMps, dt)), velocityMps };
    const { Phi: { data: phi }, Q: { data: q } } = transition;
    for (let position = 0; position < 3; position++) {
      const velocity = VELOCITY + position;
      const density = (position < 2 ? this.noise.horizontalMpsPerRootS : this.noise.verticalMpsPerRootS) ** 2;
      phi[position * n + velocity] = dt;
      q[position * n + position] = density * dt ** 3 / 3;
      q[position * n + velocity] = q[velocity * n + position] = density * dt ** 2 / 2;
      q[velocity * n + velocity] = density * dt;
    }
    return transition;
  }

  correct(errors: Float64Array): void {
    const { positionM, velocityMps } = this.estimate;
    this.estimate = {
      positionM: offsetFrom(positionM, [errors[0], errors[1], errors[2]]),
      velocityMps: velocityMps && add(velocityMps, [errors[3], errors[4], errors[5]]),
    };
  }
}

import type { Solution } from "../dia/adjustment.ts";
import type { EpochArrays } from "../dia/innovation_form.ts";
import { clone, identity, type Matrix, zeros } from "../numeric/matrix.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import { addProcessNoise, errorDynamics, type Motion, type ProcessNoise } from "../ins/error_model.ts";
import type { GnssEpoch } from "../gnss/measurements.ts";
import type { ImuSeries } from "../ins/imu_series.ts";
import { linearise } from "./ranging.ts";
import { corrected, type NavigationState, STATE_COUNT, STATE_LABELS } from "../ins/states.ts";
import { Strapdown } from "../ins/strapdown.ts";
import { applyTransition, propagateCovariance } from "../ins/transition.ts";

/** How the error states came from the previous epoch to this one (Eq. 1): P̄ = Φ P Φᵀ + Q. */
export interface Transition {
  readonly Phi: Matrix;
  readonly Q: Matrix;
}

/**
 * One measurement update in error states, of which the first three are east, north and up. The loop is closed, so x̄ is
 * zero and z is the innovation.
 */
export interface FilterEpoch extends EpochArrays {
  readonly timeS: number;
  /** Present if the filter was asked to record it. */
  readonly transition?: Transition;
}

export interface InertialFilterOptions {
  readonly imu: ImuSeries;
  readonly noise: ProcessNoise;
  /** When `state` holds, within the span of `imu`. */
  readonly timeS: number;
  readonly state: NavigationState;
  readonly covariance: Matrix;
  /** The covariance is propagated once this much time has passed, and at every epoch. 0 means at every IMU step. */
  readonly covarianceStepS: number;
  /** From the IMU to the antenna, in body axes. */
  readonly leverArmM?: Vector3;
  /** Whether to accumulate Φ and Q between epochs, which sub-filters need. */
  readonly recordTransitions?: boolean;
}

/** Times closer than this are one instant. */
const SAME_TIME_S = 1e-7;

/** The closed-loop 17-state error filter of Eq. 33. Call `predict`, then `correct`, for each epoch in turn. */
export class InertialFilter {
  readonly #options: Omit<InertialFilterOptions, "imu">;
  readonly #strapdown: Strapdown;
  #state: NavigationState;
  #timeS: number;
  readonly #covariance: Matrix;
  #transition: Transition | undefined;
  #imu: ImuSeries;
  /** The IMU sample that holds the present instant. */
  #cursor = 0;
  readonly #sample = new Float64Array(7);
  readonly #F = zeros(STATE_COUNT, STATE_COUNT);
  /** Its force and attitude are integrals since the last propagation, and become means just before the next. */
  readonly #motion: Motion;

  constructor({ imu, ...options }: InertialFilterOptions) {
    this.#options = options;
    this.#imu = imu;
    this.#state = options.state;
    this.#timeS = options.timeS;
    this.#covariance = clone(options.covariance);
    this.#strapdown = new Strapdown(options.state);
    const { place, velocity } = this.#strapdown;
    this.#motion = { place, velocity, force: new Float64Array(3), bodyToEnu: new Float64Array(9) };
    this.#restartTransition();
  }

  /** The estimate, of the IMU's own position rather than the antenna's. */
  get state(): NavigationState {
    return this.#state;
  }

  /** A copy of the error states' covariance. */
  get covariance(): Matrix {
    return clone(this.#covariance);
  }

  /** How fast the body turned in the last step, in its own axes. */
  get turnRateRadps(): Vector3 {
    const last = this.#strapdown.previous;
    return [last[0] / last[6], last[1] / last[6], last[2] / last[6]];
  }

  /** Goes on with another part of the same recording, which must hold the present instant. */
  continueWith(imu: ImuSeries): void {
    this.#imu = imu;
    this.#cursor = 0;
  }

  #restartTransition(): void {
    if (!this.#options.recordTransitions) return;
    this.#transition = { Phi: identity(STATE_COUNT), Q: zeros(STATE_COUNT, STATE_COUNT) };
  }

  #propagate(dt: number): void {
    const { force, bodyToEnu } = this.#motion, F = this.#F, { noise } = this.#options;
    for (let i = 0; i < 3; i++) force[i] /= dt;
    for (let i = 0; i < 9; i++) bodyToEnu[i] /= dt;
    errorDynamics(F, this.#motion);
    for (let i = 0; i < 3; i++) force[i] = 0;
    for (let i = 0; i < 9; i++) bodyToEnu[i] = 0;
    propagateCovariance(F, dt, this.#covariance);
    addProcessNoise(this.#covariance, noise, dt);
    if (!this.#transition) return;
    applyTransition(F, dt, this.#transition.Phi);
    propagateCovariance(F, dt, this.#transition.Q);
    addProcessNoise(this.#transition.Q, noise, dt);
  }

  /** Navigates on the IMU alone up to `timeS`, splitting a sample that straddles it. */
  advanceTo(timeS: number): void {
    const { timeS: edges, increments } = this.#imu, { covarianceStepS } = this.#options;
    if (timeS < this.#timeS - SAME_TIME_S || timeS > edges[edges.length - 1] + SAME_TIME_S) {
      throw new RangeError(
        `the filter is at ${this.#timeS} s and its IMU ends at ${edges.at(-1)} s: cannot reach ${timeS} s`,
      );
    }
    const state = this.#state, strapdown = this.#strapdown, sample = this.#sample, { force, bodyToEnu } = this.#motion;
    const biases = Float64Array.of(...state.gyroBiasRadps, ...state.accelBiasMps2);
    let now = this.#timeS, k = this.#cursor, pendingS = 0;
    while (now < timeS - SAME_TIME_S) {
      while (k + 2 < edges.length && edges[k + 1] <= now + SAME_TIME_S / 2) k++;
      const end = Math.min(edges[k + 1], timeS), dt = sample[6] = end - now;
      if (dt <= 0) break;
      const share = dt / (edges[k + 1] - edges[k]);
      for (let i = 0; i < 6; i++) sample[i] = share * increments[6 * k + i] - biases[i] * dt;
      strapdown.step(sample);
      for (let i = 0; i < 3; i++) force[i] += strapdown.forceIncrement[i];
      for (let i = 0; i < 9; i++) bodyToEnu[i] += strapdown.bodyToEnu[i] * dt;
      now = end;
      pendingS += dt;
      if (pendingS < covarianceStepS - SAME_TIME_S && now < timeS - SAME_TIME_S) continue;
      this.#propagate(pendingS);
      pendingS = 0;
    }
    this.#state = { ...state, ...strapdown.pose, clockM: state.clockM + state.driftMps * (now - this.#timeS) };
    this.#timeS = now;
    this.#cursor = k;
  }

  /** Advances to an epoch, and sets its measurements against the prediction. */
  predict(epoch: GnssEpoch): FilterEpoch {
    this.advanceTo(epoch.timeS);
    const { H, R, z, labels } = linearise(this.#state, epoch, {
      leverArmM: this.#options.leverArmM ?? [0, 0, 0],
      turnRateRadps: this.turnRateRadps,
    });
    const transition = this.#transition;
    this.#restartTransition();
    const xbar = new Float64Array(STATE_COUNT);
    return {
      timeS: epoch.timeS,
      H,
      R,
      z,
      xbar,
      Pbar: this.covariance,
      labels: labels.concat(STATE_LABELS),
      transition,
    };
  }

  /** Feeds the estimated errors back into the navigation solution, and takes on their covariance. */
  correct({ estimate, covariance }: Solution): void {
    this.#state = corrected(this.#state, estimate);
    this.#strapdown.pose = this.#state;
    this.#covariance.data.set(covariance.data);
  }
}

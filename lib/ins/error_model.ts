// How the 17 error states evolve: ẋ = F x + noise (Groves 2013, 14.2.4, here in east-north-up and in metres).
import type { Matrix } from "../numeric/matrix.ts";
import { EARTH_RATE_RADPS, meridianRadius, normalGravity, primeVerticalRadius } from "../earth/wgs84.ts";
import { ACCEL_BIAS, ATTITUDE, CLOCK, DRIFT, GYRO_BIAS, POSITION, STATE_COUNT as N, VELOCITY } from "./states.ts";

/** The motion about which the errors are linearised, averaged over the interval in question. */
export interface Motion {
  /** Latitude (rad), longitude (rad), height (m). */
  readonly place: Float64Array;
  readonly velocity: Float64Array;
  /** Specific force in east-north-up. */
  readonly force: Float64Array;
  readonly bodyToEnu: Float64Array;
}

/** Spectral densities of the white noises that drive the states, each in its state's unit squared per second. */
export interface ProcessNoise {
  readonly velocity: number;
  readonly attitude: number;
  readonly gyroBias: number;
  readonly accelBias: number;
  readonly clock: number;
  readonly drift: number;
}

/** Writes −[a×] off the diagonal of the 3 × 3 block at (`row`, `col`). */
function setMinusCross(f: Float64Array, row: number, col: number, x: number, y: number, z: number): void {
  const at = row * N + col;
  f[at + 1] = z, f[at + 2] = -y;
  f[at + N] = -z, f[at + N + 2] = x;
  f[at + 2 * N] = y, f[at + 2 * N + 1] = -x;
}

/**
 * Writes the non-zero entries of F. Of a position error's effects on velocity and attitude, only the vertical gravity
 * gradient is kept: the rest are hundreds of times smaller.
 */
export function errorDynamics({ data: f }: Matrix, { place, velocity, force, bodyToEnu }: Motion): void {
  const sin = Math.sin(place[0]), cos = Math.sqrt(1 - sin * sin), tan = sin / cos;
  const perNorth = 1 / (meridianRadius(sin) + place[2]), perEast = 1 / (primeVerticalRadius(sin) + place[2]);
  const vE = velocity[0], vN = velocity[1], vU = velocity[2];
  const earthN = EARTH_RATE_RADPS * cos, earthU = EARTH_RATE_RADPS * sin;
  const turnE = -vN * perNorth, turnN = earthN + vE * perEast, turnU = earthU + vE * tan * perEast;

  // Position: δv, and the convergence of the meridians.
  const r = POSITION * N + POSITION;
  f[r] = vU * perEast - vN * tan * perNorth, f[r + 1] = vE * tan * perNorth, f[r + 2] = -vE * perEast;
  f[r + N + 1] = vU * perNorth, f[r + N + 2] = -vN * perNorth;
  for (let i = 0; i < 3; i++) f[(POSITION + i) * N + VELOCITY + i] = 1;

  // Velocity: −(2ω_ie + ω_en) × δv + v × δω_en − f × φ − C δb_a + δg.
  const v = VELOCITY * N + VELOCITY;
  setMinusCross(f, VELOCITY, VELOCITY, turnE, turnN + earthN, turnU + earthU);
  f[v] = (vN * tan - vU) * perEast;
  f[v + N] -= vE * tan * perEast, f[v + N + 1] = -vU * perNorth;
  f[v + 2 * N] += vE * perEast, f[v + 2 * N + 1] += vN * perNorth;
  setMinusCross(f, VELOCITY, ATTITUDE, force[0], force[1], force[2]);
  f[(VELOCITY + 2) * N + POSITION + 2] = normalGravity(sin, place[2] - 0.5) - normalGravity(sin, place[2] + 0.5);

  // Attitude: −ω_in × φ − δω_en − C δb_g.
  setMinusCross(f, ATTITUDE, ATTITUDE, turnE, turnN, turnU);
  const a = ATTITUDE * N + VELOCITY;
  f[a + 1] = perNorth, f[a + N] = -perEast, f[a + 2 * N] = -tan * perEast;

  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      f[(VELOCITY + i) * N + ACCEL_BIAS + j] = f[(ATTITUDE + i) * N + GYRO_BIAS + j] = -bodyToEnu[3 * i + j];
    }
  }
  f[CLOCK * N + DRIFT] = 1;
}

/** Adds the noise of a rate, of density `density`, to it and to the state that integrates it. */
function addIntegrated(p: Float64Array, state: number, rate: number, density: number, dt: number): void {
  p[rate * N + rate] += density * dt;
  p[rate * N + state] = p[state * N + rate] += density * dt * dt / 2;
  p[state * N + state] += density * dt * dt * dt / 3;
}

/** Adds `dt` seconds of process noise to a covariance. The sensors' axes are alike, so attitude does not enter. */
export function addProcessNoise({ data: p }: Matrix, noise: ProcessNoise, dt: number): void {
  for (let i = 0; i < 3; i++) {
    addIntegrated(p, POSITION + i, VELOCITY + i, noise.velocity, dt);
    p[(ATTITUDE + i) * (N + 1)] += noise.attitude * dt;
    p[(GYRO_BIAS + i) * (N + 1)] += noise.gyroBias * dt;
    p[(ACCEL_BIAS + i) * (N + 1)] += noise.accelBias * dt;
  }
  addIntegrated(p, CLOCK, DRIFT, noise.drift, dt);
  p[CLOCK * (N + 1)] += noise.clock * dt;
}

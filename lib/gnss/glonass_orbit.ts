// A GLONASS satellite's state, by integrating its equations of motion, as the GLONASS ICD prescribes.
// The frame, PZ-90.11, is within centimetres of WGS-84.
import type { GlonassEphemeris } from "./ephemeris.ts";
import type { SatelliteState } from "./orbit.ts";
import type { Vector3 } from "../numeric/vector3.ts";

const GM = 3.986004418e14;
const EARTH_RATE_RADPS = 7.292115e-5;
const OBLATENESS = 1.5 * 1.08262575e-3 * GM * 6378136 ** 2;
/** Of the integration, which then misses the orbit by a millimetre in half an hour. */
const STEP_S = 60;

/** The time derivative of `state`, which is position and then velocity. */
function derive(state: Float64Array, pull: Vector3, rate: Float64Array): void {
  const x = state[0], y = state[1], z = state[2], r2 = x * x + y * y + z * z, r3 = r2 * Math.sqrt(r2);
  const bulge = OBLATENESS / (r2 * r3), radial = -GM / r3 - bulge * (1 - 5 * z * z / r2);
  const level = radial + EARTH_RATE_RADPS * EARTH_RATE_RADPS;
  rate[0] = state[3], rate[1] = state[4], rate[2] = state[5];
  rate[3] = level * x + 2 * EARTH_RATE_RADPS * state[4] + pull[0];
  rate[4] = level * y - 2 * EARTH_RATE_RADPS * state[3] + pull[1];
  // Along z, the gradient of the J₂ term has 3 − 5z²/r² in place of 1 − 5z²/r².
  rate[5] = (radial - 2 * bulge) * z + pull[2];
}

const [k1, k2, k3, k4, trial, result] = Array.from({ length: 6 }, () => new Float64Array(6));

/** One step of the classical Runge–Kutta method, in place. */
function advance(state: Float64Array, pull: Vector3, stepS: number): void {
  derive(state, pull, k1);
  for (let i = 0; i < 6; i++) trial[i] = state[i] + k1[i] * stepS / 2;
  derive(trial, pull, k2);
  for (let i = 0; i < 6; i++) trial[i] = state[i] + k2[i] * stepS / 2;
  derive(trial, pull, k3);
  for (let i = 0; i < 6; i++) trial[i] = state[i] + k3[i] * stepS;
  derive(trial, pull, k4);
  for (let i = 0; i < 6; i++) state[i] += (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]) * stepS / 6;
}

/** For each ephemeris, the state last reached, and after how many whole steps (negative before `toe`). */
const reached = new WeakMap<GlonassEphemeris, { steps: number; readonly state: Float64Array }>();

/** Always integrates outwards from `toe`, so that the result does not depend on what was asked before. */
function stateAfter(ephemeris: GlonassEphemeris, steps: number): Float64Array {
  let last = reached.get(ephemeris);
  if (!last) reached.set(ephemeris, last = { steps: NaN, state: new Float64Array(6) });
  if (!(last.steps * steps >= 0 && Math.abs(last.steps) <= Math.abs(steps))) {
    last.state.set(ephemeris.positionM);
    last.state.set(ephemeris.velocityMps, 3);
    last.steps = 0;
  }
  const sign = Math.sign(steps);
  for (; sign * last.steps < sign * steps; last.steps += sign) {
    advance(last.state, ephemeris.accelerationMps2, sign * STEP_S);
  }
  return last.state;
}

/** The broadcast clock terms already hold the effect of relativity. */
export function glonassState(ephemeris: GlonassEphemeris, sinceToeS: number): SatelliteState {
  const steps = Math.trunc(sinceToeS / STEP_S);
  result.set(stateAfter(ephemeris, steps));
  advance(result, ephemeris.accelerationMps2, sinceToeS - steps * STEP_S);
  return {
    positionM: [result[0], result[1], result[2]],
    velocityMps: [result[3], result[4], result[5]],
    clockS: ephemeris.af0 + ephemeris.af1 * sinceToeS,
    clockDriftSps: ephemeris.af1,
  };
}

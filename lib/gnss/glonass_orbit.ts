// A GLONASS satellite's state, by integrating its equations of motion (GLONASS ICD 5.1, A.3.1.2).
// The frame, PZ-90.11, is within centimetres of WGS-84.
import type { GlonassEphemeris } from "./ephemeris.ts";
import type { SatelliteState } from "./orbit.ts";
import type { Vector3 } from "../numeric/vector3.ts";

const GM = 3.986004418e14;
const EARTH_RATE_RADPS = 7.292115e-5;
const OBLATENESS = 1.5 * 1.08262575e-3 * GM * 6378136 ** 2;
/** Of the integration. A cubic between two steps then misses the orbit by 0.1 mm. */
const STEP_S = 30;

/** The time derivative of `state`, which is position and then velocity. */
function derive(state: Float64Array, pull: Vector3, rate: Float64Array): void {
  const x = state[0], y = state[1], z = state[2], r2 = x * x + y * y + z * z, r3 = r2 * Math.sqrt(r2);
  const bulge = OBLATENESS / (r2 * r3), radial = -GM / r3 - bulge * (1 - 5 * z * z / r2);
  const level = radial + EARTH_RATE_RADPS * EARTH_RATE_RADPS;
  rate[0] = state[3], rate[1] = state[4], rate[2] = state[5];
  rate[3] = level * x + 2 * EARTH_RATE_RADPS * state[4] + pull[0];
  rate[4] = level * y - 2 * EARTH_RATE_RADPS * state[3] + pull[1];
  // The ICD prints 1 − 5z²/r² here too, but the gradient of the J₂ term has 3 − 5z²/r².
  rate[5] = (radial - 2 * bulge) * z + pull[2];
}

const [k1, k2, k3, k4, trial] = Array.from({ length: 5 }, () => new Float64Array(6));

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

/** The states at the two ends of one step: `inner` is `steps` steps of `stepS` from `toe`, and `outer` one more. */
interface Segment {
  steps: number;
  stepS: number;
  readonly inner: Float64Array;
  readonly outer: Float64Array;
}

/** The segment last used of each ephemeris, which usually serves the next epoch too. */
const segments = new WeakMap<GlonassEphemeris, Segment>();

function segmentAt(ephemeris: GlonassEphemeris, sinceToeS: number): Segment {
  const stepS = sinceToeS < 0 ? -STEP_S : STEP_S, steps = Math.floor(sinceToeS / stepS);
  let segment = segments.get(ephemeris);
  if (!segment) {
    segment = { steps: -1, stepS: 0, inner: new Float64Array(6), outer: new Float64Array(6) };
    segments.set(ephemeris, segment);
  }
  // Always outwards from `toe`, so that the result does not depend on what was asked before.
  if (segment.stepS !== stepS || segment.steps > steps) {
    segment.outer.set(ephemeris.positionM);
    segment.outer.set(ephemeris.velocityMps, 3);
    segment.steps = -1, segment.stepS = stepS;
  }
  while (segment.steps < steps) {
    if (++segment.steps === steps) segment.inner.set(segment.outer);
    advance(segment.outer, ephemeris.accelerationMps2, stepS);
  }
  return segment;
}

/** The broadcast clock terms already hold the effect of relativity. */
export function glonassState(ephemeris: GlonassEphemeris, sinceToeS: number): SatelliteState {
  const { steps, stepS, inner: a, outer: b } = segmentAt(ephemeris, sinceToeS);
  // Hermite's cubic through both ends' positions and velocities, and its derivative.
  const s = sinceToeS / stepS - steps, r = 1 - s;
  const p0 = s * s * (3 - 2 * s), p1 = stepS * s * r * r, p2 = -stepS * s * s * r;
  const v0 = 6 * s * r / stepS, v1 = r * (1 - 3 * s), v2 = s * (3 * s - 2);
  const dx = b[0] - a[0], dy = b[1] - a[1], dz = b[2] - a[2];
  return {
    positionM: [
      a[0] + p0 * dx + p1 * a[3] + p2 * b[3],
      a[1] + p0 * dy + p1 * a[4] + p2 * b[4],
      a[2] + p0 * dz + p1 * a[5] + p2 * b[5],
    ],
    velocityMps: [v0 * dx + v1 * a[3] + v2 * b[3], v0 * dy + v1 * a[4] + v2 * b[4], v0 * dz + v1 * a[5] + v2 * b[5]],
    clockS: ephemeris.af0 + ephemeris.af1 * sinceToeS,
    clockDriftSps: ephemeris.af1,
  };
}

// A recording asks for nearly the same state again and again. So each orbit is computed every half minute, and a cubic
// through the values and rates at both ends (Hermite's) gives the states between, to 0.2 mm and 0.02 mm/s.
import type { Ephemeris } from "./ephemeris.ts";
import { type SatelliteState, satelliteState } from "./orbit.ts";

const SPAN_S = 30;

/** The `index`-th span from an ephemeris's `toe`. */
interface Span {
  readonly index: number;
  readonly start: SatelliteState;
  readonly end: SatelliteState;
}

const latestSpans = new WeakMap<Ephemeris, Span>();

function spanOf(ephemeris: Ephemeris, index: number): Span {
  const latest = latestSpans.get(ephemeris);
  if (latest?.index === index) return latest;
  const start = latest?.index === index - 1 ? latest.end : satelliteState(ephemeris, ephemeris.toe, -index * SPAN_S);
  const span = { index, start, end: satelliteState(ephemeris, ephemeris.toe, -(index + 1) * SPAN_S) };
  latestSpans.set(ephemeris, span);
  return span;
}

export function interpolatedState(ephemeris: Ephemeris, sinceToeS: number): SatelliteState {
  const index = Math.floor(sinceToeS / SPAN_S), { start, end } = spanOf(ephemeris, index);
  const { positionM: a, velocityMps: u } = start, { positionM: b, velocityMps: v } = end;
  // The weights of the whole change, the first rate and the last rate: in the value (p) and in its rate (q).
  const s = sinceToeS / SPAN_S - index, r = 1 - s;
  const p0 = s * s * (3 - 2 * s), p1 = SPAN_S * s * r * r, p2 = -SPAN_S * s * s * r;
  const q0 = 6 * s * r / SPAN_S, q1 = r * (1 - 3 * s), q2 = s * (3 * s - 2);
  const dx = b[0] - a[0], dy = b[1] - a[1], dz = b[2] - a[2], dt = end.clockS - start.clockS;
  return {
    positionM: [
      a[0] + p0 * dx + p1 * u[0] + p2 * v[0],
      a[1] + p0 * dy + p1 * u[1] + p2 * v[1],
      a[2] + p0 * dz + p1 * u[2] + p2 * v[2],
    ],
    velocityMps: [q0 * dx + q1 * u[0] + q2 * v[0], q0 * dy + q1 * u[1] + q2 * v[1], q0 * dz + q1 * u[2] + q2 * v[2]],
    clockS: start.clockS + p0 * dt + p1 * start.clockDriftSps + p2 * end.clockDriftSps,
    clockDriftSps: q0 * dt + q1 * start.clockDriftSps + q2 * end.clockDriftSps,
  };
}

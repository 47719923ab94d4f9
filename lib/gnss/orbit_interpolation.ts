// A recording asks for nearly the same state again and again. So each orbit is computed every half minute, and a cubic
// through the values and rates at both ends (Hermite's) gives the states between, to 0.2 mm and 0.02 mm/s.
import type { Ephemeris } from "./ephemeris.ts";
import { type SatelliteState, satelliteState } from "./orbit.ts";

const SPAN_S = 30;

/** The `index`-th span from an ephemeris's `toe`. Each end is x, y, z and the clock, and then their four rates. */
interface Span {
  index: number;
  readonly start: Float64Array;
  readonly end: Float64Array;
}

/** One for each ephemeris, written over as time goes on. */
const spans = new WeakMap<Ephemeris, Span>();

function fill(end: Float64Array, ephemeris: Ephemeris, index: number): void {
  const { positionM, clockS, velocityMps, clockDriftSps } = satelliteState(ephemeris, ephemeris.toe, -index * SPAN_S);
  for (let i = 0; i < 3; i++) end[i] = positionM[i], end[4 + i] = velocityMps[i];
  end[3] = clockS, end[7] = clockDriftSps;
}

function spanOf(ephemeris: Ephemeris, index: number): Span {
  let span = spans.get(ephemeris);
  if (!span) spans.set(ephemeris, span = { index: NaN, start: new Float64Array(8), end: new Float64Array(8) });
  if (span.index === index) return span;
  if (span.index === index - 1) span.start.set(span.end);
  else fill(span.start, ephemeris, index);
  fill(span.end, ephemeris, index + 1);
  span.index = index;
  return span;
}

const state = new Float64Array(8);

export function interpolatedState(ephemeris: Ephemeris, sinceToeS: number): SatelliteState {
  const index = Math.floor(sinceToeS / SPAN_S), { start, end } = spanOf(ephemeris, index);
  const s = sinceToeS / SPAN_S - index, r = 1 - s;
  for (let i = 0; i < 4; i++) {
    const change = end[i] - start[i], first = start[4 + i], last = end[4 + i];
    state[i] = start[i] + s * (s * (3 - 2 * s) * change + SPAN_S * r * (r * first - s * last));
    state[4 + i] = 6 * s * r * change / SPAN_S + r * (1 - 3 * s) * first + s * (3 * s - 2) * last;
  }
  return {
    positionM: [state[0], state[1], state[2]],
    velocityMps: [state[4], state[5], state[6]],
    clockS: state[3],
    clockDriftSps: state[7],
  };
}

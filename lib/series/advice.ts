// Which way to retune a filter. The size of the innovations tells the scale of R and Q, and their whiteness the ratio:
// a filter that trusts its prediction too much lags, so its corrections keep their sign, and one that trusts it too
// little overshoots, so they alternate.
import type { Label } from "../dia/model.ts";
import type { ElementNoise } from "./consistency.ts";

/** One change to a filter, and the elements that show the need for it, the clearest first. */
export interface Advice {
  readonly change: "raise R" | "lower R" | "raise Q" | "lower Q" | "model a bias" | "model correlated noise";
  readonly labels: readonly Label[];
}

/** Below this redundancy number, a measurement's test is mostly the prediction's error, and says little about R. */
const MOSTLY_PREDICTION = 0.25;
/** A wrong R for one sensor can by itself correlate the tests over time by about this much. */
const FROM_WRONG_R = 0.5;

/** Two figures within this ratio count as alike. */
const ALIKE = 1.1;

/** How far the variance factor is from 1 in the direction `sign`. */
const excess = ({ varianceFactor }: ElementNoise, sign: number) => sign * (varianceFactor - 1);
const lag = ({ autocorrelation }: ElementNoise) => autocorrelation ?? 0;

function largest(elements: readonly ElementNoise[], size: (element: ElementNoise) => number): number {
  return elements.reduce((most, element) => Math.max(most, size(element)), 0);
}

/** One wrong element spreads into the tests of the others, so only those that are half as wrong as the worst are named. */
function naming(change: Advice["change"], elements: ElementNoise[], size: (element: ElementNoise) => number): Advice[] {
  const worst = largest(elements, size);
  const named = elements.filter((element) => size(element) >= worst / 2).sort((a, b) => size(b) - size(a));
  return named.length > 0 ? [{ change, labels: named.map(({ label }) => label) }] : [];
}

/** The sensors whose errors last from one epoch to the next by themselves, and not because of the states or of R. */
function lastingErrors(sensors: ElementNoise[], states: ElementNoise[]): Advice[] {
  const coloured = sensors.filter(({ whitenessOff }) => whitenessOff > 0);
  const offset = ({ mean }: ElementNoise) => mean * mean;
  const biased = coloured.filter((sensor) =>
    offset(sensor) > sensor.varianceFactor / 2 && offset(sensor) > ALIKE ** 2 * largest(states, offset)
  );
  if (biased.length > 0) return naming("model a bias", biased, offset);
  const otherCauses = Math.max(
    ALIKE * largest(states, lag),
    sensors.some(({ varianceOff }) => varianceOff) ? FROM_WRONG_R : 0,
  );
  return naming("model correlated noise", coloured.filter((sensor) => lag(sensor) > otherCauses), lag);
}

function changesOfR(wrong: (sign: number) => ElementNoise[]): Advice[] {
  return [
    ...naming("raise R", wrong(1), (sensor) => excess(sensor, 1)),
    ...naming("lower R", wrong(-1), ({ varianceFactor }) => -Math.log(varianceFactor)),
  ];
}

export function adviceFor(elements: readonly ElementNoise[]): Advice[] {
  const sensors = elements.filter(({ isState }) => !isState), states = elements.filter(({ isState }) => isState);
  const lasting = lastingErrors(sensors, states);
  if (lasting.length > 0) {
    // Errors that last spoil the tests of the states and of the sensors beside them. The white ones can still be judged.
    const white = sensors.filter((sensor) => sensor.whitenessOff <= 0 && lag(sensor) < FROM_WRONG_R / 2);
    return [...lasting, ...changesOfR((sign) => white.filter(({ varianceOff }) => varianceOff === sign))];
  }

  /** Whether a state's test is off as far as the sensor's, for a reason that points to Q. */
  const comesFromQ = (sensor: ElementNoise, sign: number) =>
    states.some((state) =>
      ALIKE * excess(state, sign) >= excess(sensor, sign) &&
      (state.whitenessOff === sign || (state.whitenessOff === 0 && sensor.redundancyNumber < MOSTLY_PREDICTION))
    );
  const wrongR = (sign: number) => sensors.filter((sensor) => sensor.varianceOff === sign && !comesFromQ(sensor, sign));
  const wrongQ = (sign: number) =>
    states.filter((state) => {
      // Whiteness shows only the ratio of Q to R, so too small a Q looks like too large an R, and the reverse.
      if (state.whitenessOff !== 0) {
        return state.whitenessOff === sign && (wrongR(-sign).length === 0 || state.varianceOff === sign);
      }
      // A wrong R makes the prediction wrong too, so it has to be mended before a white test says anything about Q.
      return state.varianceOff === sign && wrongR(sign).length === 0;
    });
  return [
    ...changesOfR(wrongR),
    ...naming("raise Q", wrongQ(1), (state) => Math.max(excess(state, 1), lag(state))),
    ...naming("lower Q", wrongQ(-1), (state) => Math.max(excess(state, -1), -lag(state))),
  ];
}

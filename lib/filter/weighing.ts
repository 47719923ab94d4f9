// How much each measurement counts in a tracker's update.
import type { Label } from "../dia/model.ts";
import type { Sighting } from "../gnss/corrections.ts";
import { reflectedRateSigmaMps, type Repeats } from "../gnss/range_noise.ts";
import { UNKNOWNS } from "../gnss/snapshot.ts";
import { VELOCITY } from "../ins/states.ts";
import { type Range, RangeNormals } from "../integrity/range_normals.ts";
import { robustWeights } from "../integrity/robust_weights.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { norm } from "../numeric/vector3.ts";
import type { Tracker, Weighed } from "./tracker.ts";

export interface RateWeighing {
  /** The range rates that are fit to use, against the predicted velocity and with their weights in their σ. */
  readonly rates: readonly Range[];
  readonly rejected: readonly Label[];
  /** Whether the range rates agree with each other, and not with the prediction. */
  readonly isWrongVelocity: boolean;
}

const NO_RATES: RateWeighing = { rates: [], rejected: [], isWrongVelocity: false };

/** The tracker's prediction of its position or its velocity. */
export function predictionOf(tracker: Tracker, first: number): RangeNormals {
  return new RangeNormals().predict(tracker.errors, first, [1, 1, 1]);
}

export function weighRates(
  tracker: Tracker,
  sightings: readonly Sighting[],
  { fast }: Repeats,
  tailDof: number,
  rules: TestRules,
): RateWeighing {
  if (!sightings.some(({ rangeRate }) => rangeRate)) return NO_RATES;
  const all: Range[] = [], innovations = tracker.innovations(sightings).rates;
  const speedMps = norm(tracker.navigator.estimate.velocityMps!);
  sightings.forEach(({ label, towards, rangeRate, reflectionSigmaM }, i) => {
    if (!rangeRate) return;
    const sigma = Math.sqrt(rangeRate.sigmaMps ** 2 + reflectedRateSigmaMps(reflectionSigmaM, speedMps) ** 2);
    all.push({ label, clock: 0, towards, misclosure: innovations[i], sigma });
  });
  const screened = screen(all, fast, tailDof, rules, predictionOf(tracker, VELOCITY));
  if (screened.rejected.length === 0 || screened.rates.length > UNKNOWNS) return screened;
  // Any four fit some velocity, so those that are left prove nothing. But all of them may agree on another one.
  const { statistic, dof } = RangeNormals.of(all).solve();
  const agree = dof > 0 && statistic <= rules.thresholds(dof).critical;
  // Without an IMU, that is no more than a sharp manoeuvre.
  if (agree && tracker.navigator.kind === "kinematic") return screen(all, fast, tailDof, rules);
  return { rates: [], rejected: all.map(({ label }) => label), isWrongVelocity: agree && screened.rejected.length > 1 };
}

function screen(
  all: readonly Range[],
  repeats: number,
  tailDof: number,
  rules: TestRules,
  prediction?: RangeNormals,
): RateWeighing {
  const { weights, residuals } = robustWeights(all, { long: tailDof, short: tailDof }, prediction);
  const { critical } = rules.eachOf(all.length), rates: Range[] = [], rejected: Label[] = [];
  all.forEach(({ label, clock, towards, misclosure, sigma }, i) => {
    if (residuals[i] ** 2 > critical) rejected.push(label);
    else rates.push({ label, clock, towards, misclosure, sigma: sigma * Math.sqrt(repeats / weights[i]) });
  });
  return { rates, rejected, isWrongVelocity: false };
}

/**
 * `weights` are the shares that the pseudoranges keep, and what one loses is taken for a reflection. A satellite whose
 * pseudorange is left out loses its range rate too, since whatever spoils the one may spoil the other unseen.
 */
export function weigh(
  sightings: readonly Sighting[],
  weights: readonly number[],
  rates: readonly Range[],
  { fast, reflection }: Repeats,
): Weighed {
  let next = 0;
  return {
    sightings,
    codeVariances: sightings.map(({ sigma, fastSigmaM, reflectionSigmaM }, i) =>
      fast * fastSigmaM ** 2 + reflection * (reflectionSigmaM ** 2 + sigma * sigma * (1 / weights[i] - 1))
    ),
    rateVariances: sightings.map(({ label }, i) => {
      const rate = rates[next]?.label === label ? rates[next++] : undefined;
      return rate && weights[i] > 0 ? rate.sigma ** 2 : Infinity;
    }),
  };
}

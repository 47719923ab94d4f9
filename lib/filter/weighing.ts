// How much each measurement counts in the estimator. It expects reflections everywhere, which costs little in open sky
// and means that it never has to wait for a street to be recognised.
import type { Label } from "../dia/model.ts";
import type { Sighting } from "../gnss/corrections.ts";
import { type NoiseModel, rangeRateSigmaMps, reflectionGrowth, type Repeats } from "../gnss/range_noise.ts";
import { shifted, type Sky } from "../gnss/sky.ts";
import { UNKNOWNS } from "../gnss/snapshot.ts";
import { POSITION, VELOCITY } from "../integrity/range_filter.ts";
import { type Range, RangeNormals } from "../integrity/range_normals.ts";
import { linearAbout } from "../integrity/relinearisation.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { Verdict } from "../integrity/verdict.ts";
import { norm, type Vector3 } from "../numeric/vector3.ts";
import type { Estimator } from "./estimator.ts";
import { rangeTails, softWeights } from "./soft_weights.ts";

/** One epoch's measurements, with their weights in their σ. */
export interface Weighed {
  /** Where the pseudoranges are counted from. The range rates are against an antenna at rest. */
  readonly originM: Vector3;
  readonly codes: readonly (Range & { readonly slowSigmaM: number })[];
  readonly rates: readonly Range[];
  /** The share of its weight that each satellite's pseudorange kept. One that was dropped is missing. */
  readonly weights: ReadonlyMap<Label, number>;
  /** Satellites whose range rate fails its w-test, and so has next to no weight. */
  readonly failedRates: readonly Label[];
}

interface Weighing {
  readonly noise: NoiseModel;
  readonly repeats: Repeats;
  readonly rules: TestRules;
}

/** The σ of a reflection in any signal, and that of a further one in a signal of 45 dB-Hz. */
const REFLECTION_M = 1;
/** For each m/s of speed and each metre of reflection, the σ of the range rate in m/s. */
const RATE_PER_REFLECTION = 0.003;
/** Weak signals are given this many times the variance of their tracking noise, for the reflections' sake. */
const RATE_CAUTION = (4 / 3) ** 2;
/** How many times wider σ is in the first round of weighing. */
const FIRST_WIDENING = { code: 3, rate: 10 };

function expectedReflectionM({ weakness, reflectionSigmaM }: Sighting, noise: NoiseModel): number {
  const isStated = !noise.adapt || noise.reflectionSigmaM !== undefined;
  return isStated ? reflectionSigmaM : REFLECTION_M * Math.hypot(1, reflectionGrowth(weakness));
}

function weighCodes(
  { filter }: Estimator,
  sightings: readonly Sighting[],
  { noise, repeats, rules }: Weighing,
): Pick<Weighed, "codes" | "weights"> {
  const reflectionsM = sightings.map((sighting) => expectedReflectionM(sighting, noise));
  const ranges = sightings.map(({ label, clock, towards, misclosure, fastSigmaM, slowSigmaM }, i) => (
    { label, clock, towards, misclosure, sigma: Math.hypot(fastSigmaM, reflectionsM[i], slowSigmaM), slowSigmaM }
  ));
  const softness = {
    ...rangeTails(noise),
    firstWidening: FIRST_WIDENING.code,
    repeats: noise.adapt ? repeats.reflection : repeats.fast,
  };
  const prediction = filter.normals(POSITION);
  // Noise that the user has stated is normal, for as long as the ranges fit it.
  const isNormal = !noise.adapt && rules.passes(RangeNormals.of(ranges).solve(prediction));
  const weights = isNormal
    ? ranges.map(() => 1)
    : softWeights(ranges, softness, filter.triple(POSITION), prediction).weights;
  const codes = ranges.map((range, i) => {
    // What a range loses of its weight is taken for a reflection.
    const expected = reflectionsM[i] ** 2 + range.sigma ** 2 * (1 / weights[i] - 1);
    // Where larger reflections have been learnt, it is larger in step. The weights stay as sharp as they were.
    const { reflectionSigmaM } = sightings[i];
    const reflected = reflectionSigmaM > reflectionsM[i]
      ? expected * (reflectionSigmaM / reflectionsM[i]) ** 2
      : expected;
    const fast = sightings[i].fastSigmaM ** 2;
    return { ...range, sigma: Math.sqrt(repeats.fast * fast + repeats.reflection * reflected + range.slowSigmaM ** 2) };
  });
  return { codes, weights: new Map(codes.map(({ label }, i) => [label, weights[i]])) };
}

function weighRates(
  { filter, navigator: { estimate: { velocityMps } } }: Estimator,
  sightings: readonly Sighting[],
  codeWeights: Weighed["weights"],
  { noise, repeats, rules }: Weighing,
): Pick<Weighed, "rates" | "failedRates"> {
  const measured = sightings.filter(({ rate }) => rate);
  const hasSpare = measured.length > UNKNOWNS + rules.maxFaults;
  const all = measured.map((sighting) => {
    const tracking = noise.rangeRateSigmaMps ?? rangeRateSigmaMps(RATE_CAUTION * sighting.weakness);
    const reflected = RATE_PER_REFLECTION * norm(velocityMps!) * expectedReflectionM(sighting, noise);
    // A signal whose range looks reflected has a suspect Doppler too, so that keeps the root of the range's weight.
    // With none to spare, the velocity would be left to the very ranges that are reflected.
    const share = hasSpare ? Math.sqrt(codeWeights.get(sighting.label)!) : 1;
    return { ...sighting.rate!, sigma: Math.sqrt((tracking * tracking + reflected * reflected) / share) };
  });
  if (all.length === 0) return { rates: [], failedRates: [] };
  const { weights, residuals } = softWeights(
    all.map((rate) => shifted(rate, velocityMps!)),
    { longDof: noise.tailDof, shortDof: noise.tailDof, firstWidening: FIRST_WIDENING.rate, repeats: repeats.fast },
    filter.triple(VELOCITY),
    filter.normals(VELOCITY),
  );
  const { critical } = rules.eachOf(all.length);
  return {
    rates: all.map((rate, i) => ({ ...rate, sigma: rate.sigma * Math.sqrt(repeats.fast / weights[i]) })),
    failedRates: all.filter(({ sigma }, i) => (residuals[i] / sigma) ** 2 > critical).map(({ label }) => label),
  };
}

/**
 * Only a verdict without rivals drops a satellite. Its range rate goes too, since whatever spoils the one may spoil the
 * other unseen. All else is weighed softly against the prediction.
 */
export function weigh(estimator: Estimator, sky: Sky, verdict: Verdict, weighing: Weighing): Weighed {
  const isSure = verdict.isResolved && verdict.rivals.length === 0;
  const { codes: all } = linearAbout(sky, estimator.filter.triple(POSITION));
  const sightings = isSure ? all.filter(({ label }) => !verdict.exclusions.has(label)) : all;
  const { codes, weights } = weighCodes(estimator, sightings, weighing);
  return { originM: sky.originM, codes, weights, ...weighRates(estimator, sightings, weights, weighing) };
}

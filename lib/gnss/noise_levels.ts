// Learns how noisy the receiver and its surroundings are, from quantiles that a few faulty satellites hardly move.
import type { Label } from "../dia/model.ts";
import { type Range, RangeFit, RangeNormals } from "../integrity/range_normals.ts";
import { chiSquareCritical } from "../numeric/distributions.ts";
import { RunningQuantile } from "../numeric/running_quantile.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Sighting } from "./corrections.ts";
import type { NoiseLevels, NoiseModel } from "./range_noise.ts";

/** How many epochs the fast noise rests on. */
export const NOISE_WINDOW = 61;
/** Reflections come and go along a street, so they rest on more epochs, and on the worse ones. */
const REFLECTIONS = { window: 300, quantile: 0.85 };
/** By chance alone, a residual's square is seldom more than so many times the usual one of its rank. */
const ORDINARY = 2.5;
/** A signal that is later than a chip of its code is no longer taken for the direct one. */
const LONGEST_REFLECTION_M = 300;
const FEWEST_SAMPLES = 7;
/** The variance of a second difference of white noise. */
const SECOND_DIFFERENCE = 6;

const medians: number[] = [];

/** One satellite's ranges at three epochs, weighted alike. */
type Triple = { -readonly [Key in keyof Range]: Range[Key] }[];
const triples: Triple[] = [];

/**
 * The fast noise over its model, from second differences in time of the residuals of three epochs. They are blind to a
 * constant bias and to a ramp. `worst` is the satellite that stands out most. Undefined without redundancy.
 */
function fastRatio(
  epochs: readonly (readonly Sighting[])[],
  leftOut: readonly Label[],
): { ratio: number; worst?: Label } | undefined {
  const normals = epochs.map(() => new RangeNormals());
  let count = 0;
  for (let i = 0; i < epochs[2].length; i++) {
    const { label, clock, towards, fastSigmaM } = epochs[2][i];
    const find = (all: readonly Sighting[]) =>
      all[i]?.label === label ? all[i] : all.find((one) => one.label === label);
    const own = [find(epochs[0]), find(epochs[1]), epochs[2][i]];
    if (leftOut.includes(label) || !own[0] || !own[1]) continue;
    const triple = triples[count++] ??= epochs.map(() => ({ label, clock, towards, misclosure: 0.5, sigma: 0.5 }));
    for (let k = 0; k < 3; k++) {
      const range = triple[k];
      range.label = label,
        range.clock = clock,
        range.towards = own[k]!.towards,
        range.misclosure = own[k]!.misclosure,
        range.sigma = fastSigmaM;
      normals[k].add(range);
    }
  }
  const fits = normals.map((one) => one.solve()), differences = new RangeNormals();
  for (let i = 0; i < count; i++) {
    const [first, second, third] = triples[i];
    third.misclosure = normals[0].residual(first, fits[0]) - 2 * normals[1].residual(second, fits[1]) +
      normals[2].residual(third, fits[2]);
    differences.add(third);
  }
  const fit = differences.solve(), { statistic, dof } = fit, without = new RangeFit();
  if (dof === 0) return undefined;
  const ratio = Math.sqrt(statistic / (SECOND_DIFFERENCE * (medians[dof] ??= chiSquareCritical(0.5, dof))));
  let worst: Label | undefined, least = statistic;
  for (let i = 0; i < count && ratio > 1; i++) {
    if (!differences.solveWithout(triples[i][2], fit, without) || without.statistic >= least) continue;
    worst = triples[i][2].label, least = without.statistic;
  }
  return { ratio, worst };
}

export class NoiseEstimator {
  readonly #fastScales = new RunningQuantile(NOISE_WINDOW, 0.5);
  #reflectionsM = new RunningQuantile(REFLECTIONS.window, REFLECTIONS.quantile);
  /** By the number of satellites: the usual square of the normalised residual that ranks next after `maxFaults`. */
  readonly #usualSquares: number[] = [];
  #quietEpochs = 0;
  readonly #noisy = { label: "", votes: 0 };
  #recent: (readonly Sighting[])[] = [];
  #excluded: readonly Label[] = [];

  constructor(readonly noise: NoiseModel, readonly maxFaults: number) {}

  get levels(): NoiseLevels {
    const learnt = (samples: RunningQuantile): number => samples.count < FEWEST_SAMPLES ? 0 : samples.value;
    return {
      // Smoothing in the receiver makes errors look smaller from one epoch to the next than they are.
      fastScale: Math.max(1, learnt(this.#fastScales)),
      reflectionM: this.noise.reflectionSigmaM ??
        (this.#quietEpochs < NOISE_WINDOW ? this.noise.reflectionShare * learnt(this.#reflectionsM) : 0),
    };
  }

  /** The next epoch does not follow on the last. */
  interrupt(): void {
    this.#recent = [];
  }

  /** Ends a rehearsal. Only its usual reflections are kept: its worst would otherwise count before they have come. */
  settle(): void {
    const { count, window, share } = this.#reflectionsM, usualM = this.#reflectionsM.at(0.5);
    this.#reflectionsM = new RunningQuantile(window, share);
    for (let i = 0; i < count; i++) this.#reflectionsM.add(usualM);
    this.interrupt();
  }

  /** Takes sightings that were made with the present levels, and the estimator's position and weights for them. */
  add(sightings: readonly Sighting[], offsetM: Vector3, weights: readonly number[]): void {
    if (!this.noise.adapt) return;
    const excluded = sightings.filter((_, i) => weights[i] === 0).map(({ label }) => label);
    // Noise that is larger than modelled causes false exclusions, but seldom the same one twice.
    const faulty = excluded.filter((label) => this.#excluded.includes(label));
    this.#excluded = excluded;
    if (this.#recent.push(sightings) > 3) this.#recent.shift();
    if (this.#recent.length === 3) this.#addFastNoise(faulty);
    this.#addReflections(sightings, offsetM, weights);
  }

  #addFastNoise(faulty: readonly Label[]): void {
    const all = fastRatio(this.#recent, faulty) ?? fastRatio(this.#recent, []), noisy = this.#noisy;
    if (!all) return;
    // A majority vote finds the one satellite, if any, that stands out again and again.
    if (all.worst !== undefined && all.worst === noisy.label) noisy.votes = Math.min(noisy.votes + 1, FEWEST_SAMPLES);
    else if (all.worst !== undefined && --noisy.votes <= 0) noisy.label = all.worst, noisy.votes = 1;
    const rest = noisy.votes > FEWEST_SAMPLES / 2 ? fastRatio(this.#recent, [...faulty, noisy.label]) : undefined;
    this.#fastScales.add((rest ?? all).ratio * this.levels.fastScale);
  }

  /** The sample is the least reflection that makes all residuals but the `maxFaults` worst look ordinary. */
  #addReflections(sightings: readonly Sighting[], [east, north, up]: Vector3, weights: readonly number[]): void {
    const count = sightings.length, { maxFaults } = this;
    const plain = sightings.map(({ fastSigmaM, slowSigmaM }) => fastSigmaM * fastSigmaM + slowSigmaM * slowSigmaM);
    const { statistic, dof } = RangeNormals.of(sightings, sightings.map(({ sigma }, i) => sigma * sigma / plain[i]))
      .solve();
    if (dof <= maxFaults) return;
    let sample = 0;
    // Ranges that agree with each other hold no reflections, wherever the estimator thinks that it is.
    if (statistic > ORDINARY * dof) {
      const normals = RangeNormals.of(sightings, weights), fit = Object.assign(new RangeFit(), { east, north, up });
      const usual = (this.#usualSquares[count] ??= chiSquareCritical((maxFaults + 1) / (count + 1), 1)) * dof / count;
      const excesses = sightings.flatMap((one, i) => {
        const residualM = normals.residual(one, fit), excess = residualM * residualM / usual - ORDINARY * plain[i];
        return excess > 0 && Math.abs(residualM) < LONGEST_REFLECTION_M ? [excess / one.exposure ** 2] : [];
      });
      sample = Math.sqrt(excesses.sort((a, b) => b - a)[maxFaults] ?? 0);
    }
    this.#reflectionsM.add(sample);
    this.#quietEpochs = sample > 0 ? 0 : this.#quietEpochs + 1;
  }
}

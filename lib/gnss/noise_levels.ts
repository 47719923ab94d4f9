// Learns how noisy the receiver and its surroundings are. It fits the pseudoranges by itself, and sees no weight or
// exclusion, so that a wrong verdict cannot come back as noise and confirm itself.
import type { Label } from "../dia/model.ts";
import { listHypotheses, type RangeHypothesis } from "../integrity/range_hypotheses.ts";
import { type Range, RangeFit, RangeNormals } from "../integrity/range_normals.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { chiSquareCritical } from "../numeric/distributions.ts";
import { RunningQuantile } from "../numeric/running_quantile.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Sighting } from "./corrections.ts";
import type { NoiseLevels, NoiseModel } from "./range_noise.ts";
import type { Sky } from "./sky.ts";

/** One epoch a second is a sample, whatever the receiver's rate. Stamps may be a little early. */
const SAMPLE_INTERVAL_S = 0.95;
/** How many samples the fast noise rests on. */
export const NOISE_WINDOW = 61;
/** Reflections come and go along a street, so they rest on more samples, and on the worse ones. */
const REFLECTIONS = { window: 300, quantile: 0.9 };
/** More than this would put weak signals a chip of their code late, where no receiver tracks them. It is a fault. */
const LARGEST_REFLECTION_M = 10;
const FEWEST_SAMPLES = 7;
/** After so many samples in a row with too few satellites, what was learnt of reflections may be of another street. */
const MOST_BLIND = 30;
/** A system with fewer satellites can hardly check itself, and takes the noise of all. */
const FEWEST_TO_STAND_ALONE = 6;
/** The variance of a second difference of white noise. */
const SECOND_DIFFERENCE = 6;
/** About how fast a satellite crosses the sky. */
const SKY_TURN_RADPS = 1.5e-4;
/** A satellite is noisy by itself if the others' variance is smaller by more than this without it. */
const ONE_NOISY = 2;

const medians: number[] = [];

/** The χ² over its mean. */
function misfitOf({ statistic, dof }: RangeFit): number {
  return statistic / dof;
}

function learnt(samples: RunningQuantile): number | undefined {
  return samples.count < FEWEST_SAMPLES ? undefined : samples.value;
}

/** An epoch's pseudoranges, each with the σ of the model's fast noise. */
interface Sample {
  readonly timeS: number;
  readonly ranges: ReadonlyMap<Label, Range>;
}

/**
 * The second differences in time of the residuals of three samples. They are blind to a bias and to a ramp, unless that
 * is so large that the turning of the sky shows. Then there are none.
 */
function secondDifferences(samples: readonly Sample[], candidates: readonly Range[]): Range[] {
  const latest = candidates.filter(({ label }) => samples.every(({ ranges }) => ranges.has(label)));
  const [first, second, third] = samples.map(({ ranges }) => {
    // With the same weights at all three epochs, a bias leaves the same residuals.
    const own = latest.map(({ label, clock, sigma }) => {
      const { towards, misclosure } = ranges.get(label)!;
      return { label, clock, towards, misclosure, sigma };
    });
    const normals = RangeNormals.of(own);
    const fit = normals.solve();
    return own.map((range) => normals.residual(range, fit));
  });
  const turnRad = SKY_TURN_RADPS * (samples[2].timeS - samples[0].timeS);
  if (latest.some(({ sigma }, i) => Math.abs(second[i]) * turnRad * turnRad > sigma)) return [];
  return latest.map(({ label, clock, towards, sigma }, i) => (
    { label, clock, towards, misclosure: first[i] - 2 * second[i] + third[i], sigma }
  ));
}

/** The fast noise of one system: its variance over the model's. */
class FastNoise {
  readonly #all = new RunningQuantile(NOISE_WINDOW, 0.5);
  readonly #without = new Map<Label, RunningQuantile>();
  scale: number | undefined;

  add(differences: readonly Range[]): void {
    const ratio = ({ statistic, dof }: RangeFit): number =>
      statistic / (SECOND_DIFFERENCE * (medians[dof] ??= chiSquareCritical(0.5, dof)));
    const normals = RangeNormals.of(differences);
    const fit = normals.solve();
    if (fit.dof === 0) return;
    this.#all.add(ratio(fit));
    let variance = learnt(this.#all);
    const rest = new RangeFit();
    const isQuiet = ratio(fit) <= 1 && variance !== undefined && variance <= 1;
    for (const range of isQuiet ? [] : differences) {
      if (!normals.solveWithout(range, fit, rest)) continue;
      const without = this.#without.get(range.label) ?? new RunningQuantile(NOISE_WINDOW, 0.5);
      this.#without.set(range.label, without);
      without.add(ratio(rest));
      variance &&= Math.min(variance, ONE_NOISY * (learnt(without) ?? Infinity));
    }
    // Smoothing in the receiver makes errors look smaller from one epoch to the next than they are.
    if (variance !== undefined) this.scale = Math.max(1, Math.sqrt(variance));
  }
}

export class NoiseEstimator {
  readonly #fast: FastNoise[] = Array.from({ length: RangeNormals.CLOCKS }, () => new FastNoise());
  #reflectionsM = new RunningQuantile(REFLECTIONS.window, REFLECTIONS.quantile);
  #recent: Sample[] = [];
  #lastS = -Infinity;
  /** How many samples in a row have had too few satellites to show reflections. */
  #blind = Infinity;
  #blindAtFirst: number | undefined;
  readonly #pool: RangeHypothesis[] = [];
  levels: NoiseLevels;

  /** `strongDbHz` is that of the receiver's strong signals, if it is known. */
  constructor(readonly noise: NoiseModel, readonly rules: TestRules, readonly strongDbHz?: number) {
    this.levels = this.#levels();
  }

  #levels(): NoiseLevels {
    const { adapt, reflectionSigmaM, reflectionShare } = this.noise;
    return {
      fastScales: this.#fast.map(({ scale }) => scale ?? 1),
      reflectionM: reflectionSigmaM ?? reflectionShare * (learnt(this.#reflectionsM) ?? 0),
      strongDbHz: adapt && reflectionSigmaM === undefined ? this.strongDbHz : undefined,
      isBlind: this.#blind >= MOST_BLIND,
    };
  }

  /** Whether an epoch at this time would be a sample. */
  isDue(timeS: number): boolean {
    return this.noise.adapt && timeS - this.#lastS >= SAMPLE_INTERVAL_S;
  }

  /** Ends a rehearsal. Only its usual reflections are kept: its worst would otherwise count before they have come. */
  settle(): void {
    const { count, window, share } = this.#reflectionsM;
    const usualM = this.#reflectionsM.at(0.5);
    this.#reflectionsM = new RunningQuantile(window, share);
    for (let i = 0; i < count; i++) this.#reflectionsM.add(usualM);
    this.#blind = this.#blindAtFirst ?? Infinity;
    this.#recent = [];
    this.#lastS = -Infinity;
    this.levels = this.#levels();
  }

  /** Takes an epoch that was sighted with the present levels. */
  add(timeS: number, sky: Sky): void {
    if (!this.isDue(timeS)) return;
    this.#lastS = timeS;
    this.#blind = RangeNormals.of(sky.codes).solve().dof > this.rules.maxFaults ? 0 : this.#blind + 1;
    this.#blindAtFirst ??= this.#blind;
    // Until the fast noise is known, it would pass for reflections.
    if (this.#blind === 0 && this.#fast.some(({ scale }) => scale !== undefined)) this.#addReflections(sky);
    this.#addFastNoise(timeS, sky.codes);
    this.levels = this.#levels();
  }

  #addFastNoise(timeS: number, sightings: readonly Sighting[]): void {
    const latest = new Map<Label, Range>();
    for (const { label, clock, towards, misclosure, fastSigmaM } of sightings) {
      const sigma = fastSigmaM / this.levels.fastScales[clock];
      latest.set(label, { label, clock, towards, misclosure, sigma });
    }
    this.#recent = [...this.#recent.slice(-2), { timeS, ranges: latest }];
    if (this.#recent.length < 3) return;
    const all = [...latest.values()];
    for (const [clock, own] of Map.groupBy(all, ({ clock }) => clock)) {
      this.#fast[clock].add(secondDifferences(this.#recent, own.length < FEWEST_TO_STAND_ALONE ? all : own));
    }
  }

  /** The misfit of the best hypothesis, if each pseudorange had this σ. */
  #leastMisfit(sky: Sky, sigmaOf: (sighting: Sighting) => number): number {
    const weighted = ({ codes }: Sky) => ({ codes: codes.map((code) => ({ ...code, sigma: sigmaOf(code) })) });
    const ranges = { ...weighted(sky), about: (offsetM: Vector3) => weighted(sky.about(offsetM)) };
    return listHypotheses(this.#pool, ranges, this.rules)
      .reduce((least, { alone }) => alone.dof > 0 ? Math.min(least, misfitOf(alone)) : least, Infinity);
  }

  /**
   * The sample is 0 if some hypothesis explains the epoch without reflections. The true one does, so up to `maxFaults`
   * faults are never taken for them. Otherwise it is the σ that the best hypothesis leaves.
   */
  #addReflections(sky: Sky): void {
    const plainSigma = (code: Sighting): number => Math.hypot(code.fastSigmaM, code.slowSigmaM);
    const all = RangeNormals.of(sky.codes, sky.codes.map((code) => (code.sigma / plainSigma(code)) ** 2)).solve();
    const plainMisfit = misfitOf(all) <= 1 ? 1 : this.#leastMisfit(sky, plainSigma);
    if (plainMisfit <= 1) return this.#reflectionsM.add(0);
    const sampleM = Math.sqrt(this.#leastMisfit(sky, ({ exposure }) => exposure) * (1 - 1 / plainMisfit));
    if (sampleM < LARGEST_REFLECTION_M) this.#reflectionsM.add(sampleM);
  }
}

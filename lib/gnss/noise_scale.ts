import { chiSquareCritical } from "../numeric/distributions.ts";
import { median } from "../numeric/quantile.ts";
import { fitPoint, type PointFit, UNKNOWNS } from "./point_fit.ts";
import { GROSS, type Snapshot } from "./snapshot.ts";

/** How many epochs the estimate rests on. */
export const NOISE_WINDOW = 61;
const FEWEST_SAMPLES = 7;
/** The variance of a second difference of white noise. */
const SECOND_DIFFERENCE = 6;

const medians: number[] = [];

function sameSatellites(a: PointFit, b: PointFit): boolean {
  return a.used.length === b.used.length && a.used.every(({ label }, i) => label === b.used[i].label);
}

/**
 * The weighted squares of the residuals' second differences, less what position and clock explain. Weights that follow
 * the signal strength share a steady bias out anew at each epoch, and that part would pass for noise.
 */
function secondDifferences(fit: PointFit, last: PointFit, first: PointFit): number {
  const { used, residualsM, covariance: q } = fit;
  let squares = 0, e = 0, n = 0, u = 0, c = 0;
  for (let i = 0; i < used.length; i++) {
    const { towards, sigmaM } = used[i], difference = residualsM[i] - 2 * last.residualsM[i] + first.residualsM[i];
    const weighted = difference / (sigmaM * sigmaM);
    squares += weighted * difference;
    e -= weighted * towards[0], n -= weighted * towards[1], u -= weighted * towards[2], c += weighted;
  }
  const explained = q[0] * e * e + q[5] * n * n + q[10] * u * u + q[15] * c * c +
    2 * (e * (q[1] * n + q[2] * u + q[3] * c) + n * (q[6] * u + q[7] * c) + u * q[11] * c);
  return Math.max(0, squares - explained);
}

/**
 * How much noisier the pseudoranges are than their model, from the running median of the residuals' second differences
 * in time. Those are blind to a constant bias and to a ramp, and the median to the epochs of a step, so that a fault
 * cannot pass itself off as noise.
 */
export class NoiseScale {
  /** Never below 1: smoothing in the receiver makes errors look smaller from one epoch to the next than they are. */
  value = 1;
  readonly #samples: number[] = [];
  #next = 0;
  #last: PointFit | undefined;
  #beforeLast: PointFit | undefined;

  /**
   * Noise is judged on every satellite: were it larger than modelled, the exclusions would be false ones. But a fault of
   * kilometres shows even in second differences, as the geometry turns.
   */
  #fitToJudge(snapshot: Snapshot): PointFit | undefined {
    const whole = snapshot.excluded.length > 0 ? fitPoint(snapshot.sightings) : snapshot.fit;
    return [whole, snapshot.fit].find((fit) => fit && fit.statistic * this.value ** 2 < GROSS) ?? undefined;
  }

  /** Takes the next epoch's snapshot, made with the present `value`; null breaks the run of epochs. */
  add(snapshot: Snapshot | null): void {
    const fit = snapshot ? this.#fitToJudge(snapshot) : undefined;
    const last = this.#last, first = this.#beforeLast;
    this.#beforeLast = fit && last && sameSatellites(fit, last) ? last : undefined;
    this.#last = fit;
    if (!fit || !first || !this.#beforeLast || fit.used.length === UNKNOWNS) return;
    const count = fit.used.length, dof = count - UNKNOWNS;
    let fastShare = 0;
    for (const { sigmaM, fastSigmaM } of fit.used) fastShare += (fastSigmaM / sigmaM) ** 2 / count;
    const expected = SECOND_DIFFERENCE * fastShare * (medians[dof] ??= chiSquareCritical(0.5, dof));
    const sample = this.value * Math.sqrt(secondDifferences(fit, last!, first) / expected);
    this.#samples[this.#next++ % NOISE_WINDOW] = sample;
    if (this.#samples.length < FEWEST_SAMPLES || (sample <= 1 && this.value === 1)) return;
    this.value = Math.max(1, median(this.#samples));
  }
}

// Weights for errors with heavy tails, by iterating Student's t likelihood. They serve only the estimator.
import type { NoiseModel } from "../gnss/range_noise.ts";
import { type Range, RangeNormals } from "../integrity/range_normals.ts";
import { median } from "../numeric/quantile.ts";
import { dot, type Vector3 } from "../numeric/vector3.ts";

export interface Softness {
  /** The degrees of freedom of the errors' distribution above and below zero. */
  readonly longDof: number;
  readonly shortDof: number;
  /** The first round takes σ to be so many times wider, so that a poor prediction does not condemn good ranges. */
  readonly firstWidening: number;
  /** So many epochs share one epoch's weight against the prediction. */
  readonly repeats: number;
}

const MOST_ROUNDS = 5;
/** Once no weight changes by this share, further rounds are a waste of time. */
const SETTLED = 0.02;
/** A reflection only ever adds to a range, so one that is too short is given this many times the degrees of freedom. */
const SHORT_TAIL = 25;

export function rangeTails({ tailDof, adapt, reflectionSigmaM }: NoiseModel): Pick<Softness, "longDof" | "shortDof"> {
  const hasReflections = reflectionSigmaM === undefined ? adapt : reflectionSigmaM > 0;
  return { longDof: tailDof, shortDof: hasReflections ? SHORT_TAIL * tailDof : tailDof };
}

/** The residuals at a guess of the position, with each clock taken as the median of its ranges. */
function residualsAboutMedian(ranges: readonly Range[], guess: Vector3): number[] {
  const misclosures = ranges.map(({ misclosure, towards }) => misclosure + dot(towards, guess));
  const clocks: number[] = [];
  return ranges.map(({ clock }, i) => {
    clocks[clock] ??= median(misclosures.filter((_, j) => ranges[j].clock === clock));
    return misclosures[i] - clocks[clock];
  });
}

/** The share of its weight that each range keeps, and its last residual. */
export function softWeights(
  ranges: readonly Range[],
  { longDof, shortDof, firstWidening, repeats }: Softness,
  guess: Vector3,
  prediction?: RangeNormals,
): { weights: number[]; residuals: number[] } {
  const residuals = residualsAboutMedian(ranges, guess);
  const weights = ranges.map(() => 0.5);
  const normals = new RangeNormals();
  for (let round = 1;; round++) {
    const widening = round === 1 ? firstWidening : 1;
    let hasChanged = round === 1;
    for (let i = 0; i < ranges.length; i++) {
      const dof = residuals[i] > 0 ? longDof : shortDof;
      const normalised = residuals[i] / (widening * ranges[i].sigma);
      const weight = Math.min(1, (dof + 1) / (dof + normalised * normalised));
      hasChanged ||= Math.abs(weight / weights[i] - 1) > SETTLED;
      weights[i] = weight;
    }
    if (round === MOST_ROUNDS || !hasChanged) return { weights, residuals };
    normals.clear();
    for (let i = 0; i < ranges.length; i++) normals.add(ranges[i], weights[i] / repeats);
    const fit = normals.solve(prediction);
    for (let i = 0; i < ranges.length; i++) residuals[i] = normals.residual(ranges[i], fit);
  }
}

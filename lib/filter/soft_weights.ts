// Weights for errors with heavy tails, by iterating Student's t likelihood. They serve only the estimator.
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

const ROUNDS = 5;
/** A reflection only ever adds to a range, so one that is too short is given this many times the degrees of freedom. */
const SHORT_TAIL = 25;

export function rangeTails(dof: number): Pick<Softness, "longDof" | "shortDof"> {
  return { longDof: dof, shortDof: SHORT_TAIL * dof };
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
  let residuals = residualsAboutMedian(ranges, guess);
  for (let round = 0;; round++) {
    const widening = round === 0 ? firstWidening : 1;
    const weights = residuals.map((residual, i) => {
      const dof = residual > 0 ? longDof : shortDof;
      return Math.min(1, (dof + 1) / (dof + (residual / (widening * ranges[i].sigma)) ** 2));
    });
    if (round === ROUNDS - 1) return { weights, residuals };
    const normals = RangeNormals.of(ranges, weights).scale(1 / repeats);
    const fit = normals.solve(prediction);
    residuals = ranges.map((range) => normals.residual(range, fit));
  }
}

// Weights for ranges whose errors have heavy tails, by iterating Student's t likelihood. They only serve the estimator.
import { type Range, RangeNormals } from "./range_normals.ts";

/** The degrees of freedom of the errors' distribution above and below zero. A reflection only ever adds to a range. */
export interface Tails {
  readonly long: number;
  readonly short: number;
}

const MOST_PASSES = 20;
const SETTLED = 0.02;

/** The share of its weight that each range keeps, and its residual in standard deviations. */
export function robustWeights(
  ranges: readonly Range[],
  tails: Tails,
  prediction?: RangeNormals,
): { weights: number[]; residuals: number[] } {
  const weights = ranges.map(() => 1), residuals = ranges.map(() => 0), normals = new RangeNormals();
  for (let pass = 0, change = Infinity; pass < MOST_PASSES && change > SETTLED; pass++) {
    normals.clear();
    for (let i = 0; i < ranges.length; i++) normals.add(ranges[i], weights[i]);
    const fit = normals.solve(prediction);
    change = 0;
    for (let i = 0; i < ranges.length; i++) {
      const residual = residuals[i] = normals.residual(ranges[i], fit) / ranges[i].sigma;
      const dof = residual > 0 ? tails.long : tails.short;
      const weight = Math.min(1, (dof + 1) / (dof + residual * residual));
      change = Math.max(change, Math.abs(weight / weights[i] - 1));
      weights[i] = weight;
    }
  }
  return { weights, residuals };
}

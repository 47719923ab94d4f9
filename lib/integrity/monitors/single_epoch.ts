// The tests that remember nothing.
import type { Adjustment } from "../../dia/adjustment.ts";
import { solveCholesky, solveLower } from "../../numeric/cholesky.ts";
import { identity, type Matrix, multiply, rowRange, transpose, zeros } from "../../numeric/matrix.ts";
import { type Batch, snapshotOf } from "./batch.ts";
import { type SignalTest, whitening } from "./chi_square_tests.ts";
import { noiseFactor, snapshotFix } from "./snapshot_fix.ts";

/** One test of all of `signals`, or none if there are none. */
export function jointTest(signals: Matrix): SignalTest[] {
  return signals.rows > 0 ? [{ signals }] : [];
}

/** Snapshot RAIM: the part of the measurements that no state, however wrong, could explain. */
export function parityTest(batch: Batch): SignalTest[] {
  const snapshot = snapshotOf(batch);
  return jointTest(snapshotFix(snapshot, snapshot.labels.slice(0, snapshot.H.rows))?.misclosures ?? zeros(0, 0));
}

/** νᵀ S⁻¹ ν, from the innovations before the update. */
export function innovationTest({ fit, innovations }: Batch): SignalTest[] {
  return jointTest(multiply(whitening(fit), innovations));
}

/** rᵀ C⁻¹ r, from the residuals r = R S⁻¹ ν that are left after the update, whose covariance is C = R S⁻¹ R. */
export function residualTest({ epoch: { R }, fit, innovations }: Batch): SignalTest[] {
  const W = whitening(fit);
  const residuals = multiply(multiply(R, multiply(transpose(W), W)), innovations);
  // C = (R Wᵀ)(R Wᵀ)ᵀ. Undoing these factors in turn avoids forming C, which a vague prior makes nearly singular.
  return jointTest(multiply(transpose(inverseOfLower(W)), solveCholesky(noiseFactor(R), residuals)));
}

function inverseOfLower(lower: Matrix): Matrix {
  return solveLower(lower, identity(lower.rows));
}

/** The w-test of every testable element, given the whitened misclosures of each run. */
export function elementTests({ labels, space }: Adjustment, misclosures: Matrix): SignalTest[] {
  return labels.flatMap((suspect, i) =>
    space.sensitivities[i] > 0
      ? [{ suspect, signals: multiply(rowRange(space.directions, i, i + 1), misclosures) }]
      : []
  );
}

/** Data snooping over measurements and predicted states alike, with no global test before it. */
export function snoopingTests({ fit, innovations }: Batch): SignalTest[] {
  return elementTests(fit, multiply(whitening(fit), innovations));
}

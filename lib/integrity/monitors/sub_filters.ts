// A Kalman filter for each satellite, which has never used that satellite. Each is kept as its difference from the main
// filter, in estimate and in covariance. Q and the feedback then cancel, and Φ alone carries it to the next epoch.
import { InputError } from "../../check/errors.ts";
import type { Label } from "../../dia/model.ts";
import { addTo, clone, type Matrix, sandwich, submatrix, zeros } from "../../numeric/matrix.ts";
import { addProduct } from "../../numeric/wide_product.ts";
import { rateLabel } from "../labels.ts";
import type { Batch, Update } from "./batch.ts";
import { firstRunSquares } from "./chi_square_tests.ts";
import { kalmanStep } from "./kalman_step.ts";

/** A solution that one satellite cannot have harmed. */
export interface SubSolution {
  readonly satellite: Label;
  /** Its estimate less the one put out: a row for each state, a column for each run. */
  readonly separations: Matrix;
  readonly covariance: Matrix;
  /** How well its own measurements of this epoch agree with it, in the first run. */
  misfit(): Misfit;
}

/** A statistic that is χ² when nothing that went into it is at fault. */
export interface Misfit {
  readonly statistic: number;
  readonly dof: number;
}

/** A sub-filter's estimate and covariance, less the main filter's. */
interface Difference {
  readonly offsets: Matrix;
  readonly excess: Matrix;
}

/** The satellites behind an epoch's measurements. A range rate fails with its pseudorange. */
export function satellitesOf(measurements: readonly Label[]): Label[] {
  return measurements.filter((label) => !measurements.some((other) => rateLabel(other) === label));
}

/** A state that is left out gets this many times the variance with which one measurement could fix it. */
const UNKNOWN = 1e8;

/** Adds so much to the variance of a state that the measurements alone determine it. */
function forget(P: Matrix, state: number, H: Matrix, R: Matrix): void {
  let variance = Infinity;
  for (let i = 0; i < H.rows; i++) {
    variance = Math.min(variance, R.data[i * (R.cols + 1)] / H.data[i * H.cols + state] ** 2);
  }
  if (Number.isFinite(variance)) P.data[state * (P.cols + 1)] += UNKNOWN * variance;
}

/** The Kalman update of the main filter, or of a sub-filter that lacks `satellite`, without the elements `excluded`. */
function update(
  batch: Batch,
  excluded: readonly number[],
  satellite?: Label,
  prior?: Difference,
): Update & Pick<SubSolution, "misfit"> {
  const { epoch: { H, R, Pbar, labels }, innovations } = batch, m = H.rows, n = H.cols;
  const own = satellite === undefined ? [] : [satellite, rateLabel(satellite)];
  const used = labels.slice(0, m).flatMap((label, i) => excluded.includes(i) || own.includes(label) ? [] : [i]);
  const P = prior ? addTo(clone(Pbar), prior.excess) : clone(Pbar);
  for (const index of excluded) if (index >= m) forget(P, index - m, H, R);
  const corrections = prior ? clone(prior.offsets) : zeros(n, innovations.cols);
  if (used.length === 0) return { corrections, covariance: P, misfit: () => ({ statistic: 0, dof: 0 }) };

  const design = submatrix(H, used), { gain, covariance, whiten } = kalmanStep(design, submatrix(R, used, used), P);
  const ownInnovations = submatrix(innovations, used);
  if (prior) addProduct(ownInnovations, design, prior.offsets, -1);
  return {
    corrections: addProduct(corrections, gain, ownInnovations),
    covariance,
    misfit: () => ({ statistic: firstRunSquares(whiten(ownInnovations)), dof: used.length }),
  };
}

/** What the main filter puts out. */
export function mainUpdate(batch: Batch): Update {
  return batch.output ?? update(batch, batch.excluded);
}

/** A sub-filter this close to the main one, in standard deviations, has nothing left to say. */
const MERGED = 0.01;

function hasMerged({ offsets, excess }: Difference, { cols: n, data: main }: Matrix): boolean {
  for (let j = 0; j < n; j++) if (Math.abs(excess.data[j * (n + 1)]) > MERGED ** 2 * main[j * (n + 1)]) return false;
  return offsets.data.every((value, i) => value ** 2 <= MERGED ** 2 * main[Math.floor(i / offsets.cols) * (n + 1)]);
}

/** The main solution of one epoch, and those that each lack a satellite. */
export interface Separation {
  readonly main: Update;
  readonly subSolutions: SubSolution[];
}

/**
 * The bank of sub-filters. One begins as a copy of the main filter when its satellite first appears. It outlives its
 * satellite until the main filter has forgotten what that satellite told it.
 */
export class SubFilters {
  readonly #differences = new Map<Label, Difference>();

  /** Brings the sub-filters to this epoch. */
  predict({ epoch: { transition, H, labels, timeS }, innovations }: Batch): void {
    const n = H.cols;
    for (const [satellite, { offsets, excess }] of this.#differences) {
      if (!transition) {
        throw new InputError(`sub-filters need the transition matrix Phi, and none is given at ${timeS} s`);
      }
      const { Phi } = transition;
      if (Phi.rows !== n || Phi.cols !== offsets.rows) {
        throw new InputError(`Phi at ${timeS} s must be ${n} × ${offsets.rows}, but is ${Phi.rows} × ${Phi.cols}`);
      }
      this.#differences.set(satellite, {
        offsets: addProduct(zeros(n, offsets.cols), Phi, offsets),
        excess: sandwich(Phi, excess),
      });
    }
    for (const satellite of satellitesOf(labels.slice(0, H.rows))) {
      if (this.#differences.has(satellite)) continue;
      this.#differences.set(satellite, { offsets: zeros(n, innovations.cols), excess: zeros(n, n) });
    }
  }

  #separate(batch: Batch, excluded: readonly number[], main: Update): Separation {
    const subSolutions = Array.from(this.#differences, ([satellite, prior]) => {
      const { corrections, covariance, misfit } = update(batch, excluded, satellite, prior);
      return { satellite, separations: addTo(corrections, main.corrections, -1), covariance, misfit };
    });
    return { main, subSolutions };
  }

  /** What this epoch would give if nothing were excluded from it. Changes nothing. */
  preview(batch: Batch): Separation {
    return this.#separate(batch, [], update(batch, []));
  }

  /** Updates the sub-filters without the elements `excluded`, by default those that the main filter leaves out. */
  correct(batch: Batch, excluded: readonly number[] = batch.excluded): Separation {
    const { labels } = batch.epoch;
    const separation = this.#separate(batch, excluded, mainUpdate(batch));
    const main = separation.main.covariance;
    for (const { satellite, separations, covariance } of separation.subSolutions) {
      const difference = { offsets: separations, excess: addTo(clone(covariance), main, -1) };
      if (!labels.includes(satellite) && hasMerged(difference, main)) this.#differences.delete(satellite);
      else this.#differences.set(satellite, difference);
    }
    return separation;
  }
}

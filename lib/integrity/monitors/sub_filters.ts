// The bank of sub-filters beside any Kalman filter whose noise is white. Each is kept as its difference from the main
// filter, in estimate and in covariance. Q and the feedback then cancel, and Φ alone carries it to the next epoch.
import { InputError } from "../../check/errors.ts";
import { once } from "../../dia/adjustment.ts";
import { adjustEpoch } from "../../dia/innovation_form.ts";
import type { Label } from "../../dia/model.ts";
import { addTo, clone, type Matrix, sandwich, submatrix, zeros } from "../../numeric/matrix.ts";
import { addProduct } from "../../numeric/wide_product.ts";
import { rowsOf, satellitesOf } from "../satellites.ts";
import { type SubFilter, SubFilterBank } from "../sub_filter_bank.ts";
import type { SubSolution } from "../sub_solutions.ts";
import type { Batch, Update } from "./batch.ts";
import { whitening } from "./chi_square_tests.ts";

/** A sub-filter's estimate and covariance, less the main filter's. */
interface Difference {
  readonly offsets: Matrix;
  readonly excess: Matrix;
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

/** The Kalman update of the main filter, or of a sub-filter, without the elements `excluded`. */
function update(
  { epoch: { H, R, Pbar, labels }, innovations }: Batch,
  excluded: readonly number[],
  subFilter?: SubFilter<Label, Difference>,
): Update & Pick<SubSolution, "dof" | "residuals"> {
  const m = H.rows, n = H.cols, runs = innovations.cols, measurements = labels.slice(0, m);
  const left = [...excluded, ...rowsOf(measurements, subFilter?.lacks ?? [])];
  const used = measurements.flatMap((_, i) => left.includes(i) ? [] : [i]), dof = used.length;
  const P = subFilter ? addTo(clone(Pbar), subFilter.filter.excess) : clone(Pbar);
  for (const index of excluded) if (index >= m) forget(P, index - m, H, R);
  const corrections = subFilter ? clone(subFilter.filter.offsets) : zeros(n, runs);
  if (dof === 0) return { corrections, covariance: P, dof, residuals: () => zeros(0, runs) };

  const design = submatrix(H, used), own = submatrix(innovations, used);
  if (subFilter) addProduct(own, design, subFilter.filter.offsets, -1);
  // Its gain and covariance serve every run, so the epoch is adjusted without data.
  const noData = { z: new Float64Array(dof), xbar: new Float64Array(n), labels: [] };
  const fit = adjustEpoch({ H: design, R: submatrix(R, used, used), Pbar: P, ...noData });
  return {
    corrections: addProduct(corrections, submatrix(fit.solver.gain(), undefined, used.map((_, i) => i)), own),
    covariance: fit.solver.solution().covariance,
    dof,
    residuals: once(() => addProduct(zeros(dof, runs), whitening(fit), own)),
  };
}

/** What the main filter puts out. */
export function mainUpdate(batch: Batch): Update {
  return batch.output ?? update(batch, batch.excluded);
}

/** Two filters this close, in the main filter's standard deviations, have nothing different to say. */
const MERGED = 0.01;

function haveMerged(one: Difference, other: Difference, { cols: n, data: main }: Matrix): boolean {
  const { data: excess } = addTo(clone(one.excess), other.excess, -1),
    apart = addTo(clone(one.offsets), other.offsets, -1);
  for (let j = 0; j < n; j++) if (Math.abs(excess[j * (n + 1)]) > MERGED ** 2 * main[j * (n + 1)]) return false;
  return apart.data.every((value, i) => value ** 2 <= MERGED ** 2 * main[Math.floor(i / apart.cols) * (n + 1)]);
}

/** The main solution of one epoch, and those of the sub-filters. */
export interface Separation {
  readonly main: Update;
  readonly subSolutions: (SubSolution & { readonly covariance: Matrix })[];
}

/** Which sub-filters a bank holds. */
export interface BankOptions {
  /** There is one for each set of up to so many satellites. */
  readonly maxFaults: number;
  /** Whether they leave out what the main filter leaves out. If not, there is also one that uses every satellite. */
  readonly followsExclusions: boolean;
}

const MOST_SUB_FILTERS = 5000;

/** The sub-filters that lack a satellite outlive it, until the others have forgotten what it told them. */
export class SubFilters {
  readonly #options: BankOptions;
  #bank: SubFilterBank<Label, Difference> | undefined;

  constructor(options: BankOptions) {
    this.#options = options;
  }

  /** The sub-filters that are not the main filter. */
  get #own(): SubFilter<Label, Difference>[] {
    return this.#bank?.subFilters.slice(this.#options.followsExclusions ? 1 : 0) ?? [];
  }

  /** Brings the sub-filters to this epoch. */
  predict({ epoch: { transition, H: { rows: m, cols: n }, labels, timeS }, innovations }: Batch): void {
    const { maxFaults, followsExclusions } = this.#options;
    for (const subFilter of this.#own) {
      if (!transition) {
        throw new InputError(`sub-filters need the transition matrix Phi, and none is given at ${timeS} s`);
      }
      const { Phi } = transition;
      const { offsets, excess } = subFilter.filter;
      if (Phi.rows !== n || Phi.cols !== offsets.rows) {
        throw new InputError(`Phi at ${timeS} s must be ${n} × ${offsets.rows}, but is ${Phi.rows} × ${Phi.cols}`);
      }
      subFilter.filter = { offsets: addProduct(zeros(n, offsets.cols), Phi, offsets), excess: sandwich(Phi, excess) };
    }
    const main = { offsets: zeros(n, innovations.cols), excess: zeros(n, n) };
    // A difference is replaced and never changed, so two sub-filters may share one.
    const bank = this.#bank ??= new SubFilterBank<Label, Difference>(main, maxFaults, (difference) => difference);
    if (followsExclusions) bank.subFilters[0].filter = main;
    for (const satellite of satellitesOf(labels.slice(0, m))) {
      bank.admit(satellite);
      if (bank.subFilters.length <= MOST_SUB_FILTERS) continue;
      throw new InputError(
        `maxFaults of ${maxFaults} takes over ${MOST_SUB_FILTERS} sub-filters at ${timeS} s; allow fewer faults, or ` +
          'use the basis "snapshot"',
      );
    }
  }

  #separate(batch: Batch, excluded: readonly number[], main: Update): Separation {
    const subSolutions = this.#own.map((subFilter) => {
      const { corrections, ...rest } = update(batch, excluded, subFilter);
      return { members: subFilter.lacks, separations: addTo(corrections, main.corrections, -1), ...rest };
    });
    return { main, subSolutions };
  }

  /** What this epoch would give if nothing were excluded from it. Changes nothing. */
  preview(batch: Batch): Separation {
    return this.#separate(batch, [], update(batch, []));
  }

  /** Updates the sub-filters with this epoch's measurements. */
  correct(batch: Batch): Separation {
    const separation = this.#separate(batch, this.#options.followsExclusions ? batch.excluded : [], mainUpdate(batch));
    const main = separation.main.covariance;
    const bank = this.#bank!;
    this.#own.forEach((subFilter, k) => {
      const { separations, covariance } = separation.subSolutions[k];
      subFilter.filter = { offsets: separations, excess: addTo(clone(covariance), main, -1) };
    });
    for (const satellite of bank.suspects.filter((label) => !batch.epoch.labels.includes(label))) {
      bank.retire(satellite, (without, twin) => haveMerged(without, twin, main));
    }
    return separation;
  }
}

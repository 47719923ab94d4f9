// A bank of Kalman filters, each of which has never used some satellites. Each is kept as its difference from the main
// filter, in estimate and in covariance. Q and the feedback then cancel, and Φ alone carries it to the next epoch.
import { InputError } from "../../check/errors.ts";
import { once } from "../../dia/adjustment.ts";
import { adjustEpoch } from "../../dia/innovation_form.ts";
import type { Label } from "../../dia/model.ts";
import { addTo, clone, type Matrix, sandwich, submatrix, zeros } from "../../numeric/matrix.ts";
import { addProduct } from "../../numeric/wide_product.ts";
import { rowsOf, satellitesOf } from "../satellites.ts";
import type { SubSolution } from "../sub_solutions.ts";
import type { Batch, Update } from "./batch.ts";
import { whitening } from "./chi_square_tests.ts";

/** A sub-filter's estimate and covariance, less the main filter's. */
interface Difference {
  readonly offsets: Matrix;
  readonly excess: Matrix;
}

interface SubFilter extends Difference {
  /** The satellites that it never uses, in the order in which they first appeared. */
  readonly members: readonly Label[];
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
  subFilter?: SubFilter,
): Update & Pick<SubSolution, "dof" | "residuals"> {
  const m = H.rows, n = H.cols, runs = innovations.cols, measurements = labels.slice(0, m);
  const left = [...excluded, ...rowsOf(measurements, subFilter?.members ?? [])];
  const used = measurements.flatMap((_, i) => left.includes(i) ? [] : [i]), dof = used.length;
  const P = subFilter ? addTo(clone(Pbar), subFilter.excess) : clone(Pbar);
  for (const index of excluded) if (index >= m) forget(P, index - m, H, R);
  const corrections = subFilter ? clone(subFilter.offsets) : zeros(n, runs);
  if (dof === 0) return { corrections, covariance: P, dof, residuals: () => zeros(0, runs) };

  const design = submatrix(H, used), own = submatrix(innovations, used);
  if (subFilter) addProduct(own, design, subFilter.offsets, -1);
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

/**
 * When a satellite first appears, the filters that will lack it begin as copies of those that will use it. They outlive
 * the satellite until those others have forgotten what it told them.
 */
export class SubFilters {
  readonly #options: BankOptions;
  readonly #satellites = new Set<Label>();
  #filters: SubFilter[] = [];

  constructor(options: BankOptions) {
    this.#options = options;
  }

  /** The sub-filters, and the main filter if it is the one that lacks no satellite. */
  #withMain({ epoch: { H: { cols: n } }, innovations }: Batch): SubFilter[] {
    if (this.#filters[0]?.members.length === 0) return this.#filters;
    return [{ members: [], offsets: zeros(n, innovations.cols), excess: zeros(n, n) }, ...this.#filters];
  }

  /** Brings the sub-filters to this epoch. */
  predict(batch: Batch): void {
    const { transition, H: { rows: m, cols: n }, labels, timeS } = batch.epoch;
    const { maxFaults, followsExclusions } = this.#options;
    this.#filters = this.#filters.map(({ members, offsets, excess }) => {
      if (!transition) {
        throw new InputError(`sub-filters need the transition matrix Phi, and none is given at ${timeS} s`);
      }
      const { Phi } = transition;
      if (Phi.rows !== n || Phi.cols !== offsets.rows) {
        throw new InputError(`Phi at ${timeS} s must be ${n} × ${offsets.rows}, but is ${Phi.rows} × ${Phi.cols}`);
      }
      return { members, offsets: addProduct(zeros(n, offsets.cols), Phi, offsets), excess: sandwich(Phi, excess) };
    });
    if (!followsExclusions) this.#filters = this.#withMain(batch);
    for (const satellite of satellitesOf(labels.slice(0, m))) {
      if (this.#satellites.has(satellite)) continue;
      this.#satellites.add(satellite);
      const parents = this.#withMain(batch).filter(({ members }) => members.length < maxFaults);
      this.#filters.push(...parents.map((parent) => ({ ...parent, members: [...parent.members, satellite] })));
      if (this.#filters.length > MOST_SUB_FILTERS) {
        throw new InputError(
          `maxFaults of ${maxFaults} takes over ${MOST_SUB_FILTERS} sub-filters at ${timeS} s; allow fewer faults, or ` +
            'use the basis "snapshot"',
        );
      }
    }
  }

  #separate(batch: Batch, excluded: readonly number[], main: Update): Separation {
    const subSolutions = this.#filters.map((subFilter) => {
      const { corrections, ...rest } = update(batch, excluded, subFilter);
      return { members: subFilter.members, separations: addTo(corrections, main.corrections, -1), ...rest };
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
    this.#filters = separation.subSolutions.map(({ members, separations, covariance }) => (
      { members, offsets: separations, excess: addTo(clone(covariance), main, -1) }
    ));
    for (const satellite of this.#satellites) {
      if (!batch.epoch.labels.includes(satellite)) this.#dropIfForgotten(satellite, batch, main);
    }
    return separation;
  }

  #dropIfForgotten(satellite: Label, batch: Batch, main: Matrix): void {
    const lacksIt = ({ members }: SubFilter): boolean => members.includes(satellite);
    const others = ({ members }: SubFilter): string => JSON.stringify(members.filter((label) => label !== satellite));
    const parents = new Map(this.#withMain(batch).filter((one) => !lacksIt(one)).map((one) => [others(one), one]));
    if (!this.#filters.filter(lacksIt).every((one) => haveMerged(one, parents.get(others(one))!, main))) return;
    this.#filters = this.#filters.filter((one) => !lacksIt(one));
    this.#satellites.delete(satellite);
  }
}

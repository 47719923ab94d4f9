// Gains and covariances do not depend on the data. So monitors take many runs at once, one in each column, and share
// that work between them. A live filter is a batch of one.
import { InputError } from "../../check/errors.ts";
import type { Adjustment, Solution } from "../../dia/adjustment.ts";
import { type EpochArrays, toKalmanEpoch } from "../../dia/innovation_form.ts";
import { indicesOfLabels, type Label } from "../../dia/model.ts";
import { addTo, column, fromRows, type Matrix, multiply, toRows } from "../../numeric/matrix.ts";
import type { MonitorEpoch } from "./monitor.ts";

/** What the monitors read of a `FilterEpoch`. */
export interface WatchedEpoch extends EpochArrays {
  readonly timeS: number;
  /** Φ is rectangular when states come or go. */
  readonly transition?: { readonly Phi: Matrix };
  /**
   * For a filter that estimates errors of the measurements as further states: the same measurements without those
   * states. H has only the leading columns, R holds the whole noise, and z has none of their estimates taken off.
   */
  readonly snapshot?: Pick<EpochArrays, "H" | "R" | "z">;
}

/** One epoch of one or more runs. */
export interface Batch {
  /** Its matrices hold for every run; its z and x̄ are not read. */
  readonly epoch: WatchedEpoch;
  readonly fit: Adjustment;
  /** z − H x̄: a row for each measurement, a column for each run. */
  readonly innovations: Matrix;
  /** Indices into the labels. */
  readonly excluded: readonly number[];
  /** What the filter really put out, where known. Without it, that is the Kalman update without `excluded`. */
  readonly output?: Update;
}

/** The outcome of a measurement update. */
export interface Update {
  /** x̂ − x̄: a row for each state, a column for each run. */
  readonly corrections: Matrix;
  readonly covariance: Matrix;
}

function innovationsOf({ H, z }: Pick<EpochArrays, "H" | "z">, xbar: Float64Array): Matrix {
  return addTo(column(z.slice()), multiply(H, column(xbar.subarray(0, H.cols))), -1);
}

/** An epoch's measurements as a receiver without a filter would weigh them. */
export interface Snapshot {
  readonly H: Matrix;
  readonly R: Matrix;
  /** Those of the measurements come first. */
  readonly labels: readonly Label[];
  readonly innovations: Matrix;
}

export function snapshotOf({ epoch: { H, R, xbar, labels, snapshot }, innovations }: Batch): Snapshot {
  return snapshot ? { ...snapshot, labels, innovations: innovationsOf(snapshot, xbar) } : { H, R, labels, innovations };
}

/** One live epoch as a batch. */
export function batchOfOne(
  epoch: WatchedEpoch,
  fit: Adjustment,
  excluded: readonly Label[],
  solution?: Solution,
): Batch {
  const xbar = column(epoch.xbar);
  return {
    epoch,
    fit,
    innovations: innovationsOf(epoch, epoch.xbar),
    excluded: indicesOfLabels(epoch.labels, excluded),
    output: solution &&
      { corrections: addTo(column(solution.estimate.slice()), xbar, -1), covariance: solution.covariance },
  };
}

/** A user's epoch as a batch. */
export function toBatch({ timeS, model, fit, Phi, excluded = [] }: MonitorEpoch): Batch {
  if (!Number.isFinite(timeS) || !model?.Pbar || !fit?.space) {
    throw new InputError("an epoch to monitor is { timeS, model, fit }: a Kalman epoch and its adjust(model)");
  }
  const n = model.xbar.length;
  if (
    Phi && (Phi.length !== n || Phi.some((values) => values.length !== Phi[0].length || !values.every(Number.isFinite)))
  ) {
    throw new InputError(`Phi must be ${n} equally long rows of finite numbers, because xbar has ${n} entries`);
  }
  const epoch: WatchedEpoch = {
    timeS,
    H: { ...fromRows(model.H), cols: n },
    R: fromRows(model.R),
    Pbar: fromRows(model.Pbar),
    z: Float64Array.from(model.z),
    xbar: Float64Array.from(model.xbar),
    labels: fit.labels,
    transition: Phi && { Phi: fromRows(Phi) },
  };
  return batchOfOne(epoch, fit, excluded);
}

/** A filter's epoch as users see it. */
export function toMonitorEpoch(epoch: WatchedEpoch, fit: Adjustment, excluded: readonly Label[] = []): MonitorEpoch {
  const Phi = epoch.transition && toRows(epoch.transition.Phi);
  return { timeS: epoch.timeS, model: toKalmanEpoch(epoch), fit, Phi, excluded };
}

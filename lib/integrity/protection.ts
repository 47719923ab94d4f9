// Protection levels for one model, or for each epoch of a filter. hypotheses.ts has the principle. This file chooses
// the hypotheses, and never looks at what was excluded: an exclusion is chosen by the noise, and can be wrong.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, finite, integer, probability, validate } from "../check/schema.ts";
import { type Adjustment, checkFit } from "../dia/adjustment.ts";
import { DEFAULT_MAX_FAULTS } from "../dia/identification.ts";
import { indicesOfLabels, type Label } from "../dia/model.ts";
import { addTo, column, multiply, rowRange } from "../numeric/matrix.ts";
import { type CoveredLevels, IntegrityRisk } from "./hypotheses.ts";
import { type Batch, snapshotOf, toBatch } from "./monitors/batch.ts";
import type { MonitorEpoch } from "./monitors/monitor.ts";
import { snapshotFix } from "./monitors/snapshot_fix.ts";
import { mainUpdate, SubFilters } from "./monitors/sub_filters.ts";
import { satellitesOf } from "./satellites.ts";
import { levelsOfRuns, type SubSolution, subSolutionsOf } from "./sub_solutions.ts";
import { checkPosition } from "./subset_solution.ts";

/** Which solutions a protection level rests on. */
export type ProtectionBasis = "snapshot" | "sub-filters";

/** How the protection levels of a filter are worked out. */
export interface ProtectionOptions {
  /** The most that the probability of an error beyond a level may be, at one epoch, given the faults. By default 1e-5. */
  readonly integrityRisk?: number;
  /** How many satellites may be at fault at once, excluded ones included. By default 2, or 1 with sub-filters. */
  readonly maxFaults?: number;
  /**
   * `"snapshot"`, the default, trusts this epoch's pseudoranges alone, and so also covers faults in the filter's states
   * and noise that is correlated in time. It needs five satellites. `"sub-filters"` gives much smaller levels, but
   * trusts the filter's dynamics and takes its noise to be white.
   */
  readonly basis?: ProtectionBasis;
}

/** How the protection levels of one model are worked out. */
export interface ProtectionLevelOptions extends Omit<ProtectionOptions, "basis"> {
  /** The elements that may be at fault. By default all. A satellite takes its range rate with it. */
  readonly among?: readonly Label[];
  /** The estimate to bound, however it was found. By default the fit's own, which leaves nothing out. */
  readonly estimate?: readonly number[];
}

export const DEFAULT_INTEGRITY_RISK = 1e-5;

const integrityRisk = v.optional(probability, DEFAULT_INTEGRITY_RISK);

/** Schema entries for {@link ProtectionOptions}. */
export const protectionEntries = {
  integrityRisk,
  basis: v.optional(v.picklist(["snapshot", "sub-filters"]), "snapshot"),
  maxFaults: v.optional(integer(1)),
};

/** Sub-filters for every pair are many, and with few satellites they drift by kilometres, so they must be asked for. */
export function defaultMaxFaults(basis: ProtectionBasis): number {
  return basis === "snapshot" ? DEFAULT_MAX_FAULTS : 1;
}

const filterSchema = fields(protectionEntries);
const modelSchema = fields({
  integrityRisk,
  maxFaults: v.optional(integer(1), DEFAULT_MAX_FAULTS),
  among: v.optional(v.pipe(v.array(v.string()), v.minLength(1, "must not be empty"))),
  estimate: v.optional(v.pipe(v.array(finite), v.minLength(3, "must begin with east, north and up"))),
});

/**
 * Bounds on the error of an estimate, for a model whose first three parameters are east, north and up in metres. They
 * hold for up to `maxFaults` faults of any size, or for fewer where `faultsCovered` says so. Null if not even one fault
 * is covered, or if no allowed set of faults explains the data. Not certified for safety of life.
 *
 * @example
 * ```ts
 * import { adjust, identify, paperScenario, protectionLevels, simulateEpoch, withFaults } from "navfault";
 *
 * const fit = adjust(withFaults(simulateEpoch(paperScenario()), { SV1: 15 }));
 * console.log(protectionLevels(fit, { estimate: identify(fit).estimate, maxFaults: 1 }));
 * ```
 */
export function protectionLevels(fit: Adjustment, options: ProtectionLevelOptions = {}): CoveredLevels | null {
  checkFit(fit);
  const { integrityRisk, maxFaults, among = fit.labels, estimate } = validate(modelSchema, options, "the options");
  checkPosition(fit);
  const suspects = satellitesOf(indicesOfLabels(fit.labels, among).map((index) => fit.labels[index]));
  const own = fit.solver.solution().estimate.subarray(0, 3);
  const separations = column(own.map((value, axis) => value - (estimate ?? own)[axis]));
  const runs = { misclosures: column(fit.space.misclosure), separations };
  return levelsOfRuns(subSolutionsOf(fit, suspects, maxFaults, runs), new IntegrityRisk(integrityRisk), maxFaults)(0);
}

/** Least-squares fixes from this epoch's pseudoranges, which owe nothing to the filter. */
function snapshotSolutions(batch: Batch, maxFaults: number): SubSolution[] {
  const snapshot = snapshotOf(batch), satellites = satellitesOf(snapshot.labels.slice(0, snapshot.H.rows));
  const fix = snapshotFix(snapshot, satellites);
  if (fix?.states[2] !== 2) return [];
  const { fit, observations, misclosures } = fix;
  const positions = multiply(rowRange(fit.solver.gain(), 0, 3), observations);
  const separations = addTo(positions, rowRange(mainUpdate(batch).corrections, 0, 3), -1);
  return subSolutionsOf(fit, satellites, maxFaults, { misclosures, separations });
}

/** Takes the epochs of a batch of runs in turn, and gives the solutions that their levels rest on. */
export function startSubSolutions(basis: ProtectionBasis, maxFaults: number): (batch: Batch) => SubSolution[] {
  const subFilters = new SubFilters({ maxFaults, followsExclusions: false });
  return (batch) => {
    if (batch.epoch.H.cols < 3) throw new InputError("protection levels need east, north and up as the first states");
    if (basis === "snapshot") return snapshotSolutions(batch, maxFaults);
    subFilters.predict(batch);
    return subFilters.correct(batch).subSolutions;
  };
}

/** Takes the epochs of one run in turn, and gives their levels. */
export function startLiveLevels(options: ProtectionOptions): (batch: Batch) => CoveredLevels | null {
  const { integrityRisk = DEFAULT_INTEGRITY_RISK, basis = "snapshot", maxFaults = defaultMaxFaults(basis) } = options;
  const risk = new IntegrityRisk(integrityRisk), subSolutions = startSubSolutions(basis, maxFaults);
  return (batch) => levelsOfRuns(subSolutions(batch), risk, maxFaults)(0);
}

/**
 * Begins a run. Call the result for each epoch in turn to get the horizontal and vertical protection levels of the
 * filter's updated position, or null if none can be given. They allow for `faultsCovered` faulty satellites, whatever
 * was excluded; docs/monitors.md lists every assumption. This is research software, not certified for safety of life.
 *
 * @example
 * ```ts
 * import { paperScenario, simulate, startProtection } from "navfault";
 *
 * const protect = startProtection({ integrityRisk: 1e-7 });
 * console.log(protect(simulate(paperScenario()).at())?.horizontalM);
 * ```
 */
export function startProtection(options: ProtectionOptions = {}): (epoch: MonitorEpoch) => CoveredLevels | null {
  const levels = startLiveLevels(validate(filterSchema, options, "the protection options"));
  return (epoch) => levels(toBatch(epoch));
}

// Protection levels. If satellite j is at fault, a solution x̂ⱼ that lacks it is still unbiased, and whatever position x̂
// is put out, |x̂ − x| ≤ |x̂ − x̂ⱼ| + |x̂ⱼ − x|. The first term is known and the second is Gaussian. The largest such
// bound over j holds whichever satellite it is, for a fault of any size and history, and with any monitor or none.
//
// Exclusions need care. They are chosen by the noise and can be wrong, so a solution that follows them is no longer
// unbiased. The levels therefore rest on solutions that ignore them, less those that their own misfit rules out.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, probability, validate } from "../check/schema.ts";
import { chiSquareTail, normalCritical } from "../numeric/distributions.ts";
import type { Matrix } from "../numeric/matrix.ts";
import { type Batch, type Snapshot, snapshotOf, toBatch } from "./monitors/batch.ts";
import type { MonitorEpoch } from "./monitors/monitor.ts";
import { snapshotSubSolutions } from "./monitors/snapshot_subsets.ts";
import { mainUpdate, type Misfit, SubFilters, type SubSolution } from "./monitors/sub_filters.ts";

/** Bounds on the position error at one epoch. */
export interface ProtectionLevels {
  readonly horizontalM: number;
  readonly verticalM: number;
}

/** Which solutions a protection level rests on. */
export type ProtectionBasis = "snapshot" | "sub-filters";

/** How protection levels are worked out. */
export interface ProtectionOptions {
  /** The most that the probability of an error beyond a level may be, at one epoch, given a fault. By default 1e-5. */
  readonly integrityRisk?: number;
  /**
   * `"snapshot"`, the default, trusts this epoch's pseudoranges alone, and so also covers faults in the filter's states
   * and noise that is correlated in time. It needs five satellites. `"sub-filters"` gives much smaller levels, but
   * trusts the filter's dynamics and takes its noise to be white.
   */
  readonly basis?: ProtectionBasis;
}

export const DEFAULT_INTEGRITY_RISK = 1e-5;

/** Schema entries for {@link ProtectionOptions}. */
export const protectionEntries = {
  integrityRisk: v.optional(probability, DEFAULT_INTEGRITY_RISK),
  basis: v.optional(v.picklist(["snapshot", "sub-filters"]), "snapshot"),
};
const optionsSchema = fields(protectionEntries);

/** The levels of each run of a batch. */
export interface BatchLevels {
  readonly horizontalM: Float64Array;
  readonly verticalM: Float64Array;
}

/** For a risk: the distances that an unbiased position with a given covariance exceeds no more often than that. */
export function noiseBounds(risk: number): (covariance: Matrix) => ProtectionLevels {
  // A circular Gaussian as wide as the error ellipse's major axis leaves a radius r with probability exp(−r²/2σ²).
  const horizontal = Math.sqrt(-2 * Math.log(risk)), vertical = normalCritical(risk / 2);
  return ({ cols: n, data: p }) => {
    const major = (p[0] + p[n + 1]) / 2 + Math.hypot((p[0] - p[n + 1]) / 2, p[1]);
    return { horizontalM: horizontal * Math.sqrt(major), verticalM: vertical * Math.sqrt(p[2 * n + 2]) };
  };
}

/** The share of the risk that is spent on wrongly ruling out the one sound sub-solution. */
const RULING_OUT_SHARE = 0.01;

/** {@link noiseBounds} for the rest of the risk. */
export function subSolutionBounds(risk: number): (covariance: Matrix) => ProtectionLevels {
  return noiseBounds((1 - RULING_OUT_SHARE) * risk);
}

/** Whether a sub-solution fits its own measurements too badly to be the sound one. */
export function isRuledOut({ statistic, dof }: Misfit, risk: number): boolean {
  return dof > 0 && chiSquareTail(statistic, dof) <= RULING_OUT_SHARE * risk;
}

function notRuledOut(subSolutions: readonly SubSolution[], risk: number): SubSolution[] {
  return subSolutions.filter(({ misfit }) => !isRuledOut(misfit(), risk));
}

/** For a risk: the largest bound over some sub-solutions. Null if there are none. */
export function levelsFor(risk: number): (subSolutions: readonly SubSolution[]) => BatchLevels | null {
  const bounds = subSolutionBounds(risk);
  return (subSolutions) => {
    if (subSolutions.length === 0) return null;
    const runs = subSolutions[0].separations.cols;
    const horizontalM = new Float64Array(runs), verticalM = new Float64Array(runs);
    for (const { separations: { data: d }, covariance } of subSolutions) {
      const noise = bounds(covariance);
      for (let run = 0; run < runs; run++) {
        horizontalM[run] = Math.max(horizontalM[run], Math.sqrt(d[run] ** 2 + d[runs + run] ** 2) + noise.horizontalM);
        verticalM[run] = Math.max(verticalM[run], Math.abs(d[2 * runs + run]) + noise.verticalM);
      }
    }
    return { horizontalM, verticalM };
  };
}

/** The fixes that a snapshot's levels rest on. Those that follow the exclusions allow for a further faulty satellite. */
export function snapshotBasis(
  snapshot: Snapshot,
  excluded: readonly number[],
  corrections: Matrix,
  risk: number,
): SubSolution[] {
  const following = snapshotSubSolutions(snapshot, excluded, corrections);
  if (following.length === 0 || excluded.every((index) => index >= snapshot.H.rows)) return following;
  return [...following, ...notRuledOut(snapshotSubSolutions(snapshot, [], corrections), risk)];
}

/** Takes the epochs of a batch of runs in turn, and gives the solutions that their levels rest on. */
export function startSubSolutions(basis: ProtectionBasis, risk: number): (batch: Batch) => SubSolution[] {
  const subFilters = new SubFilters();
  return (batch) => {
    const { epoch, excluded } = batch;
    if (epoch.H.cols < 3) throw new InputError("protection levels need east, north and up as the first states");
    if (basis === "snapshot") return snapshotBasis(snapshotOf(batch), excluded, mainUpdate(batch).corrections, risk);
    subFilters.predict(batch);
    const { subSolutions } = subFilters.correct(batch, []);
    return excluded.length > 0 ? notRuledOut(subSolutions, risk) : subSolutions;
  };
}

/** The levels of a batch of one. */
export function onlyLevels(levels: BatchLevels | null): ProtectionLevels | null {
  return levels && { horizontalM: levels.horizontalM[0], verticalM: levels.verticalM[0] };
}

/**
 * Begins a run. Call the result for each epoch in turn to get the horizontal and vertical protection levels of the
 * filter's updated position, or null if none can be given. They allow for one faulty satellite at a time;
 * docs/monitors.md lists every assumption. This is research software, not certified for safety of life.
 *
 * @example
 * ```ts
 * import { paperScenario, simulate, startProtection } from "navfault";
 *
 * const protect = startProtection({ integrityRisk: 1e-7 });
 * console.log(protect(simulate(paperScenario()).at())?.horizontalM);
 * ```
 */
export function startProtection(options: ProtectionOptions = {}): (epoch: MonitorEpoch) => ProtectionLevels | null {
  const { integrityRisk, basis } = validate(optionsSchema, options, "the protection options");
  const levels = levelsFor(integrityRisk), subSolutions = startSubSolutions(basis, integrityRisk);
  return (epoch) => onlyLevels(levels(subSolutions(toBatch(epoch))));
}

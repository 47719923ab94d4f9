// Fault hypotheses for many runs at once. A hypothesis's position and residuals are linear in the data, and its
// covariance does not depend on them. So the runs share the work, and a fault is one more column to add to each.
import { type Adjustment, once } from "../dia/adjustment.ts";
import { checkSetCount } from "../dia/fault_sets.ts";
import type { Label } from "../dia/model.ts";
import { addTo, clone, type Matrix, multiply, submatrix, symmetricProduct, transpose } from "../numeric/matrix.ts";
import {
  type CoveredLevels,
  type Hypothesis,
  type IntegrityRisk,
  protectionLevels,
  UNDETERMINED,
} from "./hypotheses.ts";
import { hypothesisSets } from "./hypothesis_sets.ts";
import { rowsOf } from "./satellites.ts";
import { subsetSolution } from "./subset_solution.ts";

/** A solution that its `members` cannot have harmed. Its matrices have a column for each run. */
export interface SubSolution {
  readonly members: readonly Label[];
  /** Its estimate less the one put out. The first rows are east, north and up. */
  readonly separations: Matrix;
  /** Null if the other measurements give no position. */
  readonly covariance: Matrix | null;
  /** Their sum of squares is χ² with `dof` degrees of freedom if the other measurements are sound. */
  residuals(): Matrix;
  readonly dof: number;
}

export const POSITION_AXES: readonly number[] = [0, 1, 2];

/**
 * The solutions of `fit` without each set of up to `maxFaults` of the `suspects`. Each run has a column of `misclosures`,
 * and one of `separations`: the position from all elements, less the one put out.
 */
export function subSolutionsOf(
  fit: Adjustment,
  suspects: readonly Label[],
  maxFaults: number,
  { misclosures, separations }: { readonly misclosures: Matrix; readonly separations: Matrix },
): SubSolution[] {
  checkSetCount(suspects.length, 1, maxFaults);
  const sets = hypothesisSets(suspects.length, maxFaults).map(({ members }) => members.map((i) => suspects[i]));
  const covariance = submatrix(fit.solver.solution().covariance, POSITION_AXES, POSITION_AXES);
  return sets.map((members) => {
    const { basis, spread, determined } = subsetSolution(fit, rowsOf(fit.labels, members), POSITION_AXES);
    const along = multiply(basis, misclosures);
    return {
      members,
      separations: addTo(clone(separations), multiply(spread, along), -1),
      covariance: determined ? addTo(symmetricProduct(spread, spread), covariance) : null,
      residuals: once(() => addTo(clone(misclosures), multiply(transpose(basis), along), -1)),
      dof: fit.redundancy - basis.rows,
    };
  });
}

const ORIGIN = [0, 0, 0];

/** Gives the levels of the run in column `run`, with the column `fault` added to it if one is named. */
export function levelsOfRuns(
  subSolutions: readonly SubSolution[],
  risk: IntegrityRisk,
  maxFaults: number,
): (run: number, fault?: number) => CoveredLevels | null {
  const residuals = subSolutions.map((one) => one.residuals());
  const hypotheses = subSolutions.map(({ members, covariance, dof }): Hypothesis => {
    const hypothesis = { ...UNDETERMINED, faults: members.length, statistic: 0, dof };
    if (!covariance) return hypothesis;
    const { cols: n, data: p } = covariance;
    return Object.assign(hypothesis, { eastEast: p[0], eastNorth: p[1], northNorth: p[n + 1], upUp: p[2 * n + 2] });
  });
  return (run, fault) => {
    const entry = ({ cols, data }: Matrix, i: number): number =>
      fault === undefined ? data[i * cols + run] : data[i * cols + run] + data[i * cols + fault];
    for (let k = 0; k < hypotheses.length; k++) {
      const hypothesis = hypotheses[k], { separations } = subSolutions[k];
      hypothesis.east = entry(separations, 0);
      hypothesis.north = entry(separations, 1);
      hypothesis.up = entry(separations, 2);
      let squares = 0;
      for (let i = 0; i < residuals[k].rows; i++) squares += entry(residuals[k], i) ** 2;
      hypothesis.statistic = squares;
    }
    return protectionLevels(hypotheses, ORIGIN, risk, maxFaults);
  };
}

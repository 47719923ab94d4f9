// Each hypothesis solved afresh by lib/dia: the slow reference for the quick normal equations.
import { adaptedSolution } from "../../lib/dia/adaptation.ts";
import type { Adjustment } from "../../lib/dia/adjustment.ts";
import { forEachSet } from "../../lib/dia/fault_sets.ts";
import { type Hypothesis, UNDETERMINED } from "../../lib/integrity/hypotheses.ts";

/** Every set of up to `maxFaults` of the `candidates` in a fit whose first three parameters are east, north and up. */
export function hypothesesOf(
  fit: Adjustment,
  candidates: readonly number[],
  maxFaults: number,
): (Hypothesis & { readonly members: readonly number[] })[] {
  const hypotheses: ReturnType<typeof hypothesesOf> = [];
  const add = (members: readonly number[], statistic: number, dof: number): void => {
    const solution = adaptedSolution(fit, members);
    let position = UNDETERMINED;
    if (solution) {
      const { estimate: [east, north, up], covariance: { cols: n, data: p } } = solution;
      position = { east, north, up, eastEast: p[0], eastNorth: p[1], northNorth: p[n + 1], upUp: p[2 * n + 2] };
    }
    hypotheses.push({ ...position, members: [...members], faults: members.length, statistic, dof });
  };
  add([], fit.space.misclosure.reduce((sum, value) => sum + value * value, 0), fit.redundancy);
  for (let size = 1; size <= maxFaults; size++) {
    forEachSet(
      fit.space,
      candidates,
      size,
      (members, span) => add(members, span.remainder(), fit.redundancy - span.rank),
    );
  }
  return hypotheses;
}

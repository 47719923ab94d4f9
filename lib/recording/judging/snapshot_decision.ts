import { adjustLinear, type LinearArrays } from "../../dia/linear_form.ts";
import type { Label } from "../../dia/model.ts";
import type { Decision } from "./decision.ts";
import type { Decided, Watched } from "../../integrity/monitors/watch.ts";
import { fitPoint, pointModel, UNKNOWNS } from "../../gnss/point_fit.ts";
import type { PointLevels } from "./point_levels.ts";
import { pointTests } from "./point_tests.ts";
import type { Snapshot } from "../../gnss/snapshot.ts";
import type { TestRules } from "../../integrity/test_rules.ts";

export type SnapshotWatch = (decided: Decided<LinearArrays>) => Watched;

const NO_BIASES: ReadonlyMap<Label, number> = new Map();
const NONE: readonly never[] = [];

function biasesOf({ sightings, excluded, fit: { shift } }: Snapshot): ReadonlyMap<Label, number> {
  if (excluded.length === 0) return NO_BIASES;
  const entries = sightings.filter(({ label }) => excluded.includes(label)).map((sighting): [Label, number] => {
    const { label, pseudorangeM, rangeM, towards: [e, n, u] } = sighting;
    return [label, pseudorangeM - rangeM + e * shift[0] + n * shift[1] + u * shift[2] - shift[3]];
  });
  return new Map(entries);
}

function readingOf({ fit: { used } }: Snapshot, watch: SnapshotWatch): Decision["reading"] {
  const epoch = pointModel(used), fit = adjustLinear(epoch);
  return watch({ epoch, fit, excluded: [], solution: fit.solver.solution() }).reading;
}

/** A snapshot with its reliability, its protection levels and any monitor's reading. */
export function snapshotDecision(
  snapshot: Snapshot,
  rules: TestRules,
  levels: PointLevels,
  watch?: SnapshotWatch,
): Decision {
  const { status, positionM, sightings, fit, rivals } = snapshot, q = fit.covariance, biasesM = biasesOf(snapshot);
  return {
    filter: "snapshot",
    status,
    estimate: { positionM, clockM: fit.shift[3] },
    sigmaM: [Math.sqrt(q[0]), Math.sqrt(q[5]), Math.sqrt(q[10])],
    sightings,
    used: fit.used,
    biasesM,
    rivals,
    rejectedRates: NONE,
    statistic: (biasesM.size === 0 ? fit : fitPoint(sightings) ?? fit).statistic,
    dof: sightings.length - UNKNOWNS,
    tests: pointTests(fit, rules),
    events: NONE,
    // A rejection that nothing explains is more faults than the levels allow for.
    levels: status === "unresolved" ? null : levels(fit, sightings, fit.shift, rivals),
    reading: watch && readingOf(snapshot, watch),
  };
}

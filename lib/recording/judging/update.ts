// A tracker's measurement update once the epoch has been screened, and what can be said of its reliability.
import type { Adjustment } from "../../dia/adjustment.ts";
import { adjustEpoch } from "../../dia/innovation_form.ts";
import { wValues } from "../../dia/test_space.ts";
import { innerProduct, row } from "../../numeric/matrix.ts";
import type { Sighting } from "../../gnss/corrections.ts";
import type { SatelliteTests } from "./decision.ts";
import type { WatchedEpoch } from "../../integrity/monitors/batch.ts";
import type { MonitorReading } from "../../integrity/monitors/monitor.ts";
import type { ProtectionLevels } from "../../integrity/protection.ts";
import type { Decided } from "../../integrity/monitors/watch.ts";
import type { TestRules } from "../../integrity/test_rules.ts";
import type { ScreenedEpoch } from "./alignment.ts";
import { measureSome } from "../../filter/navigator.ts";
import { ORDINARY } from "./screening.ts";
import type { Tracker } from "../../filter/tracker.ts";

/** A monitor and sub-filters that follow one tracker, where they are wanted. */
export interface FilterWatch {
  readonly read?: (decided: Decided<WatchedEpoch>) => MonitorReading | null;
  readonly protect?: (decided: Decided<WatchedEpoch>) => ProtectionLevels | null;
}

/** Updates the tracker with what passed the tests. */
export function update(
  tracker: Tracker,
  { sightings, codes, rates, inflation }: ScreenedEpoch,
  { read, protect }: FilterWatch,
): { reading?: MonitorReading | null; levels?: ProtectionLevels | null } {
  const epoch = tracker.epoch(codes, rates, inflation), fit = adjustEpoch(epoch), solution = fit.solver.solution();
  // The monitor sees only what is used, so that its alarms are of faults that got in.
  const snapshot = read && measureSome(tracker.navigator, codes, rates);
  const reading = read?.({ epoch: { ...epoch, snapshot }, fit, excluded: [], solution });
  // The levels allow for an exclusion being wrong.
  const whole = protect && tracker.epoch(sightings, rates, inflation);
  const excluded = sightings.filter((sighting) => !codes.includes(sighting)).map(({ label }) => label);
  const levels = whole && protect({ epoch: whole, fit: adjustEpoch(whole), excluded, solution });
  tracker.correct(solution);
  return { reading, levels };
}

/**
 * `fit` holds the `used` pseudoranges against the prediction, and `tracker` has been updated with them. A sudden bias
 * is caught once it fails the w-test and is more than ordinary, a gradual one by the test of the slow error.
 */
export function trackerTests(
  tracker: Tracker,
  fit: Adjustment,
  used: readonly Sighting[],
  rules: TestRules,
): SatelliteTests {
  const { directions, sensitivities } = fit.space;
  const { critical, noncentrality } = rules.eachOf(used.length), reach = Math.sqrt(noncentrality);
  const beyondThreshold = reach - Math.sqrt(critical);
  const stepMdbM = used.map(({ label, slowSigmaM }, i) => {
    const ordinaryM = (ORDINARY + Math.abs(tracker.slowError(label))) * slowSigmaM;
    return Math.max(reach / sensitivities[i], ordinaryM + beyondThreshold / sensitivities[i]);
  });
  const mdbM = used.map(({ label, slowSigmaM }, i) =>
    Math.max(stepMdbM[i], reach * slowSigmaM / (tracker.slowTest(label)?.sensitivity ?? 1))
  );
  return {
    w: Array.from(wValues(fit.space).subarray(0, used.length)),
    mdbM,
    stepMdbM,
    correlation: (i, j) => innerProduct(row(directions, i), row(directions, j)),
  };
}

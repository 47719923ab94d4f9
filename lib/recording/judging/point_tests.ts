// The tests of a point fit, from its 4 × 4 covariance. The tests hold them to lib/dia.
import type { SatelliteTests } from "./decision.ts";
import { type PointFit, testWeight, UNKNOWNS } from "../../gnss/point_fit.ts";
import type { TestRules } from "../../integrity/test_rules.ts";

/** A smaller redundancy number is round-off. */
const UNTESTABLE = 1e-9;

/** The standard deviation of the bias that is estimated for a used satellite; infinite if it is untestable. */
export function biasSigmaM(fit: PointFit, i: number): number {
  const satellite = fit.used[i], weight = testWeight(fit, satellite, satellite);
  return fit.used.length > UNKNOWNS && weight * satellite.sigmaM ** 2 > UNTESTABLE ? 1 / Math.sqrt(weight) : Infinity;
}

/** A snapshot is accepted by its global test, so the minimal detectable biases are that test's. */
export function pointTests(fit: PointFit, rules: TestRules): SatelliteTests {
  const { used, residualsM } = fit, dof = used.length - UNKNOWNS;
  const reach = dof > 0 ? Math.sqrt(rules.thresholds(dof).noncentrality) : 1;
  const sigmasM: number[] = [], w: (number | null)[] = [], mdbM: number[] = [];
  for (let i = 0; i < used.length; i++) {
    const sigmaM = biasSigmaM(fit, i);
    sigmasM.push(sigmaM);
    w.push(sigmaM < Infinity ? residualsM[i] * sigmaM / used[i].sigmaM ** 2 : null);
    mdbM.push(reach * sigmaM);
  }
  const correlation = (i: number, j: number): number => testWeight(fit, used[i], used[j]) * sigmasM[i] * sigmasM[j];
  return { w, mdbM, stepMdbM: mdbM, correlation };
}

// The monitors' snapshot protection levels, from a point fit's 4 × 4 covariance. The tests hold the two to each other.
import type { Label } from "../../dia/model.ts";
import type { Sighting } from "../../gnss/corrections.ts";
import { isRuledOut, type ProtectionLevels, subSolutionBounds } from "../../integrity/protection.ts";
import { fitPoint, gainOf, type PointFit, UNKNOWNS, without } from "../../gnss/point_fit.ts";
import { biasSigmaM } from "./point_tests.ts";

/**
 * `fit` is of the used among `sightings`, and `outputM` is east, north and up from where those were made. `rivals` are
 * other sets that may be the faulty ones.
 */
export type PointLevels = (
  fit: PointFit | null,
  sightings: readonly Sighting[],
  outputM: readonly number[],
  rivals?: readonly (readonly Label[])[],
) => ProtectionLevels | null;

export function pointLevels(risk: number): PointLevels {
  const bounds = subSolutionBounds(risk), lacking = { rows: 3, cols: 3, data: new Float64Array(9) }, p = lacking.data;

  /** The largest bound over the fixes that each lack one satellite. */
  const overSubsets = (fit: PointFit, outputM: readonly number[], mayRuleOut: boolean): ProtectionLevels | null => {
    const { used, residualsM, shift, covariance: q } = fit, dof = used.length - UNKNOWNS - 1;
    let horizontalM = 0, verticalM = 0;
    for (let i = 0; i < used.length; i++) {
      const satellite = used[i], sigmaM = biasSigmaM(fit, i), variance = sigmaM * sigmaM;
      if (variance === Infinity) return null;
      const biasM = residualsM[i] * variance / (satellite.sigmaM * satellite.sigmaM);
      if (mayRuleOut && isRuledOut({ statistic: fit.statistic - biasM * biasM / variance, dof }, risk)) continue;
      const e = gainOf(fit, satellite, 0), n = gainOf(fit, satellite, 1), u = gainOf(fit, satellite, 2);
      p[0] = q[0] + e * e * variance, p[4] = q[5] + n * n * variance, p[8] = q[10] + u * u * variance;
      p[1] = p[3] = q[1] + e * n * variance;
      const noise = bounds(lacking);
      const east = shift[0] - e * biasM - outputM[0], north = shift[1] - n * biasM - outputM[1];
      horizontalM = Math.max(horizontalM, Math.sqrt(east * east + north * north) + noise.horizontalM);
      verticalM = Math.max(verticalM, Math.abs(shift[2] - u * biasM - outputM[2]) + noise.verticalM);
    }
    return { horizontalM, verticalM };
  };

  const ofFix = ({ shift, covariance: q }: PointFit, outputM: readonly number[]): ProtectionLevels => {
    p[0] = q[0], p[4] = q[5], p[8] = q[10], p[1] = p[3] = q[1];
    const noise = bounds(lacking);
    return {
      horizontalM: Math.hypot(shift[0] - outputM[0], shift[1] - outputM[1]) + noise.horizontalM,
      verticalM: Math.abs(shift[2] - outputM[2]) + noise.verticalM,
    };
  };

  return (fit, sightings, outputM, rivals = []) => {
    const following = fit && overSubsets(fit, outputM, false);
    if (!following || fit.used.length === sightings.length) return following;
    // The exclusion may be the wrong one: of any one satellite, or of a larger set that is known to fit as well.
    const whole = fitPoint(sightings), all = [following, whole && overSubsets(whole, outputM, true)];
    for (const rival of rivals) {
      const rest = without(sightings, rival);
      if (rest.length >= sightings.length - 1) continue;
      const fix = fitPoint(rest);
      if (!fix) return null;
      all.push(ofFix(fix, outputM));
    }
    return {
      horizontalM: Math.max(...all.map((levels) => levels?.horizontalM ?? 0)),
      verticalM: Math.max(...all.map((levels) => levels?.verticalM ?? 0)),
    };
  };
}

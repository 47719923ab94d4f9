import type { ProtectionLevels } from "../../integrity/hypotheses.ts";
import { normalCritical } from "../../numeric/distributions.ts";
import type { Matrix } from "../../numeric/matrix.ts";

/** For a risk: the distances that an unbiased position with a given covariance exceeds no more often than that. */
export function faultFreeLevels(risk: number): (covariance: Matrix) => ProtectionLevels {
  // A circular Gaussian as wide as the error ellipse's major axis leaves a radius r with probability exp(−r²/2σ²).
  const horizontal = Math.sqrt(-2 * Math.log(risk)), vertical = normalCritical(risk / 2);
  return ({ cols: n, data: p }) => {
    const major = (p[0] + p[n + 1]) / 2 + Math.hypot((p[0] - p[n + 1]) / 2, p[1]);
    return { horizontalM: horizontal * Math.sqrt(major), verticalM: vertical * Math.sqrt(p[2 * n + 2]) };
  };
}

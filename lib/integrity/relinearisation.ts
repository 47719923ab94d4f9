// Ranges are linear about one origin, and a hypothesis may put the antenna kilometres from there. A range is curved and
// the troposphere thins with height, so such a hypothesis is solved again about its own position.
import { norm, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { IntegrityRisk } from "./hypotheses.ts";
import { type Range, type RangeFit, RangeNormals } from "./range_normals.ts";

/** One epoch's pseudoranges. */
export interface Ranges<Code extends Range = Range> {
  readonly codes: readonly Code[];
  /** The same in the same order, still counted from the origin, but linear about a place that is far from it. */
  about?(offsetM: Vector3): Ranges<Code>;
}

/** Within these distances a range is linear to 20 cm, and a range rate to 1 cm/s. */
const NEAR_M = { range: 200, rate: 50 };
/** Half of a range's curvature, and about how a low satellite's delay changes with height. */
const NEGLECTED = { perSquareM: 1 / 4e7, perHeightM: 1e-3, troposphereM: 8000 };
const MOST_PASSES = 8;

export function isNear({ east, north, up }: RangeFit): boolean {
  return east * east + north * north + up * up < NEAR_M.range * NEAR_M.range;
}

/** `ranges`, linear about a place. */
export function linearAbout<Code extends Range>(ranges: Ranges<Code>, offsetM: Vector3): Ranges<Code> {
  return norm(offsetM) < NEAR_M.rate ? ranges : ranges.about?.(offsetM) ?? ranges;
}

/** Whether the χ² is too large to be the linearisation's doing. Most far hypotheses end here, and cost nothing more. */
function isRefutedAnyway(fit: RangeFit, stepM: number, codes: readonly Range[], risk: IntegrityRisk): boolean {
  const { perSquareM, perHeightM, troposphereM } = NEGLECTED;
  const neglectedM = perSquareM * stepM * stepM + perHeightM * Math.min(stepM, troposphereM);
  const slack = neglectedM * Math.sqrt(codes.reduce((sum, { sigma }) => sum + 1 / (sigma * sigma), 0));
  return !risk.stands(Math.max(0, Math.sqrt(fit.statistic) - slack) ** 2, fit.dof);
}

/** Improves `fit`, that of the pseudoranges which `isUsed` picks, until it is near where they were made linear. */
export function relinearise(
  fit: RangeFit,
  ranges: Ranges,
  isUsed: (code: Range, index: number) => boolean,
  risk: IntegrityRisk,
): void {
  let aboutM: Vector3 = [0, 0, 0];
  for (let pass = 0; ranges.about && fit.isDetermined; pass++) {
    const stepM = norm(subtract(fit.offsetM, aboutM));
    if (stepM < NEAR_M.range || isRefutedAnyway(fit, stepM, ranges.codes, risk)) return;
    if (pass === MOST_PASSES) return void (fit.upUp = Infinity);
    aboutM = fit.offsetM;
    RangeNormals.of(ranges.about(aboutM).codes.filter(isUsed)).solve(undefined, fit);
  }
}

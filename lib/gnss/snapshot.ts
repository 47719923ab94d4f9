// A position and a verdict from one epoch's pseudoranges alone.
import type { LinearArrays } from "../dia/linear_form.ts";
import { enuAxes, toGeodetic } from "../earth/wgs84.ts";
import type { Hypothesis } from "../integrity/hypotheses.ts";
import { type Range, type RangeFit, RangeNormals } from "../integrity/range_normals.ts";
import type { Judge, Verdict } from "../integrity/verdict.ts";
import { diagonal, fromRows } from "../numeric/matrix.ts";
import { add, norm, rotateBack, type Vector3 } from "../numeric/vector3.ts";
import { type Reception, sight, type Sighting } from "./corrections.ts";

/** Three coordinates and a clock. */
export const UNKNOWNS = 4;

export interface Snapshot {
  /** Where the sightings were made, and where the verdict's positions are counted from. */
  readonly originM: Vector3;
  /** Everything above the mask. */
  readonly sightings: readonly Sighting[];
  readonly verdict: Verdict;
}

const EARTH_CENTRE: Vector3 = [0, 0, 0];
/** Over these distances a range is linear, and the troposphere's correction constant, to millimetres. */
const NEAR = { horizontalM: 200, verticalM: 10 };
const MOST_PASSES = 12;
/** A faulty satellite at the mask can come and go for ever, and so can the choice between rivals. */
const LAST_STEP_M = 10_000;

/** The earth-fixed position that lies east, north and up from `originM`. */
export function offsetFrom(originM: Vector3, offsetM: Vector3): Vector3 {
  return add(originM, rotateBack(enuAxes(toGeodetic(originM)), offsetM));
}

/** Moves from `originM` to where `solve` says the antenna is, until it is there. */
function iterate<Solved extends { fit: RangeFit }>(
  reception: Reception,
  originM: Vector3,
  solve: (sightings: readonly Sighting[]) => Solved,
): { originM: Vector3; sightings: Sighting[]; verdict: Solved } | null {
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const sightings = sight(reception, originM), verdict = solve(sightings), { fit } = verdict;
    if (!fit.isDetermined) return null;
    const isNear = Math.abs(fit.east) + Math.abs(fit.north) < NEAR.horizontalM && Math.abs(fit.up) < NEAR.verticalM;
    if (isNear || (pass === MOST_PASSES && norm(fit.offsetM) < LAST_STEP_M)) return { originM, sightings, verdict };
    originM = offsetFrom(originM, fit.offsetM);
  }
  return null;
}

/** Solves and judges one epoch. `nearM` only saves iterations: a wrong one does no harm. Null without a position. */
export function solveSnapshot(reception: Reception, judge: Judge, nearM?: Vector3): Snapshot | null {
  if (reception.signals.length < UNKNOWNS) return null;
  const judgedFrom = (originM: Vector3): Snapshot | null => iterate(reception, originM, (all) => judge.verdict(all));
  const near = nearM && judgedFrom(nearM);
  if (near) return near;
  const rough = iterate(reception, EARTH_CENTRE, (all) => ({ fit: RangeNormals.of(all).solve() }));
  return (rough && judgedFrom(rough.originM)) ?? judgedFrom(EARTH_CENTRE);
}

/** The same problem as a general linear model, for east, north, up and each clock. */
export function snapshotModel(sightings: readonly Range[]): LinearArrays {
  const clocks = [...new Set(sightings.map(({ clock }) => clock))].sort();
  return {
    A: fromRows(sightings.map(({ towards: [e, n, u], clock }) => [-e, -n, -u, ...clocks.map((k) => +(k === clock))])),
    D: diagonal(sightings.map(({ sigma }) => sigma * sigma)),
    // A clock offset of kilometres would cost the residuals digits.
    l: Float64Array.from(sightings, ({ misclosure }) => misclosure - sightings[0].misclosure),
    labels: sightings.map(({ label }) => label),
  };
}

/** Half of a range's curvature, and about how a slant delay changes with height. */
const NEGLECTED = { perSquareM: 1 / 4e7, perHeightM: 1e-3, troposphereM: 8000 };
/** Farther off than this, a linear solution says nothing. */
const LINEAR_M = 100_000;

/**
 * The ranges were made linear about the likeliest hypothesis, and the true one may be kilometres from there. What that
 * neglects is counted as more noise in its ranges, of which the best has the given σ.
 */
export function allowForDistance(hypothesis: Hypothesis, sigmaM: number): void {
  const { east, north, up } = hypothesis, squared = east * east + north * north + up * up;
  if (squared < NEAR.horizontalM * NEAR.horizontalM) return;
  const neglectedM = NEGLECTED.perSquareM * Math.min(squared, LINEAR_M * LINEAR_M) +
    NEGLECTED.perHeightM * Math.min(Math.abs(up), NEGLECTED.troposphereM);
  const factor = 1 + (neglectedM / sigmaM) ** 2;
  hypothesis.statistic /= factor;
  hypothesis.eastEast *= factor, hypothesis.eastNorth *= factor, hypothesis.northNorth *= factor;
  hypothesis.upUp *= squared < LINEAR_M * LINEAR_M ? factor : Infinity;
}

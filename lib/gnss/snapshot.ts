// A position and a verdict from one epoch's pseudoranges alone.
import type { LinearArrays } from "../dia/linear_form.ts";
import { type Range, type RangeFit, RangeNormals } from "../integrity/range_normals.ts";
import type { Judge, Verdict } from "../integrity/verdict.ts";
import { diagonal, fromRows } from "../numeric/matrix.ts";
import { norm, type Vector3 } from "../numeric/vector3.ts";
import type { Reception } from "./corrections.ts";
import { offsetFrom, type Sky, skyFrom } from "./sky.ts";

/** Three coordinates and a clock. */
export const UNKNOWNS = 4;

export interface Snapshot {
  readonly sky: Sky;
  readonly verdict: Verdict;
}

const EARTH_CENTRE: Vector3 = [0, 0, 0];
/** Over these distances a range is linear, and the troposphere's correction constant, to millimetres. */
const NEAR = { horizontalM: 200, verticalM: 10 };
const MOST_PASSES = 12;
/** A faulty satellite at the mask can come and go for ever, and so can the choice between rivals. */
const LAST_STEP_M = 10_000;

/** Moves from `originM` to where `solve` says the antenna is, until it is there. */
function iterate<Solved extends { fit: RangeFit }>(
  reception: Reception,
  originM: Vector3,
  solve: (sky: Sky) => Solved,
): { sky: Sky; verdict: Solved } | null {
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const sky = skyFrom(reception, originM);
    const verdict = solve(sky);
    const { fit } = verdict;
    if (!fit.isDetermined) return null;
    const isNear = Math.abs(fit.east) + Math.abs(fit.north) < NEAR.horizontalM && Math.abs(fit.up) < NEAR.verticalM;
    if (isNear || (pass === MOST_PASSES && norm(fit.offsetM) < LAST_STEP_M)) return { sky, verdict };
    originM = offsetFrom(originM, fit.offsetM);
  }
  return null;
}

/** Solves and judges one epoch. `nearM` only saves iterations: a wrong one does no harm. Null without a position. */
export function solveSnapshot(reception: Reception, judge: Judge, nearM?: Vector3): Snapshot | null {
  if (reception.signals.length < UNKNOWNS) return null;
  const judgedFrom = (originM: Vector3): Snapshot | null => iterate(reception, originM, (sky) => judge.verdict(sky));
  const near = nearM && judgedFrom(nearM);
  if (near) return near;
  const rough = iterate(reception, EARTH_CENTRE, ({ codes }) => ({ fit: RangeNormals.of(codes).solve() }));
  return (rough && judgedFrom(rough.sky.originM)) ?? judgedFrom(EARTH_CENTRE);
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

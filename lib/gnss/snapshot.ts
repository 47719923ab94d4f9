// Snapshot RAIM: detection, identification and adaptation on one epoch's pseudoranges alone.
import { decide, type Status } from "../dia/identification.ts";
import { adjustLinear } from "../dia/linear_form.ts";
import type { Label } from "../dia/model.ts";
import { norm, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { Reception } from "./corrections.ts";
import { type Fix, NEAR_M, pointModel, solvePoint, UNKNOWNS } from "./point_fit.ts";
import type { TestRules } from "../integrity/test_rules.ts";

export interface Snapshot extends Fix {
  readonly status: Status;
  readonly excluded: readonly Label[];
  readonly rivals: readonly (readonly Label[])[];
}

const EARTH_CENTRE: Vector3 = [0, 0, 0];
const NONE: readonly never[] = [];
/** A statistic this large means a fault of kilometres, which drags the solution to where the model is not linear. */
export const GROSS = 1e5;
const MOST_ROUNDS = 3;

export function accepted({ fit }: Fix, rules: TestRules): boolean {
  const dof = fit.used.length - UNKNOWNS;
  return dof === 0 || fit.statistic <= rules.thresholds(dof).critical;
}

/** A sound place from which to judge a gross fault: the best solution without one satellite, or else without two. */
function soundestFix(reception: Reception, startM: Vector3, rules: TestRules): Fix | null {
  const labels = reception.signals.map(({ label }) => label);
  const singles = labels.map((label) => [label]);
  const pairs = labels.flatMap((first, i) => labels.slice(i + 1).map((second) => [first, second]));
  for (const sets of rules.maxFaults > 1 ? [singles, pairs] : [singles]) {
    const fixes = sets.map((set) => solvePoint(reception, startM, set) ?? NONE).flat()
      .filter((fix) => fix.sightings.length > UNKNOWNS && fix.fit.statistic < GROSS);
    const misfit = ({ fit }: Fix): number => fit.used.length > UNKNOWNS ? fit.statistic : GROSS;
    if (fixes.length > 0) return fixes.reduce((best, fix) => misfit(fix) < misfit(best) ? fix : best);
  }
  return null;
}

function identified(reception: Reception, anchor: Fix, rules: TestRules): Snapshot | null {
  for (let round = 1;; round++) {
    const { labels, space } = adjustLinear(pointModel(anchor.sightings));
    const candidates = labels.map((_, i) => i).filter((i) => space.sensitivities[i] > 0);
    const { status, members, rivals } = decide(space, { ...rules, candidates });
    const excluded = members.map((i) => labels[i]);
    const fix = solvePoint(reception, anchor.positionM, excluded);
    if (!fix) return null;
    const settled = norm(subtract(fix.positionM, anchor.positionM)) < 10 * NEAR_M;
    if (settled || round === MOST_ROUNDS || status !== "adapted") {
      return { ...fix, status, excluded, rivals: rivals.map((set) => set.map((i) => labels[i])) };
    }
    anchor = fix;
  }
}

function solveFrom(reception: Reception, startM: Vector3, rules: TestRules): Snapshot | null {
  const whole = solvePoint(reception, startM);
  if (whole && accepted(whole, rules)) {
    const { positionM, sightings, fit } = whole;
    const status = sightings.length > UNKNOWNS ? "ok" : "untested";
    return { positionM, sightings, fit, status, excluded: NONE, rivals: NONE };
  }
  const anchor = whole && whole.fit.statistic < GROSS ? whole : soundestFix(reception, startM, rules) ?? whole;
  return anchor && identified(reception, anchor, rules);
}

/** Solves and tests one epoch. `nearM` only saves iterations: a wrong one does no harm. Null without a position. */
export function solveSnapshot(reception: Reception, rules: TestRules, nearM?: Vector3): Snapshot | null {
  if (reception.signals.length < UNKNOWNS) return null;
  return (nearM && solveFrom(reception, nearM, rules)) ?? solveFrom(reception, EARTH_CENTRE, rules);
}

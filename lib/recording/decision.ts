// What was decided at one epoch of a recording, in one form for the snapshot and for every filter.
import type { Status } from "../dia/identification.ts";
import type { Label } from "../dia/model.ts";
import type { Estimate } from "../filter/navigator.ts";
import { rangeTails, softWeights } from "../filter/soft_weights.ts";
import { type Reception, sharedError } from "../gnss/corrections.ts";
import { offsetFrom, type Sky } from "../gnss/sky.ts";
import type { Snapshot } from "../gnss/snapshot.ts";
import { type CoveredLevels, type IntegrityRisk, protectionLevels } from "../integrity/hypotheses.ts";
import type { MonitorReading } from "../integrity/monitors/monitor.ts";
import { RangeFit, RangeNormals } from "../integrity/range_normals.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { Exclusion, Verdict } from "../integrity/verdict.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Basis } from "./basis.ts";

/** What happened on the way to a decision. */
export type FilterEvent = "wrong position" | "wrong velocity" | "strayed" | "started" | "aligned" | "no IMU";

/** What an estimator makes of an epoch. */
export interface Estimated {
  readonly filter: "snapshot" | "static" | "kinematic" | "inertial";
  readonly estimate: Estimate;
  /** The position again: east, north and up from where the sightings were made. Then its standard deviations. */
  readonly offsetM: Vector3;
  readonly sigmaM: Vector3;
  /** The share of its weight that each sighting kept: 0 if it was dropped. */
  readonly weights: readonly number[];
  /** Satellites whose Doppler failed its test. */
  readonly failedRates: readonly Label[];
  readonly events: readonly FilterEvent[];
  readonly reading?: MonitorReading | null;
}

export interface Decision extends Pick<Verdict, "exclusions" | "rivals">, Pick<Basis, "named" | "coversImu"> {
  readonly estimated: Estimated;
  readonly status: Status;
  readonly sky: Sky;
  /** The global test of all its pseudoranges. */
  readonly whole: { readonly statistic: number; readonly dof: number };
  /** What the tests had to go on, besides those. */
  readonly prediction?: RangeNormals;
  readonly levels: CoveredLevels | null;
  readonly bounds: IntegrityRisk;
}

const NONE: readonly never[] = [];
/** Its least radius of curvature, rounded down. */
const EARTH_RADIUS_M = 6.3e6;
/** The rival that the other ranges are too long. */
export const REFLECTIONS = "reflections";

/** Among reflections, a range that looks too short may be the one that is right. */
function isDoubtful({ biasM }: Exclusion, { levels }: Reception): boolean {
  return levels.reflectionM > 0 && biasM < 0;
}

/** Sets an estimate beside the verdict, and bounds its error by the first of the `bases` that can. */
export function decide(
  { sky, verdict }: Snapshot,
  estimated: Estimated,
  bases: readonly Basis[],
  reception: Reception,
  rules: TestRules,
): Decision {
  const { exclusions, fit, hypotheses: [{ subFilter, predicted, alone }] } = verdict;
  const { statistic, dof } = subFilter ? predicted : alone;
  const shared = sharedError(reception, estimated.estimate.positionM);
  const bounds = rules.integrity.withShared(shared.horizontalM, shared.verticalM);
  // Once a fault has been found, the levels cover as many as they can, however wide that makes them.
  const maxWidening = exclusions.size === 0 && verdict.isResolved ? rules.maxWidening : Infinity;
  const bounded = bases.map((basis) => (
    {
      basis,
      levels: protectionLevels(
        basis.hypotheses,
        estimated.offsetM,
        bounds,
        rules.maxFaults,
        maxWidening,
        EARTH_RADIUS_M,
      ),
    }
  ));
  // A level that allows for fewer faults than have been found bounds nothing.
  const found = Math.min(exclusions.size, fit.faults);
  const { basis: { named, coversImu }, levels } =
    bounded.find(({ levels }) => levels && levels.faultsCovered >= found) ??
      { basis: bases[0], levels: null };
  const hasDoubt = [...exclusions.values()].some((exclusion) => isDoubtful(exclusion, reception));
  const rivals = hasDoubt && verdict.rivals.length === 0 ? [[REFLECTIONS]] : verdict.rivals;
  const isAdapted = exclusions.size > 0 || estimated.events.some((event) => event.startsWith("wrong"));
  let status: Status = !levels ? "untested" : isAdapted ? "adapted" : "ok";
  if (rivals.length > 0) status = "ambiguous";
  if (!verdict.isResolved) status = "unresolved";
  const whole = { statistic, dof };
  const prediction = verdict.isStateFault ? undefined : verdict.hypothesis.subFilter?.prediction;
  return { estimated, status, sky, exclusions, rivals, whole, prediction, levels, bounds, named, coversImu };
}

/** The first of the receiver's clocks that was measured, at the estimated position. */
export function clockOf(
  { sky: { codes }, estimated: { weights, offsetM: [east, north, up] } }: Decision,
): number | undefined {
  const clock = codes.reduce((first, { clock }, i) => weights[i] > 0 ? Math.min(first, clock) : first, Infinity);
  if (clock === Infinity) return undefined;
  return RangeNormals.of(codes, weights).clockOf(clock, Object.assign(new RangeFit(), { east, north, up }));
}

/** The verdict's satellites get no weight, if they are not in doubt. Unless the noise is stated, outliers get little. */
function snapshotWeights({ sky: { codes }, verdict }: Snapshot, reception: Reception): number[] {
  const { noise } = reception.model;
  const used = codes.filter(({ label }) => {
    const exclusion = verdict.exclusions.get(label);
    return !exclusion || isDoubtful(exclusion, reception);
  });
  const softness = { ...rangeTails(noise), firstWidening: 1, repeats: 1 };
  const weights = noise.adapt || !verdict.isResolved
    ? softWeights(used, softness, verdict.fit.offsetM).weights
    : used.map(() => 1);
  return codes.map((code) => weights[used.indexOf(code)] ?? 0);
}

/** Weighted least squares on one epoch. */
export function estimateSnapshot(snapshot: Snapshot, reception: Reception): Estimated {
  const { originM, codes } = snapshot.sky;
  const weights = snapshotWeights(snapshot, reception);
  const fit = RangeNormals.of(codes, weights).solve();
  return {
    filter: "snapshot",
    estimate: { positionM: offsetFrom(originM, fit.offsetM) },
    offsetM: fit.offsetM,
    sigmaM: [Math.sqrt(fit.eastEast), Math.sqrt(fit.northNorth), Math.sqrt(fit.upUp)],
    weights,
    failedRates: NONE,
    events: NONE,
  };
}

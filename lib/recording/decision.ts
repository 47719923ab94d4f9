// What was decided at one epoch of a recording, in one form for the snapshot and for every filter.
import type { Status } from "../dia/identification.ts";
import type { Label } from "../dia/model.ts";
import type { Estimate } from "../filter/navigator.ts";
import { type Reception, type Sighting, zenithIonosphereM } from "../gnss/corrections.ts";
import { type NoiseModel, SHARED_ERROR } from "../gnss/range_noise.ts";
import { allowForDistance, offsetFrom, type Snapshot } from "../gnss/snapshot.ts";
import { type CoveredLevels, type Hypothesis, type IntegrityRisk, protectionLevels } from "../integrity/hypotheses.ts";
import type { MonitorReading } from "../integrity/monitors/monitor.ts";
import { listHypotheses, type RangeHypothesis } from "../integrity/range_hypotheses.ts";
import { RangeNormals } from "../integrity/range_normals.ts";
import { robustWeights } from "../integrity/robust_weights.ts";
import type { SubFilterBank } from "../integrity/sub_filter_bank.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { Verdict } from "../integrity/verdict.ts";
import type { Vector3 } from "../numeric/vector3.ts";

/** What happened on the way to a decision. */
export type FilterEvent =
  | { readonly kind: "clock step"; readonly stepM: number }
  | { readonly kind: "wrong position" | "wrong velocity" | "strayed" | "started" | "aligned" | "no IMU" };

/** The hypotheses on which levels rest, and the satellites that each leaves out. */
export interface Basis {
  /** They hold until the next epoch is judged. */
  readonly hypotheses: readonly Hypothesis[];
  /** The same for as long as the decision is kept. */
  named(): { readonly members: readonly Label[]; readonly hypothesis: Hypothesis }[];
}

/** What an estimator makes of an epoch. */
export interface Estimated {
  readonly filter: "snapshot" | "static" | "kinematic" | "inertial";
  readonly estimate: Estimate;
  /** The position again: east, north and up from where the sightings were made. Then its standard deviations. */
  readonly offsetM: Vector3;
  readonly sigmaM: Vector3;
  /** The share of its weight that each sighting kept: 0 if it is excluded. */
  readonly weights: readonly number[];
  /** What the tests had to go on, besides this epoch's pseudoranges. */
  readonly prediction?: RangeNormals;
  /** Satellites whose Doppler failed its test. */
  readonly rejectedRates: readonly Label[];
  readonly events: readonly FilterEvent[];
  readonly reading?: MonitorReading | null;
}

export interface Decision extends Pick<Verdict, "exclusions" | "rivals">, Pick<Basis, "named"> {
  readonly estimated: Estimated;
  readonly status: Status;
  /** Everything above the mask. */
  readonly sightings: readonly Sighting[];
  /** The global test of all of them. */
  readonly whole: { readonly statistic: number; readonly dof: number };
  readonly levels: CoveredLevels | null;
  readonly bounds: IntegrityRisk;
}

const NONE: readonly never[] = [];
/** A reflection only ever adds to a range, so one that is too short is given this many times the degrees of freedom. */
const SHORT_TAIL = 25;
/** The rival that the other ranges are too long. */
export const REFLECTIONS = "reflections";
const pool: RangeHypothesis[] = [];

/** The excluded satellites get no weight. Unless the user has stated the noise, outliers get little. */
export function weightsOf(
  { sightings, verdict: { exclusions, isResolved } }: Omit<Snapshot, "originM">,
  { adapt, tailDof }: NoiseModel,
  prediction?: RangeNormals,
): number[] {
  if (!adapt && isResolved) return sightings.map(({ label }) => exclusions.has(label) ? 0 : 1);
  const used = exclusions.size === 0 ? sightings : sightings.filter(({ label }) => !exclusions.has(label));
  const { weights } = robustWeights(used, { long: tailDof, short: SHORT_TAIL * tailDof }, prediction);
  let next = 0;
  return sightings.map(({ label }) => exclusions.has(label) ? 0 : weights[next++]);
}

/** The fit of each of `list`, with what the linearisation neglects counted in. */
function fitsOf<Item>(
  list: readonly Item[],
  fitOf: (item: Item) => Hypothesis,
  sightings: readonly Sighting[],
): Hypothesis[] {
  const sigmaM = sightings.reduce((least, { sigma }) => Math.min(least, sigma), Infinity),
    fits = new Array<Hypothesis>(list.length);
  for (let k = 0; k < list.length; k++) allowForDistance(fits[k] = fitOf(list[k]), sigmaM);
  return fits;
}

const aloneOf = ({ alone }: RangeHypothesis): Hypothesis => alone;

/** Levels from this epoch's pseudoranges alone. */
export function snapshotBasis(sightings: readonly Sighting[], rules: TestRules): Basis {
  return {
    hypotheses: fitsOf(listHypotheses(pool, sightings, rules), aloneOf, sightings),
    named() {
      const list = listHypotheses([], sightings, rules);
      return fitsOf(list, aloneOf, sightings).map((hypothesis, k) => ({
        members: list[k].members.map((i) => sightings[i].label),
        hypothesis,
      }));
    },
  };
}

/** Levels from the sub-filters, once they have been updated. */
export function subFilterBasis(bank: SubFilterBank, sightings: readonly Sighting[]): Basis {
  const { filters } = bank,
    bits = bank.bitsOf(sightings),
    hypotheses = fitsOf(filters, ({ fit }) => fit, sightings);
  const lackedBy = (k: number): Label[] =>
    sightings.filter((_, i) => bits[i] & filters[k].lacks).map((one) => one.label);
  return { hypotheses, named: () => hypotheses.map((hypothesis, k) => ({ members: lackedBy(k), hypothesis })) };
}

/** Sets an estimate beside the verdict, and bounds its error. */
export function decide(
  { sightings, verdict }: Omit<Snapshot, "originM">,
  estimated: Estimated,
  { hypotheses, named }: Basis,
  reception: Reception,
  rules: TestRules,
): Decision {
  const { exclusions, fit, hypotheses: [{ filter, predicted, alone }] } = verdict;
  const { statistic, dof } = filter ? predicted : alone, whole = { statistic, dof };
  const delayM = zenithIonosphereM(reception, estimated.estimate.positionM);
  const bounds = rules.integrity.withShared(SHARED_ERROR.horizontal * delayM, SHARED_ERROR.vertical * delayM);
  // Once a fault has been found, the levels cover as many as they can, however wide that makes them.
  const maxWidening = exclusions.size === 0 && verdict.isResolved ? rules.maxWidening : Infinity;
  let levels = protectionLevels(hypotheses, estimated.offsetM, bounds, rules.maxFaults, maxWidening);
  // A level that allows for fewer faults than have been found bounds nothing.
  if (levels && levels.faultsCovered < Math.min(exclusions.size, fit.faults)) levels = null;
  // Among reflections, a range that looks too short may be the one that is right.
  const isDoubtful = reception.levels.reflectionM > 0 && [...exclusions.values()].some(({ biasM }) => biasM < 0);
  const rivals = isDoubtful && verdict.rivals.length === 0 ? [[REFLECTIONS]] : verdict.rivals;
  const isAdapted = exclusions.size > 0 || estimated.events.some(({ kind }) => kind.startsWith("wrong"));
  let status: Status = !levels ? "untested" : isAdapted ? "adapted" : "ok";
  if (rivals.length > 0) status = "ambiguous";
  if (!verdict.isResolved) status = "unresolved";
  return { estimated, status, sightings, exclusions, rivals, whole, levels, bounds, named };
}

/** Weighted least squares on one epoch. */
export function estimateSnapshot(snapshot: Snapshot, noise: NoiseModel): Estimated {
  const { originM, sightings } = snapshot, weights = weightsOf(snapshot, noise);
  const normals = RangeNormals.of(sightings, weights), fit = normals.solve(), { offsetM } = fit;
  const clock = sightings.reduce((first, { clock }, i) => weights[i] > 0 ? Math.min(first, clock) : first, Infinity);
  return {
    filter: "snapshot",
    estimate: { positionM: offsetFrom(originM, offsetM), clockM: normals.clockOf(clock, fit) },
    offsetM,
    sigmaM: [Math.sqrt(fit.eastEast), Math.sqrt(fit.northNorth), Math.sqrt(fit.upUp)],
    weights,
    rejectedRates: NONE,
    events: NONE,
  };
}

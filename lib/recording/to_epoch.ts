// A decision as users get it.
import type { Label, LinearModel } from "../dia/model.ts";
import type { GpsTime } from "../earth/time.ts";
import { toGeodetic } from "../earth/wgs84.ts";
import type { Sighting } from "../gnss/corrections.ts";
import { offsetFrom, offsetTo } from "../gnss/sky.ts";
import { snapshotModel } from "../gnss/snapshot.ts";
import { toEuler } from "../ins/attitude.ts";
import { STATE_LABELS, VELOCITY } from "../ins/states.ts";
import { RangeNormals } from "../integrity/range_normals.ts";
import { RangeTests } from "../integrity/range_tests.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import { toRows } from "../numeric/matrix.ts";
import { RADIANS_PER_DEGREE, scale, type Vector3 } from "../numeric/vector3.ts";
import type { Decision, Estimated } from "./decision.ts";
import type { EpochHypothesis, EpochSatellite, EpochSolution, ProcessedEpoch, UnusedSatellite } from "./epoch.ts";
import { explain, type Unseen, type Unusable } from "./reasons.ts";

/** What is known of an epoch whether or not it is solved. */
export interface EpochContext {
  readonly time: GpsTime;
  readonly elapsedS: number;
  readonly noiseScale: number;
  readonly reflectionM: number;
  readonly unusable: ReadonlyMap<Label, Unusable>;
  /** The satellites that could be used, if they are above the mask. */
  readonly received: readonly { readonly label: Label }[];
  readonly referenceM: Vector3 | null;
  /** The receiver's clock when it was last measured, and by how much it has just jumped. */
  readonly clockM: number;
  readonly clockJumpS?: number;
  readonly hasImu: boolean;
}

const NONE: readonly never[] = [];
const DOWN_WEIGHTED = 0.5;

function compassDeg(angleRad: number): number {
  return (angleRad / RADIANS_PER_DEGREE + 360) % 360;
}

function solutionOf({ estimate, sigmaM }: Estimated, clockM: number): EpochSolution {
  const { positionM, velocityMps, attitude } = estimate, place = toGeodetic(positionM);
  let attitudeDeg: Vector3 | undefined;
  if (attitude) {
    const { rollRad, pitchRad, headingRad } = toEuler(attitude);
    const [rollDeg, pitchDeg] = scale([rollRad, pitchRad, 0], 1 / RADIANS_PER_DEGREE);
    attitudeDeg = [rollDeg, pitchDeg, compassDeg(headingRad)];
  }
  return {
    positionM,
    latitudeDeg: place.latitudeRad / RADIANS_PER_DEGREE,
    longitudeDeg: place.longitudeRad / RADIANS_PER_DEGREE,
    heightM: place.heightM,
    sigmaM,
    clockM,
    velocityMps,
    attitudeDeg,
  };
}

/** The tests of the used satellites. A prediction shows up a sudden bias, and takes a gradual one for granted. */
class UsedTests {
  readonly gradual: RangeTests;
  readonly sudden: RangeTests;
  /** In standard deviations: the bias that is found with the stated power. */
  readonly reach: number;

  constructor(
    readonly used: readonly Sighting[],
    { sky: { codes: sightings }, prediction }: Decision,
    rules: TestRules,
  ) {
    const normals = RangeNormals.of(used);
    this.gradual = new RangeTests(normals);
    this.sudden = prediction ? new RangeTests(normals, prediction) : this.gradual;
    this.reach = Math.sqrt(rules.eachOf(sightings.length).noncentrality);
  }

  get unseen(): Unseen | null {
    let label: Label | undefined, largest = 0, sudden = 0;
    for (const one of this.used) {
      const sigma = this.gradual.biasSigma(one);
      if (sigma > largest) largest = sigma, label = one.label;
      sudden = Math.max(sudden, this.sudden === this.gradual ? sigma : this.sudden.biasSigma(one));
    }
    return label ? { label, mdbM: this.reach * largest, stepMdbM: this.reach * Math.min(sudden, largest) } : null;
  }

  correlations(): ReturnType<ProcessedEpoch["correlations"]> {
    const testable = this.used.filter((one) => this.sudden.biasSigma(one) < Infinity);
    return testable.flatMap((a, k) =>
      testable.slice(k + 1).map((b) => ({
        pair: [a.label, b.label].sort() as [Label, Label],
        correlation: this.sudden.correlation(a, b),
      }))
    );
  }
}

function skyOf(
  { sky: { codes: sightings }, exclusions, estimated: { weights } }: Decision,
  tests: UsedTests,
): EpochSatellite[] {
  return sightings.map((sighting, i) => {
    const { label, towards: [east, north, up] } = sighting, w = exclusions.has(label) ? null : tests.sudden.w(sighting);
    const biasM = exclusions.get(label)?.biasM ?? NaN;
    return {
      label,
      azimuthDeg: compassDeg(Math.atan2(east, north)),
      elevationDeg: Math.atan2(up, Math.hypot(east, north)) / RADIANS_PER_DEGREE,
      w,
      mdbM: w === null ? null : tests.reach * tests.gradual.biasSigma(sighting),
      biasM: Number.isNaN(biasM) ? null : biasM,
      weight: weights[i],
    };
  });
}

function standingHypotheses({ sky, named, levels, bounds: integrity, estimated }: Decision): EpochHypothesis[] {
  if (!levels) return [];
  const reach = ({ offsetM, horizontalM }: EpochHypothesis): number => Math.hypot(offsetM[0], offsetM[1]) + horizontalM;
  return named().flatMap(({ members, hypothesis }) => {
    const { east, north, up, faults, statistic, dof } = hypothesis;
    if (faults > levels.faultsCovered || !integrity.stands(statistic, dof)) return [];
    const bounds = { horizontalM: integrity.horizontalM(hypothesis), verticalM: integrity.verticalM(hypothesis) };
    const offsetM = scale(offsetTo(offsetFrom(sky.originM, [east, north, up]), estimated.estimate.positionM), -1);
    return [{ members, offsetM, ...bounds, statistic, dof }];
  }).sort((a, b) => reach(b) - reach(a));
}

function excludedOf({ exclusions, estimated: { events } }: Decision): readonly Label[] {
  if (exclusions.size + events.length === 0) return NONE;
  const states = events.flatMap((event) => {
    const first = event === "wrong position" ? 0 : event === "wrong velocity" ? VELOCITY : undefined;
    return first === undefined ? [] : STATE_LABELS.slice(first, first + 3);
  });
  return [...[...exclusions.keys()].sort(), ...states];
}

/** `sightings` is undefined if there is no position from which to apply the mask. */
function unusedOf({ unusable, received }: EpochContext, sightings?: readonly Sighting[]): readonly UnusedSatellite[] {
  const unused = Array.from(unusable, ([label, why]) => ({ label, cause: why.replace(" ", "-") }));
  let next = 0;
  for (const { label } of received) {
    if (sightings?.[next]?.label === label) next++;
    else unused.push({ label, cause: sightings ? "mask" : "no-solution" });
  }
  return unused.sort((a, b) => a.label < b.label ? -1 : 1);
}

function modelOf(sightings: readonly Sighting[]): LinearModel | null {
  if (sightings.length === 0) return null;
  const { A, D, l, labels } = snapshotModel(sightings);
  return { labels: [...labels], A: toRows(A), D: toRows(D), l: [...l] };
}

export function toEpoch(decision: Decision, context: EpochContext, rules: TestRules, monitor?: string): ProcessedEpoch {
  const { status, sky: { codes: sightings }, exclusions, whole: { statistic, dof }, levels, estimated } = decision,
    { reading, weights } = estimated;
  const used = sightings.filter(({ label }) => !exclusions.has(label)), tests = new UsedTests(used, decision, rules);
  const critical = dof > 0 ? rules.thresholds(dof).critical : NaN, unseen = status === "untested" ? null : tests.unseen;
  const monitorRatio = reading ? reading.statistic / reading.threshold : null;
  const alarm = monitorRatio !== null && monitorRatio > 1 ? monitor : undefined;
  const { referenceM, unusable, clockJumpS } = context, { positionM } = estimated.estimate;
  const errorM = referenceM && offsetTo(referenceM, positionM);
  return {
    time: context.time,
    elapsedS: context.elapsedS,
    // An alarm that no exclusion answers is a fault that has been detected and not resolved.
    status: alarm && status === "ok" ? "unresolved" : status,
    reason: explain(decision, { critical, maxFaults: rules.maxFaults, unusable, unseen, alarm, clockJumpS }),
    filter: estimated.filter,
    solution: solutionOf(estimated, context.clockM),
    used: used.map(({ label }) => label),
    excluded: excludedOf(decision),
    rivals: decision.rivals,
    excludedDoppler: estimated.failedRates,
    test: dof > 0 ? { statistic, dof, critical } : null,
    mdbM: unseen && unseen.mdbM,
    stepMdbM: unseen && unseen.stepMdbM,
    hplM: levels && levels.horizontalM,
    vplM: levels && levels.verticalM,
    faultsCovered: levels?.faultsCovered ?? 0,
    imuCovered: context.hasImu && levels ? decision.coversImu : null,
    errorM,
    errorHM: errorM && Math.hypot(errorM[0], errorM[1]),
    errorVM: errorM && errorM[2],
    downWeighted: sightings.filter(({ label }, i) => !exclusions.has(label) && weights[i] < DOWN_WEIGHTED).map((
      { label },
    ) => label),
    unused: unusedOf(context, sightings),
    monitorRatio,
    noiseScale: context.noiseScale,
    reflectionM: context.reflectionM,
    sky: () => skyOf(decision, tests),
    hypotheses: () => standingHypotheses(decision),
    model: () => modelOf(sightings),
    correlations: () => tests.correlations(),
  };
}

export function unsolvedEpoch(context: EpochContext, reason: string): ProcessedEpoch {
  const { time, elapsedS, noiseScale, reflectionM } = context;
  return {
    ...{ time, elapsedS, status: "no-solution", reason, filter: "snapshot", solution: null, unused: unusedOf(context) },
    ...{ used: NONE, excluded: NONE, rivals: NONE, excludedDoppler: NONE, downWeighted: NONE, test: null },
    ...{ mdbM: null, stepMdbM: null, hplM: null, vplM: null, faultsCovered: 0, monitorRatio: null, noiseScale },
    ...{ errorM: null, errorHM: null, errorVM: null, reflectionM, imuCovered: null },
    ...{ sky: () => [], hypotheses: () => [], model: () => null, correlations: () => [] },
  };
}

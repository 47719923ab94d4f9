import { pointModel } from "../gnss/point_fit.ts";
import { toRows } from "../numeric/matrix.ts";
import type { Label, LinearModel } from "../dia/model.ts";
import { toEuler } from "../ins/attitude.ts";
import type { Decision } from "./judging/decision.ts";
import { enuAxes, toGeodetic } from "../earth/wgs84.ts";
import { STATE_LABELS, VELOCITY } from "../ins/states.ts";
import type { TestRules } from "../integrity/test_rules.ts";
import type { GpsTime } from "../earth/time.ts";
import { RADIANS_PER_DEGREE, rotate, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { EpochSatellite, EpochSolution, ProcessedEpoch, UnusedSatellite } from "./epoch.ts";
import { explain, type Unusable } from "./reasons.ts";

/** What is known of an epoch whether or not it is solved. */
export interface EpochContext {
  readonly time: GpsTime;
  readonly elapsedS: number;
  readonly noiseScale: number;
  readonly unusable: ReadonlyMap<Label, Unusable>;
  readonly referenceM: Vector3 | null;
}

const NONE: readonly never[] = [];

function compassDeg(angleRad: number): number {
  return (angleRad / RADIANS_PER_DEGREE + 360) % 360;
}

function solutionOf({ filter, estimate, sigmaM }: Decision): EpochSolution {
  const { positionM, clockM, velocityMps, attitude } = estimate, place = toGeodetic(positionM);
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
    velocityMps: filter === "static" ? undefined : velocityMps,
    attitudeDeg,
  };
}

function skyOf({ sightings, used, tests, biasesM }: Decision): EpochSatellite[] {
  return sightings.map((sighting) => {
    const { label, towards: [east, north, up] } = sighting, i = used.indexOf(sighting), w = tests.w[i] ?? null;
    return {
      label,
      azimuthDeg: compassDeg(Math.atan2(east, north)),
      elevationDeg: Math.atan2(up, Math.hypot(east, north)) / RADIANS_PER_DEGREE,
      w,
      mdbM: w === null ? null : tests.mdbM[i],
      biasM: biasesM.get(label) ?? null,
      weight: i < 0 ? 0 : 1,
    };
  });
}

function correlationsOf({ used, tests }: Decision): ReturnType<ProcessedEpoch["correlations"]> {
  const testable = used.map((_, i) => i).filter((i) => tests.w[i] !== null);
  return testable.flatMap((i, k) =>
    testable.slice(k + 1).map((j) => ({
      pair: [used[i].label, used[j].label].sort() as [Label, Label],
      correlation: tests.correlation(i, j),
    }))
  );
}

function excludedOf({ biasesM, events }: Decision): readonly Label[] {
  if (biasesM.size + events.length === 0) return NONE;
  const states = events.flatMap((event) => {
    if (event.kind !== "state fault") return [];
    return event.fault === "velocity" ? STATE_LABELS.slice(VELOCITY, VELOCITY + 3) : STATE_LABELS.slice(0, VELOCITY);
  });
  return [...[...biasesM.keys()].sort(), ...states];
}

function errorsOf(positionM: Vector3, referenceM: Vector3 | null): Pick<ProcessedEpoch, "errorHM" | "errorVM"> {
  if (!referenceM) return { errorHM: null, errorVM: null };
  const [east, north, up] = rotate(enuAxes(toGeodetic(referenceM)), subtract(positionM, referenceM));
  return { errorHM: Math.hypot(east, north), errorVM: up };
}

function unusedOf({ unusable }: EpochContext): readonly UnusedSatellite[] {
  if (unusable.size === 0) return NONE;
  return [...unusable.keys()].sort().map((label) => ({ label, cause: unusable.get(label)!.replace(" ", "-") }));
}

function modelOf({ sightings }: Decision): LinearModel | null {
  if (sightings.length === 0) return null;
  const { A, D, l, labels } = pointModel(sightings);
  return { labels: [...labels], A: toRows(A), D: toRows(D), l: [...l] };
}

export function toEpoch(decision: Decision, context: EpochContext, rules: TestRules, monitor?: string): ProcessedEpoch {
  const { status, used, statistic, dof, tests, levels, reading } = decision;
  const critical = dof > 0 ? rules.thresholds(dof).critical : NaN;
  const monitorRatio = reading ? reading.statistic / reading.threshold : null;
  const alarm = monitorRatio !== null && monitorRatio > 1 ? monitor : undefined;
  const isTested = used.length > 0 && status !== "untested";
  return {
    time: context.time,
    elapsedS: context.elapsedS,
    // An alarm that no exclusion answers is a fault that has been detected and not resolved.
    status: alarm && status === "ok" ? "unresolved" : status,
    reason: explain(decision, { critical, maxFaults: rules.maxFaults, unusable: context.unusable, alarm }),
    filter: decision.filter,
    solution: solutionOf(decision),
    used: used.map(({ label }) => label),
    excluded: excludedOf(decision),
    rivals: decision.rivals,
    excludedDoppler: decision.rejectedRates,
    test: dof > 0 ? { statistic, dof, critical } : null,
    mdbM: isTested ? Math.max(...tests.mdbM) : null,
    stepMdbM: isTested ? Math.max(...tests.stepMdbM) : null,
    hplM: levels?.horizontalM ?? null,
    vplM: levels?.verticalM ?? null,
    faultsCovered: levels ? 1 : 0,
    ...errorsOf(decision.estimate.positionM, context.referenceM),
    downWeighted: NONE,
    unused: unusedOf(context),
    monitorRatio,
    noiseScale: context.noiseScale,
    hypotheses: () => [],
    model: () => modelOf(decision),
    sky: () => skyOf(decision),
    correlations: () => correlationsOf(decision),
  };
}

export function unsolvedEpoch(context: EpochContext, reason: string): ProcessedEpoch {
  const { time, elapsedS, noiseScale } = context;
  return {
    ...{ faultsCovered: 0, errorHM: null, errorVM: null, downWeighted: NONE, unused: unusedOf(context) },
    ...{ hypotheses: () => [], model: () => null },
    ...{ time, elapsedS, status: "no-solution", reason, filter: "snapshot", solution: null },
    ...{ used: NONE, excluded: NONE, rivals: NONE, excludedDoppler: NONE, test: null, mdbM: null, stepMdbM: null },
    ...{ hplM: null, vplM: null, monitorRatio: null, noiseScale, sky: () => [], correlations: () => [] },
  };
}

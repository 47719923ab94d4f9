// Fits the settings that our copy of the paper lacks, with the project's own filter in the loop.
import { adjust } from "../../dia/adjust.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import { correlation } from "../../dia/separability.ts";
import type { KalmanEpoch } from "../../dia/model.ts";
import { CLOCK as CLOCK_STATE, POSITION } from "../../ins/states.ts";
import { fromRows, transpose } from "../../numeric/matrix.ts";
import { singularPairs } from "../../numeric/orthogonal.ts";
import { minimiseSquares } from "../../numeric/least_squares.ts";
import { Random } from "../../numeric/random.ts";
import { RADIANS_PER_DEGREE } from "../../numeric/vector3.ts";
import { paperScenario } from "../../sim/scenario.ts";
import type { Satellite, Scenario } from "../../sim/scenario_schema.ts";
import { simulateEpoch } from "../../sim/simulate.ts";
import { correlationMisfits, statementMargins } from "./targets.ts";

// The unknowns, all of order one: the epoch's whitened innovation, then azimuths, elevations, σ, clock noises and alignment.
const COUNT = 5;
const [AZIMUTHS, ELEVATIONS, SIGMAS, CLOCK] = [1, 2, 3, 4].map((group) => group * COUNT);
const ALIGNMENT = CLOCK + 2;
const UNKNOWNS = ALIGNMENT + 2;
/** The scenario's settings among the unknowns. */
export const FREE_PARAMETERS: number = UNKNOWNS - COUNT;

const USUAL_DILUTION = 4;
const LOWEST_DEG = 15, HIGHEST_DEG = 85;
/** The tolerance on T(1,2) allows at most about this much, and it is enough to see in a figure. */
const WANTED_MARGIN = 0.17;

const bounded = (x: number, low: number, high: number): number => low + (high - low) / (1 + Math.exp(-x));

function scenarioOf(base: Scenario, x: Float64Array, round: (value: number, decimals: number) => number): Scenario {
  const satellites = Array.from({ length: COUNT }, (_, i) => ({
    azimuthDeg: round(((x[AZIMUTHS + i] / RADIANS_PER_DEGREE) % 360 + 360) % 360, 2),
    elevationDeg: round(bounded(x[ELEVATIONS + i], LOWEST_DEG, HIGHEST_DEG), 2),
    sigmaM: round(bounded(x[SIGMAS + i], 1, 7), 3),
  }));
  const clock = {
    biasNoiseMPerRootS: round(bounded(x[CLOCK], 0.01, 2), 4),
    driftNoiseMpsPerRootS: round(bounded(x[CLOCK + 1], 0.001, 0.3), 5),
  };
  const initialSigma = {
    velocityMps: round(bounded(x[ALIGNMENT], 0.02, 1.5), 3),
    tiltDeg: round(bounded(x[ALIGNMENT + 1], 0.02, 0.3), 3),
  };
  return paperScenario({ gnss: { satellites }, clock, initialSigma }, base);
}

/** Penalties for a sky that GPS would not show: satellites bunched in azimuth, or σ that rises with elevation. */
function implausibility(satellites: readonly Satellite[]): number[] {
  return satellites.flatMap((a, i) =>
    satellites.slice(i + 1).flatMap((b) => {
      const apartDeg = 180 - Math.abs(Math.abs(a.azimuthDeg - b.azimuthDeg) - 180);
      const inversion = Math.log(a.sigmaM / b.sigmaM) * (a.elevationDeg - b.elevationDeg);
      return [Math.max(0, 40 - apartDeg) / 10, Math.max(0, inversion)];
    })
  );
}

/** The geometric dilution of precision: large when the satellites alone would hardly fix position and clock. */
function dilution({ H }: KalmanEpoch): number {
  const A = H.map((values) => [...values.slice(POSITION, POSITION + 3), values[CLOCK_STATE]]);
  return Math.hypot(...singularPairs(transpose(fromRows(A))).map(({ value }) => 1 / value));
}

/** The unknowns, and a guess at which of SV1–3, SV1–4, SV2–3 and SV2–4 has a positive correlation. */
interface Candidate {
  readonly x: Float64Array;
  readonly positive: number;
}

/**
 * The paper prints magnitudes, and a fit cannot carry one through zero. Its 0.126 between (1,2) and (3,4) is too small
 * for these four to share a sign, so each start assumes that one of them differs.
 */
const CROSS_PAIRS = [["SV1", "SV3"], ["SV1", "SV4"], ["SV2", "SV3"], ["SV2", "SV4"]];

function signedMisfits(fit: Adjustment, positive: number): number[] {
  const misfits = correlationMisfits(fit);
  CROSS_PAIRS.forEach(([a, b], k) =>
    misfits[k + 1] += 2 * Math.min(0, (k === positive ? 1 : -1) * correlation(fit, a, b)!)
  );
  return misfits;
}

function residualsFor(base: Scenario, positive: number, tolerance: number): (x: Float64Array) => Float64Array {
  let last: { key: string; fit: Adjustment; penalties: number[] } | undefined;
  return (x) => {
    // The innovation does not change the filter's covariance, so moving it alone needs no new run.
    const key = x.subarray(AZIMUTHS).join();
    if (last?.key !== key) {
      const scenario = scenarioOf(base, x, (value) => value);
      const epoch = simulateEpoch(scenario);
      const penalties = [...implausibility(scenario.gnss.satellites), Math.max(0, dilution(epoch) - USUAL_DILUTION)];
      last = { key, fit: adjust(epoch), penalties };
    }
    const innovation = x.subarray(0, COUNT);
    return Float64Array.from([
      ...signedMisfits(last.fit, positive).map((misfit) => misfit / tolerance),
      ...statementMargins(last.fit, innovation).flat().map((margin) => 20 * Math.max(0, WANTED_MARGIN - margin)),
      ...last.penalties,
      // A likely innovation, and no parameter pressed against its bounds.
      ...innovation,
      ...x.subarray(ELEVATIONS).map((value) => value / 2),
    ]);
  };
}

/** A scenario that has the published correlations, and a whitened innovation under which the statements would hold. */
export interface Fitted {
  readonly scenario: Scenario;
  readonly innovation: Float64Array;
}

/** Fits `starts` random skies loosely with a 1 Hz IMU, then the best few more closely, and the best at the full rate. */
export function fitScenario(base: Scenario, starts: number, report: (line: string) => void): Fitted {
  const random = new Random(1, "reconstruction");
  const coarse = paperScenario({ imu: { rateHz: 1 } }, base);
  const stages = [
    { scenario: coarse, tolerance: 2e-3, iterations: 30, keep: 6 },
    { scenario: coarse, tolerance: 3e-4, iterations: 80, keep: 1 },
    { scenario: base, tolerance: 1e-4, iterations: 60, keep: 1 },
  ];
  let candidates: Candidate[] = Array.from({ length: starts }, (_, i) => ({
    x: Float64Array.from(
      { length: UNKNOWNS },
      (_, j) => j >= AZIMUTHS && j < ELEVATIONS ? 2 * Math.PI * random.uniform() : random.normal() / 2,
    ),
    positive: i % CROSS_PAIRS.length,
  }));
  for (const { scenario, tolerance, iterations, keep } of stages) {
    const results = candidates
      .map(({ x, positive }) => ({
        ...minimiseSquares(residualsFor(scenario, positive, tolerance), x, iterations),
        positive,
      }))
      .sort((a, b) => a.cost - b.cost);
    report(
      `${results.length} fitted over ${scenario.epochS} s at ${scenario.imu.rateHz} Hz: least cost ${
        results[0].cost.toFixed(2)
      }`,
    );
    candidates = results.slice(0, keep);
  }
  const [{ x }] = candidates;
  return {
    scenario: scenarioOf(base, x, (value, decimals) => Number(value.toFixed(decimals))),
    innovation: x.slice(0, COUNT),
  };
}

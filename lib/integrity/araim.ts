// Baseline advanced RAIM, for fault detection: multiple-hypothesis solution separation. The symbols and the defaults,
// which are those of an LPV-200 approach, follow the reference algorithm of the EU–US Working Group C.
import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, isRecord, nonNegative, positive, probability, validate } from "../check/schema.ts";
import { type Adjustment, checkFit } from "../dia/adjustment.ts";
import { indexOfLabel, indicesOfLabels, type Label } from "../dia/model.ts";
import { chiSquareTail, normalCritical } from "../numeric/distributions.ts";
import { magnitude, multiplyVector, row } from "../numeric/matrix.ts";
import { increasingRoot } from "../numeric/roots.ts";
import { type FaultEvent, faultModes } from "./fault_modes.ts";
import type { ProtectionLevels } from "./hypotheses.ts";
import { rowsOf, satellitesOf } from "./satellites.ts";
import { POSITION_AXES } from "./sub_solutions.ts";
import { checkPosition, type SubsetSolution, subsetSolution } from "./subset_solution.ts";

/** One value for all, or one for each by its label. */
type ByLabel = number | Readonly<Record<Label, number>>;

/** What the integrity support message says, and what the operation requires. */
export interface AraimOptions {
  /** P_sat: the probability that a satellite is at fault. By default 1e-5. */
  readonly satellitePrior?: ByLabel;
  /** Satellites that can fail together, with the probability P_const that they do. By default there are none. */
  readonly constellations?: readonly { readonly members: readonly Label[]; readonly prior: number }[];
  /** b_nom: the largest bias of a sound measurement. By default 0. */
  readonly nominalBiasM?: ByLabel;
  /** The diagonal of C_acc, which sets the thresholds. By default the model's covariance, which is C_int, serves. */
  readonly accuracyVariancesM2?: ByLabel;
  /** P_HMI: the probability of an error beyond a level without an alarm. By default 2e-9 and 9.8e-8. */
  readonly integrityRisk?: { readonly horizontal: number; readonly vertical: number };
  /** P_FA: the probability of an alarm without a fault. By default 9e-8 and 3.9e-6. */
  readonly falseAlarm?: { readonly horizontal: number; readonly vertical: number };
  /** P_THRES: the most that may be left to faults too many to be monitored. By default 0.8 of the whole risk. */
  readonly unmonitoredRisk?: number;
}

/** The solution without some satellites. Each list holds east, north and up. */
export interface AraimMode {
  readonly members: Label[];
  readonly prior: number;
  readonly sigmaM: number[];
  /** The most that the nominal biases can move it. */
  readonly biasM: number[];
  /** It, less the solution from all satellites. */
  readonly separationM: number[];
  /** A longer separation raises the alarm. */
  readonly thresholdM: number[];
}

/** The outcome of `araim`. */
export interface Araim {
  /** `unavailable` means that the faults which cannot be monitored use up the whole risk. */
  readonly status: "ok" | "alarm" | "unavailable";
  /** For the estimate from all measurements. Null unless the status is `ok`. */
  readonly levels: ProtectionLevels | null;
  /** The fault-free mode, then those that are monitored. */
  readonly modes: AraimMode[];
  /** The probability of all other faults. */
  readonly unmonitored: number;
  /** EMT: the largest vertical threshold of any mode whose prior is at least 1e-5. */
  readonly effectiveMonitorThresholdM: number;
  /** The vertical standard deviation of the estimate under C_acc. */
  readonly accuracySigmaM: number;
}

const UP = 2;
const EMT_PRIOR = 1e-5;
const UNMONITORED_SHARE = 0.8;
/** Below this share of a mode's σ, a separation's own σ is round-off: those satellites do not move that axis. */
const NO_SEPARATION = 1e-9;

const priorSchema = v.pipe(nonNegative, v.ltValue(1, "must be less than 1"));
const byLabel = (value: v.GenericSchema<number>): v.GenericSchema<ByLabel> =>
  v.lazy((input) => isRecord(input) ? v.record(v.string(), value) : value);
const perAxis = fields({ horizontal: probability, vertical: probability });
const optionsSchema = fields({
  satellitePrior: v.optional(byLabel(priorSchema), 1e-5),
  constellations: v.optional(
    v.array(fields({ members: v.pipe(v.array(v.string()), v.minLength(1, "must not be empty")), prior: priorSchema })),
    [],
  ),
  nominalBiasM: v.optional(byLabel(nonNegative), 0),
  accuracyVariancesM2: v.optional(byLabel(positive)),
  integrityRisk: v.optional(perAxis, { horizontal: 2e-9, vertical: 9.8e-8 }),
  falseAlarm: v.optional(perAxis, { horizontal: 9e-8, vertical: 3.9e-6 }),
  unmonitoredRisk: v.optional(probability),
});

function valuesFor(labels: readonly Label[], given: ByLabel, key: string): number[] {
  if (typeof given === "number") return labels.map(() => given);
  const values = new Map(Object.entries(given).map(([label, value]) => [indexOfLabel(labels, label), value]));
  const lacking = labels.find((_, i) => !values.has(i));
  if (lacking !== undefined) {
    throw new InputError(`${key} has no value for "${lacking}"; give one for each, or a number`);
  }
  return labels.map((_, i) => values.get(i)!);
}

function faultEvents(
  measurements: readonly Label[],
  { satellitePrior, constellations }: Required<Pick<AraimOptions, "satellitePrior" | "constellations">>,
): FaultEvent[] {
  const satellites = satellitesOf(measurements), priors = valuesFor(satellites, satellitePrior, "satellitePrior");
  return [
    ...satellites.map((satellite, i) => ({ members: [satellite], prior: priors[i] })),
    ...constellations.map(({ members, prior }) => (
      { members: indicesOfLabels(satellites, members).map((i) => satellites[i]), prior }
    )),
  ].map(({ members, prior }) => ({ indices: rowsOf(measurements, members), prior }));
}

/** Solves 2 Q((PL − b₀)/σ₀) + Σ pₖ Q((PL − Tₖ − bₖ)/σₖ) = `risk` for the level PL along one axis. */
function levelAlong(axis: number, [faultFree, ...faulty]: readonly AraimMode[], risk: number): number {
  const beyond = ({ thresholdM, biasM, sigmaM }: AraimMode, levelM: number): number => {
    const roomM = levelM - thresholdM[axis] - biasM[axis];
    // One tail bounds the probability only once the level is past the threshold and the bias.
    return roomM > 0 ? chiSquareTail((roomM / sigmaM[axis]) ** 2, 1) / 2 : 1;
  };
  return increasingRoot((levelM) =>
    faulty.reduce((left, mode) => left - mode.prior * beyond(mode, levelM), risk - 2 * beyond(faultFree, levelM))
  );
}

/**
 * Baseline ARAIM for a model whose first three parameters are east, north and up in metres. It tests the separation of
 * each subset's solution, and if all pass, gives protection levels that weigh each fault by its prior probability. It
 * excludes nothing. In a Kalman epoch it takes the prediction to be sound. Not certified for safety of life.
 *
 * @example
 * ```ts
 * import { adjust, araim, paperScenario, simulateEpoch } from "navfault";
 *
 * const { status, levels } = araim(adjust(simulateEpoch(paperScenario())), { nominalBiasM: 0.5 });
 * console.log(status, levels?.horizontalM, levels?.verticalM);
 * ```
 */
export function araim(fit: Adjustment, options: AraimOptions = {}): Araim {
  checkFit(fit);
  const { integrityRisk, falseAlarm, ...given } = validate(optionsSchema, options, "the options");
  checkPosition(fit);
  const { covariance } = fit.solver.solution(), measurements = fit.labels.slice(0, fit.measurementCount);
  if (given.accuracyVariancesM2 !== undefined && measurements.length < fit.labels.length) {
    throw new InputError(
      "accuracyVariancesM2 is for a linear model { A, D, l }, since a prediction has only one noise",
    );
  }
  const biasesM = valuesFor(measurements, given.nominalBiasM, "nominalBiasM");
  const variancesM2 = given.accuracyVariancesM2 &&
    valuesFor(measurements, given.accuracyVariancesM2, "accuracyVariancesM2");
  const wholeRisk = integrityRisk.horizontal + integrityRisk.vertical;

  const listed = faultModes(faultEvents(measurements, given), given.unmonitoredRisk ?? UNMONITORED_SHARE * wholeRisk);
  let unmonitored = listed.unlisted;
  const monitored = [{ indices: [], prior: 1 }, ...listed.modes].flatMap((mode) => {
    const subset = subsetSolution(fit, mode.indices, POSITION_AXES);
    if (!subset.determined) unmonitored += mode.prior;
    return subset.determined ? [{ ...mode, subset }] : [];
  });

  const gainRows = ({ gainOf }: SubsetSolution): number[][] => {
    const columns = measurements.map((_, i) => gainOf(i));
    return POSITION_AXES.map((axis) => columns.map((column) => column[axis]));
  };
  const accuracyOf = (weights: number[]): number | undefined =>
    variancesM2 ? Math.sqrt(weights.reduce((sum, weight, i) => sum + weight ** 2 * variancesM2[i], 0)) : undefined;
  const allInView = gainRows(monitored[0].subset), tests = Math.max(1, monitored.length - 1);
  const [sideways, upwards] = [falseAlarm.horizontal / 4, falseAlarm.vertical / 2].map((p) =>
    normalCritical(p / tests)
  );
  const modes = monitored.map(({ indices, prior, subset }): AraimMode => {
    const gain = gainRows(subset), growthM = POSITION_AXES.map((axis) => magnitude(row(subset.spread, axis)));
    const sigmaM = POSITION_AXES.map((axis) => Math.sqrt(row(covariance, axis)[axis] + growthM[axis] ** 2));
    const shiftM = multiplyVector(subset.spread, multiplyVector(subset.basis, fit.space.misclosure));
    const separates = (axis: number): boolean => growthM[axis] > NO_SEPARATION * sigmaM[axis];
    const separationSigmaM = (axis: number): number =>
      accuracyOf(gain[axis].map((weight, i) => weight - allInView[axis][i])) ?? growthM[axis];
    return {
      members: satellitesOf(indices.map((index) => measurements[index])),
      prior,
      sigmaM,
      biasM: gain.map((weights) => weights.reduce((sum, weight, i) => sum + Math.abs(weight) * biasesM[i], 0)),
      separationM: POSITION_AXES.map((axis) => separates(axis) ? 0 - shiftM[axis] : 0),
      thresholdM: POSITION_AXES.map((axis) =>
        separates(axis) ? (axis === UP ? upwards : sideways) * separationSigmaM(axis) : 0
      ),
    };
  });

  const alarm = modes.some((mode) =>
    POSITION_AXES.some((axis) => Math.abs(mode.separationM[axis]) > mode.thresholdM[axis])
  );
  const share = 1 - unmonitored / wholeRisk, status = alarm ? "alarm" : share > 0 ? "ok" : "unavailable";
  const level = (axis: number): number =>
    levelAlong(axis, modes, share * (axis === UP ? integrityRisk.vertical : integrityRisk.horizontal / 2));
  return {
    status,
    levels: status === "ok" ? { horizontalM: Math.hypot(level(0), level(1)), verticalM: level(UP) } : null,
    modes,
    unmonitored,
    effectiveMonitorThresholdM: modes.reduce(
      (most, { prior, thresholdM }) => prior >= EMT_PRIOR ? Math.max(most, thresholdM[UP]) : most,
      0,
    ),
    accuracySigmaM: accuracyOf(allInView[UP]) ?? modes[0].sigmaM[UP],
  };
}

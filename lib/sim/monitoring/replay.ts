// Many runs of the filter for the price of one. Its gains are recorded once; after that everything is linear:
// - without a fault the innovations are independent from epoch to epoch, with the covariance S, so they can be drawn;
// - the error after an update is independent of every innovation so far, with the covariance P, so it can be too;
// - a fault adds the same amount to both in every run.
import { InputError } from "../../check/errors.ts";
import type { Adjustment } from "../../dia/adjustment.ts";
import type { FilterEpoch } from "../../filter/inertial_filter.ts";
import type { Batch } from "../../integrity/monitors/batch.ts";
import { whitening } from "../../integrity/monitors/chi_square_tests.ts";
import { POSITION_AXES } from "../../integrity/sub_solutions.ts";
import { STATE_COUNT } from "../../ins/states.ts";
import { semidefiniteFactor, solveLower } from "../../numeric/cholesky.ts";
import { addTo, type Matrix, multiply, rowRange, sideBySide, submatrix, zeros } from "../../numeric/matrix.ts";
import type { Random } from "../../numeric/random.ts";
import { biasAt, type ScenarioFault } from "../faults.ts";
import { runFilter } from "../filter_run.ts";
import { checkScenario, epochsWithin, type Scenario } from "../scenario_schema.ts";
import { sensorData } from "../sensors.ts";

/** One epoch of the fault-free filter, and what each case adds to it. Case 0 is no fault. */
export interface ReplayEpoch {
  readonly epoch: FilterEpoch;
  readonly fit: Adjustment;
  /** A column for each case. */
  readonly innovationShifts: Matrix;
  /** The estimate less the truth along east, north and up after the update: a column for each case. */
  readonly errorShiftsM: Matrix;
  /** Turns three standard normal numbers into such an error. */
  readonly errorFactor: Matrix;
}

const MOST_EPOCHS = 20_000;

/** Runs the scenario's filter once, without the scenario's own faults and without adaptation. */
export function recordReplay(scenario: Scenario, faults: readonly ScenarioFault[]): ReplayEpoch[] {
  const checked = checkScenario({ ...scenario, faults });
  if (epochsWithin(checked.durationS, checked) > MOST_EPOCHS) {
    throw new InputError(
      `a Monte Carlo study takes at most ${MOST_EPOCHS} epochs; shorten durationS or lower gnss.rateHz`,
    );
  }
  if (checked.streets?.length) {
    throw new InputError(
      "a Monte Carlo study draws Gaussian noise, which leaves out the reflections in streets; set streets to [], or " +
        "use runMonitors",
    );
  }
  const clean = { ...checked, faults: [], filter: { ...checked.filter, adapt: false } };
  const cases = faults.length + 1;
  let errors = zeros(STATE_COUNT, cases);
  return Array.from(runFilter(clean, sensorData(clean), { recordTransitions: true }), ({ epoch, fit, solution }) => {
    const { H, labels, timeS, transition } = epoch, m = H.rows;
    const biases = zeros(labels.length, cases);
    faults.forEach((fault, c) => {
      const index = labels.indexOf(fault.label);
      if (index >= 0) biases.data[index * cases + c + 1] = biasAt(fault, timeS, 1 / checked.gnss.rateHz);
    });
    const measured = rowRange(biases, 0, m);
    const predicted = addTo(multiply(transition!.Phi, errors), rowRange(biases, m, labels.length));
    const innovationShifts = addTo(submatrix(measured), multiply(H, predicted), -1);
    const gain = submatrix(fit.solver.gain(), undefined, Array.from({ length: m }, (_, i) => i));
    errors = addTo(multiply(gain, innovationShifts), predicted);
    const errorFactor = semidefiniteFactor(submatrix(solution.covariance, POSITION_AXES, POSITION_AXES));
    return { epoch, fit, innovationShifts, errorShiftsM: submatrix(errors, POSITION_AXES), errorFactor };
  });
}

export function standardNormal(rows: number, cols: number, random: Random): Matrix {
  const out = zeros(rows, cols);
  random.fillNormal(out.data);
  return out;
}

/** Fresh fault-free runs: for each epoch, a batch whose first `runs` columns are theirs and whose rest are the cases'. */
export function drawBatches(replay: readonly ReplayEpoch[], runs: number, random: Random): Batch[] {
  return replay.map(({ epoch, fit, innovationShifts }) => {
    const noise = solveLower(whitening(fit), standardNormal(epoch.H.rows, runs, random));
    return { epoch, fit, innovations: sideBySide(noise, innovationShifts), excluded: [] };
  });
}

const MOST_NUMBERS_AT_ONCE = 4_000_000;
const MOST_RUNS_AT_ONCE = 1000;

/** `runs` cut into groups whose innovations fit in memory. */
export function groupSizes(replay: readonly ReplayEpoch[], runs: number): number[] {
  const perRun = replay.reduce((sum, { epoch }) => sum + epoch.H.rows, 1);
  const most = Math.max(1, Math.min(MOST_RUNS_AT_ONCE, Math.floor(MOST_NUMBERS_AT_ONCE / perRun)));
  return Array.from({ length: Math.ceil(runs / most) }, (_, i) => Math.min(most, runs - i * most));
}

/** The index of the first epoch at or after `timeS`. */
export function firstEpochFrom(replay: readonly ReplayEpoch[], timeS: number): number {
  const first = replay.findIndex(({ epoch }) => epoch.timeS >= timeS - 1e-6);
  if (first < 0) throw new InputError(`there is no epoch from ${timeS} s on; begin the faults earlier`);
  return first;
}

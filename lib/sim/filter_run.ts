import { adaptedSolution } from "../dia/adaptation.ts";
import type { Adjustment, Solution } from "../dia/adjustment.ts";
import { decide, searchRules } from "../dia/identification.ts";
import { adjustEpoch } from "../dia/innovation_form.ts";
import { type FilterEpoch, InertialFilter } from "../filter/inertial_filter.ts";
import type { NavigationState } from "../ins/states.ts";
import { diagonal } from "../numeric/matrix.ts";
import { biasAt } from "./faults.ts";
import type { Scenario } from "./scenario_schema.ts";
import type { SensorData } from "./sensors.ts";

/** One epoch of the filter on simulated data. */
export interface FilterStep {
  /** With the scenario's faults in z and x̄. */
  readonly epoch: FilterEpoch;
  readonly fit: Adjustment;
  /** What was fed back: the fit's own solution, or the adapted one. */
  readonly solution: Solution;
  /** After the feedback. */
  readonly state: NavigationState;
  readonly truth: NavigationState;
}

/** The scenario's filter at its start. */
export function startFilter(scenario: Scenario, data: SensorData, recordTransitions: boolean = false): InertialFilter {
  return new InertialFilter({
    imu: data.imu,
    noise: data.noise,
    timeS: 0,
    state: data.initialState,
    covariance: diagonal(data.initialSigmas.map((sigma) => sigma * sigma)),
    covarianceStepS: 1 / scenario.filter.covarianceRateHz,
    recordTransitions,
  });
}

function injectFaults({ z, xbar, labels, timeS }: FilterEpoch, { faults, gnss }: Scenario): void {
  for (const fault of faults) {
    const index = labels.indexOf(fault.label), bias = biasAt(fault, timeS, 1 / gnss.rateHz);
    if (index >= z.length) xbar[index - z.length] += bias;
    else if (index >= 0) z[index] += bias;
  }
}

/** Runs the filter over `data` with the scenario's faults, one epoch at a time. */
export function* runFilter(
  scenario: Scenario,
  data: SensorData,
  { recordTransitions = false }: { recordTransitions?: boolean } = {},
): Generator<FilterStep> {
  const filter = startFilter(scenario, data, recordTransitions);
  for (const [k, measurements] of data.gnss.entries()) {
    const epoch = filter.predict(measurements);
    injectFaults(epoch, scenario);
    const fit = adjustEpoch(epoch);
    const solution = scenario.filter.adapt
      ? adaptedSolution(fit, decide(fit.space, searchRules(fit, { risk: scenario.risk })).members)!
      : fit.solver.solution();
    filter.correct(solution);
    yield { epoch, fit, solution, state: filter.state, truth: data.truth[k + 1] };
  }
}

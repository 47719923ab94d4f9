// One point of a sweep on one simulated epoch. Everything is worked out when a measure first asks for it.
import { adaptedSolution } from "../dia/adaptation.ts";
import { type Adjustment, once, type Solution } from "../dia/adjustment.ts";
import { confusionMatrix, type ConfusionRow, type Outcome } from "../dia/confusion.ts";
import { decide, type IdentifyOptions, searchRules, type Verdict } from "../dia/identification.ts";
import { adjustEpoch } from "../dia/innovation_form.ts";
import { type Faults, faultVector, type Label } from "../dia/model.ts";
import type { Risk } from "../dia/risk.ts";
import { difference, STATE_COUNT, STATE_LABELS } from "../ins/states.ts";
import { biasAt, unitOf } from "../sim/faults.ts";
import type { FilterStep } from "../sim/filter_run.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import type { Elements, Trial } from "./sweep_schema.ts";

/** What may differ between points that share one run of the filter. */
export interface Probe {
  readonly epochS: number;
  readonly risk: Risk;
  /** Already scaled. */
  readonly inject: Faults;
  readonly identify: Trial["identify"];
}

/** Errors (the estimate less the truth) and standard deviations of the 17 states. */
export interface Accuracy {
  readonly errors: readonly number[];
  readonly sigmas: readonly number[];
}

/** The members of `labels` that are of a kind, or the list itself. */
export function selectElements(elements: Elements, labels: readonly Label[]): readonly Label[] {
  if (typeof elements !== "string") return elements;
  if (elements === "all") return labels;
  if (elements === "states") return STATE_LABELS;
  const measurements = labels.slice(0, -STATE_COUNT);
  return elements === "measurements" ? measurements : measurements.filter((label) => unitOf(label) === "m");
}

export class Reading {
  /** With the injected biases. */
  readonly fit: Adjustment;
  /** Those of them that reach the epoch: a satellite that has set takes none. */
  readonly injected: Faults;
  readonly search: Required<IdentifyOptions>;
  readonly sampling: { readonly draws: number; readonly seed: number };
  readonly #scenario: Scenario;
  readonly #step: FilterStep;

  constructor(scenario: Scenario, step: FilterStep, { inject, identify, risk }: Probe, draws: number) {
    const { epoch } = step, { labels } = epoch;
    this.#scenario = scenario;
    this.#step = step;
    this.injected = Object.fromEntries(Object.entries(inject).filter(([at, size]) => size && labels.includes(at)));
    const among = selectElements(identify.among, labels).filter((label) => labels.includes(label));
    this.search = { ...identify, among, risk };
    this.sampling = { draws, seed: scenario.seed };
    const biases = faultVector(labels, this.injected), m = epoch.z.length;
    this.fit = biases.every((bias) => bias === 0) ? step.fit : adjustEpoch({
      ...epoch,
      z: epoch.z.map((value, i) => value + biases[i]),
      xbar: epoch.xbar.map((value, j) => value + biases[m + j]),
    });
  }

  /** The indices of the elements that carry a bias at this epoch, injected or from the scenario's faults. */
  readonly faulty: () => number[] = once(() => {
    const { faults, gnss } = this.#scenario, { labels, timeS } = this.#step.epoch;
    const biases = faultVector(labels, this.injected);
    for (const fault of faults) {
      const index = labels.indexOf(fault.label);
      if (index >= 0) biases[index] += biasAt(fault, timeS, 1 / gnss.rateHz);
    }
    return [...biases.keys()].filter((index) => biases[index] !== 0);
  });

  readonly verdict: () => Verdict = once(() => decide(this.fit.space, searchRules(this.fit, this.search)));

  readonly unadapted: () => Accuracy = once(() => this.#accuracy(this.fit.solver.solution()));

  readonly adapted: () => Accuracy = once(() => this.#accuracy(adaptedSolution(this.fit, this.verdict().members)!));

  readonly probabilities: () => ConfusionRow = once(() =>
    confusionMatrix(this.fit, [this.injected], { ...this.search, ...this.sampling })[0]
  );

  outcome(): Outcome {
    const { status, members, rivals } = this.verdict(), truth = this.faulty();
    const isTrue = (set: readonly number[]) => set.length === truth.length && set.every((i) => truth.includes(i));
    if (status === "unresolved") return status;
    if ([members, ...rivals].some(isTrue)) return status === "ambiguous" ? status : "correct";
    return members.length > 0 ? "wrong" : "missed";
  }

  /** Had the filter fed back this solution in place of its own. */
  #accuracy({ estimate, covariance }: Solution): Accuracy {
    const { state, truth, solution } = this.#step;
    return {
      errors: difference(state, truth).map((error, j) => error + (estimate[j] - solution.estimate[j])),
      sigmas: STATE_LABELS.map((_, j) => Math.sqrt(covariance.data[j * (STATE_COUNT + 1)])),
    };
  }
}

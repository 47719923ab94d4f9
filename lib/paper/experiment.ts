import * as v from "valibot";
import { InputError } from "../check/errors.ts";
import { fields, finite, validate } from "../check/schema.ts";
import { adjust } from "../dia/adjust.ts";
import { type Adjustment, once } from "../dia/adjustment.ts";
import type { KalmanEpoch, Label } from "../dia/model.ts";
import type { Risk } from "../dia/risk.ts";
import { rateLabel } from "../integrity/labels.ts";
import { STATE_LABELS } from "../ins/states.ts";
import type { Scenario } from "../sim/scenario_schema.ts";
import { simulate, simulateEpoch, type Simulation } from "../sim/simulate.ts";
import { PUBLISHED } from "./published.ts";

/** The predicted east, north and up position. */
export const POSITION_STATES: readonly Label[] = ["X", "Y", "Z"];

/** A scenario, flown: everything that the paper's figures, tables and claims are computed from. */
export interface Experiment {
  readonly scenario: Scenario;
  /** The size of the faults that the figures add, with its sign. */
  readonly faultM: number;
  readonly risk: Required<Risk>;
  /** The time of the epoch that the figures show. */
  readonly timeS: number;
  /** That epoch, before those faults. */
  readonly epoch: Required<KalmanEpoch>;
  /** `adjust(epoch)`. */
  readonly fit: Adjustment;
  /** The labels of its pseudoranges. */
  readonly satellites: readonly Label[];
  /** The whole run, simulated when first asked for. */
  run(): Simulation;
  /** The fit of the same epoch when the receiver measures range rates too. */
  fitWithRangeRates(): Adjustment;
}

/** How {@link runExperiment} sets up the figures. */
export interface ExperimentOptions {
  /** The fault that the figures add, of either sign. By default the paper's 15 m. */
  readonly faultM?: number;
  /** Keeps the scenario's labels. Otherwise the satellites in view are called SV1, SV2, … as in the paper. */
  readonly keepLabels?: boolean;
}

const FEWEST_SATELLITES = 4;
const optionsSchema = fields({
  faultM: v.optional(v.pipe(finite, v.notValue(0, "must be positive or negative")), PUBLISHED.faultM),
  keepLabels: v.optional(v.boolean(), false),
});

function satellitesOf({ z, labels }: Required<KalmanEpoch>, { gnss }: Scenario): Label[] {
  return labels.slice(0, z.length / (gnss.rangeRates ? 2 : 1));
}

function renumbered(epoch: Required<KalmanEpoch>, scenario: Scenario): Required<KalmanEpoch> {
  const satellites = satellitesOf(epoch, scenario).map((_, i) => `SV${i + 1}`);
  const rates = scenario.gnss.rangeRates ? satellites.map(rateLabel) : [];
  return { ...epoch, labels: [...satellites, ...rates, ...STATE_LABELS] };
}

/** The experiment with its satellites called SV1, SV2, … in order, since the paper's claims name them so. */
export function inPaperNames(experiment: Experiment): Experiment {
  const { scenario, faultM, satellites } = experiment;
  return satellites.every((label, i) => label === `SV${i + 1}`) ? experiment : runExperiment(scenario, { faultM });
}

/**
 * Simulates a scenario for the paper's figures, tables and claims.
 *
 * @example
 * ```ts
 * import { adjust, paperScenario, withFaults, wTest } from "navfault";
 * import { runExperiment } from "navfault/paper";
 *
 * const { epoch } = runExperiment(paperScenario());
 * console.log(wTest(adjust(withFaults(epoch, { SV1: 15 })), "SV1").rejected);
 * ```
 */
export function runExperiment(scenario: Scenario, options: ExperimentOptions = {}): Experiment {
  const { faultM, keepLabels } = validate(optionsSchema, options, "the options");
  const epochOf = (flown: Scenario) => keepLabels ? simulateEpoch(flown) : renumbered(simulateEpoch(flown), flown);
  const epoch = epochOf(scenario);
  const satellites = satellitesOf(epoch, scenario);
  if (satellites.length < FEWEST_SATELLITES) {
    throw new InputError(
      `the paper's figures need ${FEWEST_SATELLITES} satellites, but gnss.satellites has ${satellites.length} in view ` +
        `at ${scenario.epochS} s`,
    );
  }
  const withRates = { ...scenario, gnss: { ...scenario.gnss, rangeRates: true } };
  return {
    scenario,
    faultM,
    risk: scenario.risk,
    timeS: scenario.epochS,
    epoch,
    fit: adjust(epoch),
    satellites,
    run: once(() => simulate(scenario)),
    fitWithRangeRates: once(() => adjust(epochOf(withRates))),
  };
}

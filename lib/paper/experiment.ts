import { InputError } from "../check/errors.ts";
import { fields, positive, validate } from "../check/schema.ts";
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
  /** The size of the faults that the figures add. */
  readonly faultM: number;
  readonly risk: Required<Risk>;
  /** The time of the epoch that the figures show. */
  readonly timeS: number;
  /** That epoch, before those faults. As in the paper, its satellites are SV1, SV2, … whatever the scenario calls them. */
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

const FEWEST_SATELLITES = 4;
const optionsSchema = fields({ faultM: positive });

function numbered(epoch: Required<KalmanEpoch>, { gnss }: Scenario): Required<KalmanEpoch> {
  const count = epoch.z.length / (gnss.rangeRates ? 2 : 1);
  const satellites = Array.from({ length: count }, (_, i) => `SV${i + 1}`);
  return { ...epoch, labels: [...satellites, ...gnss.rangeRates ? satellites.map(rateLabel) : [], ...STATE_LABELS] };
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
export function runExperiment(scenario: Scenario, options: { faultM?: number } = {}): Experiment {
  const { faultM } = validate(optionsSchema, { faultM: PUBLISHED.faultM, ...options }, "the options");
  const epoch = numbered(simulateEpoch(scenario), scenario);
  const satellites = epoch.labels.filter((label) => /^SV\d+$/.test(label));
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
    fitWithRangeRates: once(() => adjust(numbered(simulateEpoch(withRates), withRates))),
  };
}

import CITY from "../../data/city.scenario.json" with { type: "json" };
import { paperScenario, type ScenarioOverrides } from "./scenario.ts";
import type { Scenario } from "./scenario_schema.ts";

/**
 * A car's five-minute drive between tall buildings, under 28 satellites of five systems, with any part overridden.
 *
 * @example
 * ```ts
 * import { cityScenario, simulate } from "navfault";
 *
 * const { sky } = simulate(cityScenario({ durationS: 60, epochS: 60 })).at();
 * console.log(sky.filter(({ isReflected }) => isReflected).map(({ label, delayM }) => [label, delayM]));
 * ```
 */
export function cityScenario(overrides: ScenarioOverrides = {}): Scenario {
  return paperScenario(overrides, CITY as ScenarioOverrides);
}

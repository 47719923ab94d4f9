import { adjust } from "../../dia/adjust.ts";
import { faultShift } from "../../dia/test_space.ts";
import { epochsWithin, type Scenario } from "../../sim/scenario_schema.ts";
import { pseudorangeStream } from "../../sim/sensors.ts";
import { simulateEpoch } from "../../sim/simulate.ts";
import type { Fitted } from "./fit.ts";
import { correlationMisfits, statementMargins } from "./targets.ts";

/** Every comparison must hold by this much, so that no verdict hangs on a difference too small to see. */
const CLEAR_MARGIN = 0.05;
/** The filter linearises about its own estimate, so a seed moves the correlations a little. */
const CLOSE_CORRELATION = 3e-4;
/** How far, in units of the noise, a seed's pseudorange noise may lie from the fitted innovation to be worth a run. */
const PROMISING = 1;

/** The pseudorange noise at the scenario's epoch, which is most of the innovation and costs no simulation. */
function epochNoise(scenario: Scenario, seed: number, elements: number): Float64Array {
  const noise = new Float64Array(elements), draws = new Float64Array(epochsWithin(scenario.epochS, scenario));
  scenario.gnss.satellites.forEach(({ label, sigmaM }, i) => {
    noise[i] = sigmaM * pseudorangeStream(seed, label).fillNormal(draws)[draws.length - 1];
  });
  return noise;
}

/** The first promising seed under which the full simulation makes all the statements clearly true, if there is one. */
export function selectSeed({ scenario, innovation }: Fitted, seeds: number): { seed: number; runs: number } | null {
  const { space, labels } = adjust(simulateEpoch(scenario));
  for (let seed = 1, runs = 0; seed <= seeds; seed++) {
    const whitened = faultShift(space, epochNoise(scenario, seed, labels.length));
    if (Math.hypot(...whitened.map((value, k) => value - innovation[k])) > PROMISING) continue;
    runs++;
    const fit = adjust(simulateEpoch({ ...scenario, seed }));
    const keepsCorrelations = correlationMisfits(fit).every((misfit) => Math.abs(misfit) < CLOSE_CORRELATION);
    if (keepsCorrelations && statementMargins(fit).flat().every((margin) => margin > CLEAR_MARGIN)) {
      return { seed, runs };
    }
  }
  return null;
}

// An estimator at rest at the origin, under a made-up sky.
import { Estimator } from "../../lib/filter/estimator.ts";
import { MotionNavigator } from "../../lib/filter/motion_navigator.ts";
import { weigh, type Weighed } from "../../lib/filter/weighing.ts";
import type { Sighting } from "../../lib/gnss/corrections.ts";
import { completeNoise, type NoiseModel, repeatsAt } from "../../lib/gnss/range_noise.ts";
import type { Sky } from "../../lib/gnss/sky.ts";
import type { Verdict } from "../../lib/integrity/verdict.ts";
import { Random } from "../../lib/numeric/random.ts";
import { randomSky, rulesWith } from "../integrity/random_ranges.ts";
import { STATION_M } from "../recording/station.ts";

export const LEARNT = completeNoise({ correlationTimeS: 1800 });
export const STATED = completeNoise({ correlationTimeS: 1800, sigmaM: 1 });
export const NO_VERDICT = { isResolved: true, rivals: [], exclusions: new Map() } as unknown as Verdict;

/** Strong signals with a σ of 1 m. Errors are listed by satellite. */
export function skyWith(count: number, errorsM: readonly number[] = [], changes: Partial<Sighting> = {}): Sky {
  const codes = randomSky(new Random(1), count).map((range, i): Sighting => ({
    ...{ ...range, misclosure: errorsM[i] ?? 0, sigma: 1, rate: { ...range, sigma: 0.07 } },
    ...{ fastSigmaM: 1, reflectionSigmaM: 0, slowSigmaM: 0, weakness: 1, exposure: 1, isFaded: false, ...changes },
  }));
  const sky: Sky = { originM: STATION_M, codes, about: () => sky };
  return sky;
}

export function weighed(estimator: Estimator, sky: Sky, verdict = NO_VERDICT, intervalS = 1): Weighed {
  const { noise } = estimator;
  return weigh(estimator, sky, verdict, { noise, repeats: repeatsAt(intervalS, noise), rules: rulesWith() });
}

/** An estimator after `durationS` under a sky without errors. */
export function settledEstimator(noise: NoiseModel, durationS = 60, intervalS = 1): Estimator {
  const motion = { horizontalMpsPerRootS: 0.1, verticalMpsPerRootS: 0.1 };
  const estimator = new Estimator(
    new MotionNavigator("kinematic", { timeS: 0, positionM: STATION_M }, motion),
    0,
    noise,
  );
  for (let k = 1; k * intervalS <= durationS; k++) {
    estimator.advance(k * intervalS);
    estimator.update(weighed(estimator, skyWith(8), NO_VERDICT, intervalS));
  }
  return estimator;
}

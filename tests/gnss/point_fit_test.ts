import { adaptedSolution } from "../../lib/dia/adaptation.ts";
import { adjustLinear } from "../../lib/dia/linear_form.ts";
import { DEFAULT_RISK } from "../../lib/dia/risk.ts";
import { correlation, globalTest, monitor, wTests } from "../../lib/mod.ts";
import { TYPICAL_KLOBUCHAR } from "../../lib/gnss/atmosphere.ts";
import { sight, type Sighting } from "../../lib/gnss/corrections.ts";
import { toSignal } from "../../lib/gnss/signal.ts";
import { watchSnapshots } from "../../lib/integrity/monitors/watch.ts";
import { fitPoint, pointModel, without } from "../../lib/gnss/point_fit.ts";
import { pointLevels } from "../../lib/recording/judging/point_levels.ts";
import { pointTests } from "../../lib/recording/judging/point_tests.ts";
import { testRules } from "../../lib/integrity/test_rules.ts";
import { chiSquareTail } from "../../lib/numeric/distributions.ts";
import { add } from "../../lib/numeric/vector3.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";
import { Station, STATION_M } from "../recording/station.ts";

function skyAt(seed: number): Sighting[] {
  const station = new Station(1, { seed }), { time, observations } = station.observe(600 * seed);
  const signals = observations.map((one) =>
    toSignal(one, time, station.ephemerides.find(({ satellite }) => satellite === one.satellite)!)
  );
  const noise = { correlationTimeS: 1800, adapt: false };
  const model = { maskDeg: 10, klobuchar: TYPICAL_KLOBUCHAR, troposphere: true, doppler: true, noise };
  return sight({ signals, towS: time.towS, model, noiseScale: 1 }, add(STATION_M, [3, -4, 5]));
}

Deno.test("the 4 × 4 fit and its tests equal the general adjustment's", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const sightings = skyAt(seed), fit = fitPoint(sightings)!, general = adjustLinear(pointModel(sightings));
    const tests = pointTests(fit, testRules(DEFAULT_RISK, 2, 20)), { statistic, critical, dof } = globalTest(general);
    general.estimate.slice(0, 3).forEach((value, k) => assertAlmostEquals(fit.shift[k], value, 1e-8));
    general.covariance.flat().forEach((value, k) => assertAlmostEquals(fit.covariance[k], value, 1e-8));
    assertAlmostEquals(fit.statistic, statistic!, 1e-8);
    wTests(general).forEach(({ w, biasSigma, label }, i) => {
      assertAlmostEquals(tests.w[i]!, w!, 1e-8);
      assertAlmostEquals(tests.correlation(0, i), correlation(general, general.labels[0], label)!, 1e-8);
      // It is the global test that has the stated power at the stated bias.
      assertAlmostEquals(chiSquareTail(critical!, dof, (tests.mdbM[i] / biasSigma!) ** 2), 0.8, 1e-8);
    });
  }
});

Deno.test("its protection levels equal the monitors', with and without an exclusion", () => {
  const watch = watchSnapshots(monitor("raim"), { integrityRisk: 1e-6 }), quick = pointLevels(1e-6);
  for (let seed = 1; seed <= 12; seed++) {
    const biasM = [0, 12, 80][seed % 3];
    const sightings = skyAt(seed).map((one, i) => i === 1 ? { ...one, pseudorangeM: one.pseudorangeM + biasM } : one);
    const excluded = biasM > 0 ? [sightings[1].label] : [], epoch = pointModel(sightings), fit = adjustLinear(epoch);
    const { levels } = watch({ epoch, fit, excluded, solution: adaptedSolution(fit, biasM > 0 ? [1] : [])! });
    const point = fitPoint(without(sightings, excluded))!, own = quick(point, sightings, point.shift)!;
    assertAlmostEquals(own.horizontalM, levels!.horizontalM, 1e-6);
    assertAlmostEquals(own.verticalM, levels!.verticalM, 1e-6);
  }
});

Deno.test("too few satellites, or four in one place, give no fit; four give no level", () => {
  const sightings = skyAt(1), four = sightings.slice(0, 4);
  assertEquals(fitPoint(sightings.slice(0, 3)), null);
  assertEquals(fitPoint(four.map(() => sightings[0])), null);
  assertEquals(pointLevels(1e-5)(fitPoint(four), four, [0, 0, 0]), null);
});

import { decideWithUnknownVariance } from "../../lib/dia/unknown_variance.ts";
import { searchRules } from "../../lib/dia/identification.ts";
import { adjust, analyze, type LinearModel, withFaults } from "../../lib/mod.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { assertClose, readReference } from "../reference.ts";
import { forRandomEpochs, repeated } from "./random_models.ts";

const ESTIMATE = { estimateVariance: true };
const noisy = (count: number, sigma: number) => {
  const random = new Random(3);
  return repeated(...Array.from({ length: count }, () => 100 + sigma * random.normal()));
};
const scaled = (model: LinearModel, factor: number) => ({
  ...model,
  D: model.D.map((row) => row.map((entry) => factor * entry)),
});

Deno.test("for repeated readings, τ and its critical value are Thompson's, and F is that of a second fit", () => {
  const l = [3, 5, 4, 8, 5, 11], result = analyze(repeated(...l), { ...ESTIMATE, risk: { alpha: 0.05 } });
  // The mean is 6 and the squares sum to 44. Without the 8 and the 11 they sum to 2.75.
  assertClose(result, { varianceFactor: 44 / 5, covariance: [[44 / 5 / 6]] });
  assertClose(result.observations.map(({ tau }) => tau), l.map((value) => (value - 6) / Math.sqrt(44 / 6)));
  // From SciPy: t(0.975, 4) and F(0.95, 2, 3).
  const t = 2.7764451051977987;
  assertClose(result.observations[0].tauCritical, t * Math.sqrt(5 / (4 + t * t)), 1e-6);
  const pair = result.sets.find(({ members }) => members.join() === "l4,l6");
  assertClose(pair, { statistic: (44 - 2.75) / 2 / (2.75 / 3), critical: 9.55209449592116, rejected: true }, 1e-6);
});

Deno.test("the MDB is found by the τ-test with the stated power", () => {
  // The shifts at which SciPy's non-central F has a power of 0.8, for α = 0.001.
  for (const [count, shift] of [[3, 815.8614], [6, 10.673872], [60, 4.3352393]]) {
    const [{ mdb, biasSigma }] = analyze(noisy(count, 1), { ...ESTIMATE, maxFaults: 1 }).observations;
    assertAlmostEquals(mdb! / biasSigma!, shift, 1e-5 * shift);
  }
});

Deno.test("no result depends on the scale of the covariance", () => {
  const model = withFaults(noisy(12, 1), { l3: 25 }), expected = analyze(model, ESTIMATE);
  assertEquals([expected.identification.status, expected.identification.members], ["adapted", ["l3"]]);
  for (const factor of [1e-12, 0.01, 1e9]) {
    const { varianceFactor, covariance, observations, sets, identification } = analyze(scaled(model, factor), ESTIMATE);
    assertClose(varianceFactor! * factor, expected.varianceFactor);
    assertClose({ covariance, sets }, { covariance: expected.covariance, sets: expected.sets }, 1e-8);
    assertClose(observations, expected.observations.map(({ w: _, ...rest }) => rest), 1e-8);
    assertClose(identification.covariance, expected.identification.covariance);
    assertEquals(identification.members, ["l3"]);
  }
  forRandomEpochs((epoch) => {
    const { observations, global } = analyze(epoch, { ...ESTIMATE, maxFaults: 1 });
    for (const { tau, w } of observations) assertClose(tau, w! / Math.sqrt(global.statistic! / global.dof));
  });
});

Deno.test("a network whose σ is off is no longer unresolved", () => {
  const model = scaled(readReference("levelling.model"), 1e-6);
  assertEquals(analyze(model, { maxFaults: 1 }).identification.status, "unresolved");
  assertEquals(analyze(model, ESTIMATE).identification.status, "ok");
});

Deno.test("two faults that hide each other are found, and a third is not passed over", () => {
  const verdict = (faults: Record<string, number>) => analyze(withFaults(noisy(14, 1), faults), ESTIMATE);
  const masked = verdict({ l2: 30, l9: 30 });
  assert(masked.observations.every(({ rejected }) => !rejected));
  assertEquals(masked.identification.members, ["l2", "l9"]);
  assertEquals(verdict({ l2: 1e4, l9: 400, l5: 20 }).identification.status, "unresolved");
  const twins = { A: [[1, 0], [1, 0], ...new Array(9).fill([0, 1])], D: noisy(11, 1).D, l: noisy(11, 1).l };
  assertClose(analyze(withFaults(twins, { l2: 60 }), ESTIMATE).identification, {
    status: "ambiguous",
    rivals: [["l2"]],
  });
});

Deno.test("the verdict raises a false alarm about as often as α for each size of set, and no more", () => {
  const fit = adjust(noisy(8, 1)), random = new Random(1), draws = 2000;
  for (const [maxFaults, low, high] of [[1, 0.085, 0.115], [2, 0.085, 0.2]]) {
    const rules = searchRules(fit, { maxFaults, risk: { alpha: 0.1 } });
    let alarms = 0;
    for (let draw = 0; draw < draws; draw++) {
      const space = { ...fit.space, misclosure: random.fillNormal(new Float64Array(7)) };
      if (decideWithUnknownVariance(space, rules).status !== "ok") alarms++;
    }
    assert(alarms > low * draws && alarms < high * draws, `${alarms} alarms`);
  }
});

Deno.test("without noise to estimate, or a degree of freedom to spare, nothing is tested", () => {
  for (const [l, varianceFactor] of [[[5], null], [[5, 7], 2], [[0.1, 0.1, 0.1, 0.1], 0]] as const) {
    const result = analyze(repeated(...l), ESTIMATE);
    assertClose(result, { varianceFactor, identification: { status: "untested" } });
    assertEquals(result.observations.map(({ tau }) => tau), l.map(() => null));
  }
  assertEquals(analyze(repeated(1, 1, 1, 1, 9), ESTIMATE).identification.members, ["l5"]);
});

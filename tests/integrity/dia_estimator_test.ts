import { adjust, errorDistribution, errorProbability, identify, InputError, threshold, withFaults } from "navfault";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { normalTail } from "../numeric/normal_tail.ts";
import { twoSystems, without } from "./two_systems.ts";

const spread = (p: number, draws: number): number => 4 * Math.sqrt(p * (1 - p) / draws) + 1e-4;
const beyond = (limit: number, mean: number, sigma: number): number =>
  normalTail((limit - mean) / sigma) + normalTail((limit + mean) / sigma);

Deno.test("with one misclosure, the probabilities are integrals over it", () => {
  // The mean of two observations has σ² = 1/2. After an alarm l2 is left out, which takes t/√2 off the mean.
  const fit = adjust({ A: [[1], [1]], D: [[1, 0], [0, 1]], l: [7, 7] }), risk = { alpha: 0.05 };
  const critical = Math.sqrt(threshold(1, risk).critical), limit = 1.5, draws = 20_000, sizes = [0, 2, 3, -5, 30];
  const options = { parameters: [0], among: ["l2"], risk, limit, draws };
  errorProbability(fit, sizes.map((l2) => ({ l2 })), options).forEach((row, i) => {
    const mean = sizes[i] * Math.SQRT1_2, step = 0.002;
    let exceeded = 0;
    for (let z = -7; z < 7; z += step) {
      const t = mean + z, shift = sizes[i] / 2 - (Math.abs(t) > critical ? t * Math.SQRT1_2 : 0);
      exceeded += step * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) * beyond(limit, shift, Math.SQRT1_2);
    }
    const alarm = beyond(critical, mean, 1), unadapted = beyond(limit, sizes[i] / 2, Math.SQRT1_2);
    const reported = alarm * beyond(limit, 0, 1) + (1 - alarm) * beyond(limit, 0, Math.SQRT1_2);
    assertAlmostEquals(row.exceeded, exceeded, spread(exceeded, draws));
    assertAlmostEquals(row.reported, reported, spread(reported, draws));
    assertAlmostEquals(row.unadapted, unadapted, spread(unadapted, draws));
    assertAlmostEquals(row.reportedRms, Math.sqrt((1 + alarm) / 2), 0.01);
    assert(row.interval[0] < row.exceeded && row.exceeded < row.interval[1]);
  });
});

Deno.test("the draws are distributed as the errors of identify on noisy observations", () => {
  const model = without(twoSystems(), ["G01"]), faults = { G03: 9, E05: -6 }, limit = 4;
  const random = new Random(2), trials = 1500, parameters = [0, 2];
  const direct = Array.from({ length: trials }, () => {
    const l = model.D.map((row, i) => Math.sqrt(row[i]) * random.normal());
    const { status, members, estimate, covariance } = identify(adjust(withFaults({ ...model, l }, faults)));
    const sigma = parameters.map((j) => Math.sqrt(covariance[j][j]));
    return { status, members, error: parameters.map((j) => estimate[j]), sigma };
  });
  const fit = adjust(model), draws = errorDistribution(fit, faults, { parameters, draws: 6000 });
  const [row] = errorProbability(fit, [faults], { parameters, limit, draws: 6000 });
  type Draw = typeof draws[number];
  const share = (all: Draw[], test: (draw: Draw) => boolean) => all.filter(test).length / all.length;
  const isBeyond = ({ error }: Draw) => Math.hypot(...error) > limit;
  const isUnwarned = (draw: Draw) => isBeyond(draw) && ["ok", "adapted"].includes(draw.status);
  for (const test of [isBeyond, isUnwarned, ({ error }: Draw) => error[0] > 0, ({ error }: Draw) => error[1] > 2]) {
    const expected = share(direct, test);
    assertAlmostEquals(share(draws, test), expected, spread(expected, trials));
  }
  assertEquals([row.exceeded, row.unwarned], [share(draws, isBeyond), share(draws, isUnwarned)]);
  assert(0 < row.unwarned && row.unwarned < row.exceeded);
  assertAlmostEquals(row.rms ** 2, draws.reduce((sum, { error }) => sum + Math.hypot(...error) ** 2, 0) / 6000, 1e-9);
  for (const { members, sigma } of direct.slice(0, 20)) {
    const same = draws.find((draw) => String(draw.members) === String(members))!;
    sigma.forEach((value, j) => assertAlmostEquals(same.sigma[j], value, 1e-9));
  }
});

Deno.test("a model without redundancy passes its fault on untested", () => {
  const [draw] = errorDistribution(adjust({ A: [[1]], D: [[1e-12]], l: [0] }), { l1: 3 }, {
    parameters: [0],
    draws: 1,
  });
  assertEquals([draw.status, draw.members], ["untested", []]);
  assertAlmostEquals(draw.error[0], 3, 1e-4);
});

Deno.test("bad options are refused by name", () => {
  const fit = adjust(twoSystems());
  assertThrows(() => errorDistribution(fit, {}, { parameters: [5] }), InputError, "parameters[0]");
  assertThrows(() => errorDistribution(fit, { G09: 1 }, { parameters: [0] }), InputError, "G09");
  assertThrows(() => errorDistribution(fit, {}, { parameters: [0], draws: 1e8 }), InputError, "draws");
  assertThrows(() => errorProbability(fit, [{}], { parameters: [0], limit: -1 }), InputError, "limit");
  assertThrows(() => errorProbability(fit, {} as never, { parameters: [0], limit: 1 }), InputError, "a list");
});

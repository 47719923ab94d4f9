// What each sub-filter does by itself: docs/integrity.md names these rules.
import { POSITION, VELOCITY } from "../../lib/integrity/range_filter.ts";
import type { Range } from "../../lib/integrity/range_normals.ts";
import { Random } from "../../lib/numeric/random.ts";
import { norm, subtract, type Vector3 } from "../../lib/numeric/vector3.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { JudgedSky, only, SLOW } from "./judged_sky.ts";
import { randomSky, rulesWith } from "./random_ranges.ts";

const skyOf = (count: number, systems?: number) => randomSky(new Random(1), count, systems);
const MOVING = { walkMpsPerRootS: 0.1 };

const RISK = 0.1, RUNS = 600;
const SKIES: Record<string, [Range[], (range: Range) => number]> = {
  "six satellites": [skyOf(6), () => 0.9],
  "five GPS and three GLONASS": [
    skyOf(8).map((range, i) => ({ ...range, clock: +(i % 3 === 1) })),
    ({ clock }) => clock ? 2.6 : 0.9,
  ],
};

for (const [name, [directions, slowSigmaM]] of Object.entries(SKIES)) {
  Deno.test(`${name}: after 100 s no sub-filter is refuted, or beyond its bound, more often than promised`, () => {
    const sky = directions.map((range) => ({ ...range, sigma: Math.hypot(0.7, slowSigmaM(range)) }));
    const rules = rulesWith({ integrityRisk: RISK, maxFaults: 1 }), { integrity } = rules;
    const random = new Random(5), kept = Math.exp(-1 / SLOW.correlationTimeS);
    const counts = Array.from({ length: sky.length + 1 }, () => [0, 0, 0]);
    for (let run = 0; run < RUNS; run++) {
      const judged = new JudgedSky(sky, { rules, slowSigmaM });
      let slow = sky.map(() => random.normal());
      for (let second = 0; second < 100; second++) {
        slow = slow.map((value) => kept * value + Math.sqrt(1 - kept * kept) * random.normal());
        judged.filter({ errorsM: sky.map((range, i) => slowSigmaM(range) * slow[i] + 0.7 * random.normal()) });
      }
      judged.bank.members.forEach(({ subFilter: { fit } }, k) => {
        counts[k][0] += +!integrity.stands(fit.statistic, fit.dof);
        counts[k][1] += +(Math.hypot(fit.east, fit.north) > integrity.horizontalM(fit));
        counts[k][2] += +(Math.abs(fit.up) > integrity.verticalM(fit));
      });
    }
    // Each count is binomial, with a mean of 30 and a σ of 5.3. Their mean shows that the bounds are not merely wide.
    const all = counts.flat(), mean = all.reduce((sum, count) => sum + count) / all.length;
    assert(Math.max(...all) <= 48, `${all}`);
    assertAlmostEquals(mean / RUNS, RISK / 2, 0.015);
  });
}

Deno.test("nothing that its suspects do reaches a sub-filter, in code or Doppler, however large or small", () => {
  for (const count of [7, 14]) {
    const sky = skyOf(count), [clean, faulty] = [new JudgedSky(sky, MOVING), new JudgedSky(sky, MOVING)];
    for (let second = 0; second < 20; second++) {
      clean.filter();
      const size = second < 10 ? 1 : 1e4;
      faulty.filter({ errorsM: only({ 1: size, 4: -size }), rateErrorsMps: only({ 1: 0.05 * size, 4: 0.02 }) });
    }
    const [ours, theirs] = [faulty, clean].map(({ bank }) => bank.lacking([1, 4]).filter);
    assert(Math.hypot(...ours.estimate) < 1e-8 && Math.hypot(...faulty.bank.lacking([1]).filter.estimate) > 0.01);
    ours.covariance.data.forEach((entry, i) => assertAlmostEquals(entry, theirs.covariance.data[i], 1e-8));
  }
});

Deno.test("many satellites make ten groups, and one that has set stays a suspect", () => {
  const many = new JudgedSky(skyOf(34, 3));
  many.filter();
  assertEquals(many.bank.members.length, 56);
  // With four satellites, the first pulls the filters that use it away unseen. Then it sets, and others rise.
  const judged = new JudgedSky(skyOf(8));
  judged.judge({ errorsM: only({ 0: 100 }), isSeen: (i) => i < 4 }, 30);
  const { hypothesis, isStateFault } = judged.judge({ isSeen: (i) => i > 0 });
  assert(hypothesis.subFilter === judged.bank.lacking([0]) && !isStateFault);
});

Deno.test("a sub-filter coasts through ranges that refute it, and is sound when they end", () => {
  const judged = new JudgedSky(skyOf(7)), all = () => judged.bank.lacking([]);
  judged.judge({}, 5);
  judged.judge({ errorsM: only({ 2: 200 }) }, 5);
  assert(all().isCoasting && norm(all().filter.triple(POSITION)) === 0);
  judged.filter();
  assert(!all().isCoasting);
});

Deno.test("a large integrity risk does not make a sub-filter choose its measurements", () => {
  const sky = skyOf(7), judged = new JudgedSky(sky, { rules: rulesWith({ integrityRisk: 0.1 }) });
  judged.judge({}, 20);
  judged.filter({ errorsM: only({ 2: 5 * sky[2].sigma }) });
  const { fit, isCoasting } = judged.bank.lacking([]);
  assertEquals([judged.rules.integrity.stands(fit.statistic, fit.dof), isCoasting], [false, false]);
});

Deno.test("a sub-filter drops a range rate that the others contradict, but not if too few are left to check it", () => {
  for (const faulty of [0, 1, 2, 3, 4]) {
    const [eight, five] = [8, 5].map((count) => {
      const judged = new JudgedSky(skyOf(count), { walkMpsPerRootS: 100 });
      judged.filter({ velocityMps: [2, 0, 0], rateErrorsMps: only({ [faulty]: 50 }) });
      return judged.bank.lacking([]).filter;
    });
    assertAlmostEquals(eight.triple(VELOCITY)[0], 2, 1e-3);
    assert(five.variance(VELOCITY) > 100, `${faulty}`);
  }
});

Deno.test("range rates that check each other overrule a predicted velocity, and four do not", () => {
  const truth = { velocityMps: [8, 0, 0], positionM: [4, 0, 0] } as const;
  const [five, four] = [5, 4].map((count) => {
    const judged = new JudgedSky(skyOf(count), MOVING);
    judged.judge({}, 30);
    judged.filter(truth);
    return judged.bank.lacking([]).filter;
  });
  assertAlmostEquals(five.triple(VELOCITY)[0], 8, 0.01);
  assert(Math.abs(five.triple(POSITION)[0] - 4) < Math.sqrt(five.variance(POSITION)), "its position was moved too");
  assert(norm(four.triple(VELOCITY)) < 1);
});

Deno.test("a sub-filter that was spoilt goes on from a sound one, with its memory", () => {
  const judged = new JudgedSky(skyOf(7), { walkMpsPerRootS: 0.01 });
  // With one satellite to spare, the filter that lacks the second follows the first for a while.
  for (let second = 0; second < 200; second++) {
    judged.filter({ errorsM: only({ 0: 0.3 * second }), isSeen: (i) => i < 5 });
  }
  const { hypothesis } = judged.judge();
  const spoilt = judged.bank.lacking([1]);
  assert(spoilt.isCoasting && !hypothesis.subFilter!.isCoasting);
  const renewed = () => {
    judged.bank.renewFrom(judged.bank.lacking([0]), 8);
    judged.filter();
    return !spoilt.isCoasting;
  };
  // A refutation that is as brief as a reflection is no reason.
  assertEquals(Array.from({ length: 8 }, renewed), [...new Array(7).fill(false), true]);
  assert(!spoilt.isCoasting && !spoilt.isFresh && norm(spoilt.fit.offsetM) < 0.1);
});

Deno.test("a sub-filter that is far from the reference track keeps no memory, and begins where its ranges put it", () => {
  const judged = new JudgedSky(skyOf(6), MOVING), positionM: Vector3 = [8e4, 0, 0];
  judged.judge({ positionM }, 10);
  const { fit, isFresh, isCoasting } = judged.bank.lacking([]);
  assert(isFresh && !isCoasting && norm(subtract(fit.offsetM, positionM)) < 0.01);
});

Deno.test("a sub-filter that is lost looks for its velocity about rest, however fast the reference track runs away", () => {
  const judged = new JudgedSky(skyOf(6), MOVING);
  judged.bank.update(0, { codes: skyOf(6) }, 1, [5000, 0, 0]);
  assertEquals(judged.bank.lacking([]).filter.triple(VELOCITY)[0], -5000);
});

Deno.test("a sub-filter with too few satellites for a position neither bounds nor is refuted", () => {
  const judged = new JudgedSky(skyOf(5));
  judged.filter({ positionM: [2e5, 0, 0] });
  const { fit } = judged.bank.lacking([0, 1]);
  assert(!fit.isDetermined && judged.rules.integrity.stands(fit.statistic, fit.dof));
});

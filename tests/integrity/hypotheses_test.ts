// The levels of recordings, at a risk that is large enough to count.
import { IntegrityRisk, protectionLevels } from "../../lib/integrity/hypotheses.ts";
import { listHypotheses } from "../../lib/integrity/range_hypotheses.ts";
import { SubFilterBank } from "../../lib/integrity/sub_filter_bank.ts";
import { Judge } from "../../lib/integrity/verdict.ts";
import { identity, zeros } from "../../lib/numeric/matrix.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { randomSky, rulesWith, withErrors } from "./random_ranges.ts";

const position = (eastEast: number, northNorth: number) => ({
  ...{ east: 0, north: 0, up: 0, eastEast, eastNorth: 0, northNorth, upUp: 1 },
});

Deno.test("the horizontal bound is Rayleigh's for a circle and the normal one for a line", () => {
  const risk = new IntegrityRisk(2e-5);
  assertAlmostEquals(risk.horizontalM(position(4, 4)), 2 * Math.sqrt(-2 * Math.log(1e-5)), 1e-9);
  assertAlmostEquals(risk.horizontalM(position(4, 0)), 2 * 4.417173, 1e-5);
  assertAlmostEquals(risk.withShared(3, 0).horizontalM(position(16, 16)), risk.horizontalM(position(25, 25)), 1e-12);
});

Deno.test("under the worst double faults, a snapshot's error is beyond its level less often than the risk", () => {
  const RISK = 0.1, DRAWS = 400, rules = rulesWith({ integrityRisk: RISK }), judge = new Judge(rules);
  const random = new Random(7), sky = randomSky(random, 7);
  let worst = 0;
  for (const [a, b] of [[0, 1], [0, 6], [2, 3], [5, 6], [1, 4]]) {
    for (const [first, second] of [[10, 10], [10, -10], [40, 15], [300, -200]]) {
      let horizontal = 0, vertical = 0;
      for (let draw = 0; draw < DRAWS; draw++) {
        const ranges = withErrors(
          sky,
          ({ sigma }, i) => sigma * random.normal() + (i === a ? first : i === b ? second : 0),
        );
        const { fit } = judge.verdict(ranges), hypotheses = listHypotheses([], ranges, rules);
        const levels = protectionLevels(hypotheses.map(({ alone }) => alone), fit.offsetM, rules.integrity, 2);
        if (levels) horizontal += +(Math.hypot(fit.east, fit.north) > levels.horizontalM);
        if (levels) vertical += +(Math.abs(fit.up) > levels.verticalM);
      }
      worst = Math.max(worst, horizontal / DRAWS, vertical / DRAWS);
    }
  }
  // The lower limit shows that the trial comes near enough to fail.
  assert(worst < RISK && worst > RISK / 5, `${worst}`);
});

Deno.test("levels cover as many faults as the satellites allow, and fewer where one more would be of no use", () => {
  const { integrity } = rulesWith(), sky = randomSky(new Random(2), 8);
  const covered = (count: number, maxWidening?: number) => {
    const hypotheses = listHypotheses([], sky.slice(0, count), rulesWith()).map(({ alone }) => alone);
    return protectionLevels(hypotheses, [0, 0, 0], integrity, 2, maxWidening)?.faultsCovered;
  };
  assertEquals([covered(4), covered(5), covered(6), covered(8), covered(8, 1)], [undefined, 1, 2, 2, 1]);
});

/** A bank at rest after `epochs`, whose ranges have a slow error of the given share of their variance. */
function restingBank(random: Random, count: number, epochs: number, slowShare: number, fault = (_: number) => 0) {
  const bank = new SubFilterBank([1, 1, 1], rulesWith({ memoryS: 1e9 })), sky = randomSky(new Random(3), count, 2);
  const slow = sky.map(() => Math.sqrt(slowShare) * random.normal());
  for (let timeS = 0; timeS < epochs; timeS++) {
    const ranges = withErrors(
      sky,
      ({ sigma }, i) => 1e3 * timeS + sigma * (slow[i] + Math.sqrt(1 - slowShare) * random.normal()) + fault(i) * timeS,
    );
    bank.predict(timeS, { Phi: identity(3), Q: zeros(3, 3) }, ranges, []);
    bank.update(ranges, { repeats: 1, slowShare }, false);
  }
  return {
    bank,
    lacking: (...members: number[]) => bank.lacking(members.reduce((bits, i) => bits | bank.groupBit(sky[i].label), 0)),
  };
}

Deno.test("a sub-filter is untouched by the satellites that it lacks, also when they share groups", () => {
  const clean = restingBank(new Random(1), 24, 10, 0),
    faulty = restingBank(new Random(1), 24, 10, 0, (i) => +(i === 3 || i === 17));
  assertEquals(clean.bank.filters.length, 1 + 10 + 45);
  for (const key of ["east", "north", "up", "statistic"] as const) {
    assertAlmostEquals(faulty.lacking(3, 17).fit[key], clean.lacking(3, 17).fit[key], 1e-8);
  }
  assert(Math.abs(faulty.lacking(3).fit.up - clean.lacking(3).fit.up) > 0.01);
});

Deno.test("a sub-filter's variance is true whether its errors are new, slow or both", () => {
  const random = new Random(5), RUNS = 120;
  for (const slowShare of [0, 0.5, 0.95]) {
    let squares = 0;
    for (let run = 0; run < RUNS; run++) {
      const { fit } = restingBank(random, 7, 12, slowShare).lacking(0);
      squares += fit.east ** 2 / fit.eastEast + fit.north ** 2 / fit.northNorth + fit.up ** 2 / fit.upUp;
    }
    assertAlmostEquals(squares / (3 * RUNS), 1, 0.3, `${slowShare}`);
  }
});

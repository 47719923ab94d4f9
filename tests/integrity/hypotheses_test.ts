// The levels of recordings, at a risk that is large enough to count.
import { IntegrityRisk, protectionLevels } from "../../lib/integrity/hypotheses.ts";
import { listHypotheses } from "../../lib/integrity/range_hypotheses.ts";
import { Judge } from "../../lib/integrity/verdict.ts";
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
        const { fit } = judge.verdict({ codes: ranges }), hypotheses = listHypotheses([], { codes: ranges }, rules);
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
    const hypotheses = listHypotheses([], { codes: sky.slice(0, count) }, rulesWith()).map(({ alone }) => alone);
    return protectionLevels(hypotheses, [0, 0, 0], integrity, 2, maxWidening)?.faultsCovered;
  };
  assertEquals([covered(4), covered(5), covered(6), covered(8), covered(8, 1)], [undefined, 1, 2, 2, 1]);
});

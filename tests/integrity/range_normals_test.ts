// The quick normal equations of recordings against the general adjustment of lib/dia.
import { adjustEpoch } from "../../lib/dia/innovation_form.ts";
import { adjustLinear } from "../../lib/dia/linear_form.ts";
import { snapshotModel } from "../../lib/gnss/snapshot.ts";
import { listHypotheses } from "../../lib/integrity/range_hypotheses.ts";
import { RangeNormals } from "../../lib/integrity/range_normals.ts";
import { RangeTests } from "../../lib/integrity/range_tests.ts";
import { Judge } from "../../lib/integrity/verdict.ts";
import { correlation, globalTest, identify, wTests } from "../../lib/mod.ts";
import { fromRows } from "../../lib/numeric/matrix.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { hypothesesOf } from "./general_hypotheses.ts";
import { randomSky, rulesWith, withErrors } from "./random_ranges.ts";

const KEYS = ["east", "north", "up", "eastEast", "eastNorth", "northNorth", "upUp", "statistic", "dof"] as const;

Deno.test("every hypothesis, w-test and correlation equals the general adjustment's, with several clocks", () => {
  for (let seed = 1; seed <= 9; seed++) {
    const random = new Random(seed), systems = 1 + seed % 3, gross = seed % 2 ? 1e6 : 30;
    const ranges = withErrors(
      randomSky(random, 5 + 3 * systems, systems),
      ({ sigma, clock }, i) => 2e5 + 400 * clock + sigma * random.normal() + (i === 2 ? gross : 0),
    );
    const fit = adjustLinear(snapshotModel(ranges)), quick = listHypotheses([], { codes: ranges }, rulesWith());
    const general = hypothesesOf(fit, ranges.map((_, i) => i), 2);
    assertEquals(quick.length, general.length);
    for (const expected of general) {
      const { alone } = quick.find(({ members }) => members.join() === expected.members.join())!;
      for (const key of KEYS) assertAlmostEquals(alone[key], expected[key], 1e-6 * (1 + Math.abs(expected[key])), key);
    }
    const tests = new RangeTests(RangeNormals.of(ranges));
    wTests(fit).forEach(({ w, biasSigma, label }, i) => {
      assertAlmostEquals(tests.w(ranges[i])!, w!, 1e-7 * (1 + Math.abs(w!)));
      assertAlmostEquals(tests.biasSigma(ranges[i]), biasSigma!, 1e-8);
      assertAlmostEquals(tests.correlation(ranges[0], ranges[i]), correlation(fit, ranges[0].label, label)!, 1e-8);
    });
  }
});

Deno.test("with a prediction they are the Kalman epoch whose clock is unknown", () => {
  const random = new Random(4), ranges = withErrors(randomSky(random, 6), ({ sigma }) => 50 + sigma * random.normal());
  const P = [[9, 2, -1], [2, 4, 1], [-1, 1, 16]], { A: H, D: R, l: z, labels } = snapshotModel(ranges);
  const Pbar = fromRows([...P.map((row) => [...row, 0]), [0, 0, 0, 1e10]]), xbar = Float64Array.of(1, -2, 3, 0);
  const general = adjustEpoch({ H, R, z, Pbar, xbar, labels: [...labels, "X", "Y", "Z", "clock"] });
  const fit = RangeNormals.of(ranges).solve(RangeNormals.ofEstimate([1, -2, 3], fromRows(P), 0));
  assertAlmostEquals(fit.statistic, globalTest(general).statistic!, 1e-6);
  assertEquals(fit.dof, ranges.length - 1);
  [fit.eastEast, fit.northNorth, fit.upUp].forEach((variance, i) => {
    assertAlmostEquals(fit.offsetM[i], general.estimate[i], 1e-6);
    assertAlmostEquals(variance, general.covariance[i][i], 1e-6);
  });
});

Deno.test("too few satellites, or many in one place, give no position but still a χ²", () => {
  const sky = withErrors(randomSky(new Random(1), 6), (_, i) => i);
  assert(!RangeNormals.of(sky.slice(0, 3)).solve().isDetermined);
  const stacked = RangeNormals.of([0, 1, 2, 3, 4].map((misclosure) => ({ ...sky[0], misclosure, sigma: 1 }))).solve();
  assertEquals([stacked.isDetermined, stacked.dof], [false, 4]);
  assertAlmostEquals(stacked.statistic, 10, 1e-9);
});

Deno.test("one epoch's verdict names what identify names, whenever the judge has no rival", () => {
  const judge = new Judge(rulesWith());
  let sure = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const random = new Random(seed), faulty = [random.below(10), random.below(10)].slice(seed % 2);
    const ranges = withErrors(
      randomSky(random, 10),
      ({ sigma }, i) => sigma * random.normal() + 60 * +faulty.includes(i),
    );
    const { exclusions, rivals, isResolved } = judge.verdict({ codes: ranges });
    if (rivals.length > 0 || !isResolved) continue;
    assertEquals([...exclusions.keys()], identify(adjustLinear(snapshotModel(ranges))).members);
    sure++;
  }
  assert(sure > 120, `${sure}`);
});

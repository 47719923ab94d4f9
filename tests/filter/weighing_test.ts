// How the estimator weighs: docs/integrity.md names these rules.
import { rangeTails, softWeights } from "../../lib/filter/soft_weights.ts";
import { repeatsAt } from "../../lib/gnss/range_noise.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { only } from "../integrity/judged_sky.ts";
import { LEARNT, NO_VERDICT, settledEstimator, skyWith, STATED, weighed } from "./support.ts";

const estimator = settledEstimator(LEARNT);
const weightOf = (errorM: number, changes = {}) =>
  weighed(estimator, skyWith(8, only({ 2: errorM }), changes)).weights.get("G03")!;

Deno.test("a weight is that of Student's t at the range's residual", () => {
  const ranges = skyWith(12, only({ 2: 9 })).codes;
  const { weights, residuals } = softWeights(ranges, { ...rangeTails(LEARNT), firstWidening: 1, repeats: 1 }, [
    0,
    0,
    0,
  ]);
  assert(residuals[2] > 8 && residuals[2] < 9);
  assertAlmostEquals(weights[2], 4 / (3 + residuals[2] ** 2), 1e-12);
  assertEquals(weights.toSpliced(2, 1), new Array(11).fill(1));
});

Deno.test("a range that is too long loses its weight much sooner than one that is too short", () => {
  assert(weightOf(12) < 0.1 && weightOf(-12) > 0.5 && weightOf(-300) < 0.01);
});

Deno.test("reflections are expected before any has been learnt, and most in weak signals", () => {
  assert(weightOf(12, { weakness: 30 }) > 0.8);
});

Deno.test("larger reflections that have been learnt make a range count less, and leave the weights as sharp", () => {
  const [open, street] = [0, 14].map((reflectionSigmaM) =>
    weighed(estimator, skyWith(8, only({ 2: 12 }), { reflectionSigmaM }))
  );
  assertEquals(street.weights, open.weights);
  assertAlmostEquals(street.codes[0].sigma, Math.sqrt(1 + 8 * 14 ** 2), 1e-9);
});

Deno.test("a poor prediction does not make good ranges lose to a few that agree with it", () => {
  const poor = settledEstimator(LEARNT, 1);
  const { codes } = skyWith(8);
  // The antenna is 25 m east of the prediction. Half of the sky happens to agree with the prediction.
  const errorsM = codes.map(({ towards }, i) => i % 3 === 0 ? 0 : -25 * towards[0]);
  poor.filter.forget(0);
  const { weights } = weighed(poor, skyWith(8, errorsM));
  assert(codes.every(({ label }, i) => i % 3 === 0 || weights.get(label)! > 0.1), `${[...weights.values()]}`);
});

Deno.test("only a verdict without rivals drops a satellite, and then its Doppler too", () => {
  const exclusions = new Map([["G03", { biasM: 3, shows: true, healing: 0 }]]);
  const [sure, doubtful] = [[], [["G05"]]].map((rivals) => {
    const { codes, rates } = weighed(estimator, skyWith(8), { ...NO_VERDICT, exclusions, rivals });
    return [codes, rates].map((ranges) => ranges.some(({ label }) => label === "G03"));
  });
  assertEquals([sure, doubtful], [[false, false], [true, true]]);
});

Deno.test("the Doppler of a range that looks reflected keeps the root of that range's weight, if there are others to spare", () => {
  const { rates, weights } = weighed(estimator, skyWith(8, only({ 2: 30 })));
  assertAlmostEquals((rates[1].sigma / rates[2].sigma) ** 2, Math.sqrt(weights.get("G03")!), 1e-3);
  const few = weighed(estimator, skyWith(6, only({ 2: 30 })));
  assertEquals(few.rates[2].sigma, few.rates[1].sigma);
});

Deno.test("noise that the user has stated is normal while the ranges fit it, and has no longer side", () => {
  const stated = settledEstimator(STATED);
  const [fitting, wild] = [3.5, 30].map((errorM) =>
    weighed(stated, skyWith(8, only({ 2: errorM }))).weights.get("G03")!
  );
  assert(fitting === 1 && wild < 0.01, `${fitting} and ${wild}`);
  assertAlmostEquals(weighed(stated, skyWith(8, only({ 2: -30 }))).weights.get("G03")!, wild, 1e-9);
});

Deno.test("epochs that come quicker than their errors change share one epoch's weight", () => {
  const [slow, quick] = [1, 0.1].map((intervalS) => settledEstimator(LEARNT, 30, intervalS).sigma(0));
  assertAlmostEquals(quick / slow, 1, 0.1);
  assertEquals(repeatsAt(0.1, LEARNT), { fast: 10, rate: 2, reflection: 80 });
  assertEquals(repeatsAt(30, LEARNT), { fast: 1, rate: 1, reflection: 1 });
});

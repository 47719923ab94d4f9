// When verdicts overrule the estimator: docs/integrity.md names these rules.
import { type Circumstances, type Straying, StrayingWatch } from "../../lib/filter/straying.ts";
import { RangeFilter } from "../../lib/integrity/range_filter.ts";
import { assert, assertEquals } from "../assert.ts";
import { JudgedSky, only, type Truth } from "../integrity/judged_sky.ts";
import { skyWith } from "./support.ts";

const INTERVAL_S = 0.25;
const REFLECTED = { sightings: skyWith(8, [], { isFaded: true }).codes };

/** An estimator that stays sure of being at rest at the origin, while the verdicts find otherwise. */
function overruled(
  satellites: number,
  truthAt: (elapsedS: number) => Truth,
  changes: Partial<Circumstances> = {},
  sigmaM = 1,
): [Straying, number] | undefined {
  const { codes } = skyWith(satellites), judged = new JudgedSky(codes, { walkMpsPerRootS: 0.01 });
  const watch = new StrayingWatch(RangeFilter.of([sigmaM, sigmaM, sigmaM, 0.05, 0.05, 0.05]), judged.rules);
  const usual = { intervalS: INTERVAL_S, sightings: codes, isStreet: false, reflectionTimeS: 8, repeats: 1 };
  for (let elapsedS = INTERVAL_S; elapsedS < 100; elapsedS += INTERVAL_S) {
    const straying = watch.check(judged.judge(truthAt(elapsedS)), { ...usual, ...changes });
    if (straying) return [straying, Math.round(elapsedS)];
  }
}

const elsewhere = (): Truth => ({ positionM: [200, 0, 0] });

Deno.test("an estimator that agrees with the verdicts is left alone", () => {
  assertEquals(overruled(8, () => ({ positionM: [2, 0, 0] })), undefined);
});

Deno.test("the less a verdict proves, the longer it must contradict the position", () => {
  assertEquals(overruled(8, elsewhere), ["position", 0]);
  assertEquals(overruled(8, elsewhere, { sightings: skyWith(8).codes.with(0, REFLECTED.sightings[0]) }), [
    "position",
    0,
  ]);
  assertEquals(overruled(5, elsewhere), ["position", 8]);
  assertEquals(overruled(8, elsewhere, REFLECTED), ["position", 60]);
  assertEquals(overruled(8, elsewhere, { isStreet: true }), ["position", 60]);
  assertEquals(overruled(4, elsewhere), ["position", 60]);
  assertEquals(overruled(5, (s) => ({ ...elsewhere(), isSeen: (i) => s < 3 || i < 3 })), undefined);
});

Deno.test("a verdict that a satellite and the prediction are both wrong proves nothing among five", () => {
  const truthAt = (s: number): Truth => s < 5 ? {} : { positionM: [300, 200, 500], errorsM: only({ 0: 900 }) };
  assertEquals(overruled(5, truthAt), ["position", 65]);
});

Deno.test("a verdict does not overrule an estimator that one of its rivals agrees with", () => {
  // Any of the five could be the faulty one. Nothing checks the second.
  for (const faulty of [0, 2, 3, 4]) {
    assertEquals(overruled(5, () => ({ errorsM: only({ [faulty]: 300 }) })), undefined);
  }
});

Deno.test("Dopplers overrule the velocity after a second, but not for a jolt, nor among reflections", () => {
  assertEquals(overruled(8, () => ({ velocityMps: [0.5, 0, 0] }), { repeats: 1e9 }), ["velocity", 1]);
  assertEquals(overruled(8, () => ({ velocityMps: [0.5, 0, 0] }), REFLECTED, 100), undefined);
  assertEquals(overruled(8, (s) => ({ velocityMps: [s === 5 ? 2 : 0, 0, 0] })), undefined);
});

Deno.test("predictions that are a little off for a long time are found, though no one epoch shows it", () => {
  const drifting = (s: number): Truth => ({ positionM: [0.7 * Math.max(0, s - 50), 0, 0] });
  const [straying, elapsedS] = overruled(8, drifting, {}, 100)!;
  assert(straying === "drift" && elapsedS > 50, `${straying} at ${elapsedS} s`);
  assertEquals(overruled(8, drifting, REFLECTED, 100), undefined);
});

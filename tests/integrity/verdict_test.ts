// How the judge chooses a verdict and its rivals: docs/integrity.md names these rules.
import { NO_FAULT, type Verdict } from "../../lib/integrity/verdict.ts";
import { Random } from "../../lib/numeric/random.ts";
import { assert, assertEquals } from "../assert.ts";
import { JudgedSky, only, type Setting } from "./judged_sky.ts";
import { randomSky } from "./random_ranges.ts";

const skyOf = (count: number) => randomSky(new Random(1), count).map((range) => ({ ...range, sigma: 1 }));
const excluded = ({ exclusions }: Verdict): string => [...exclusions.keys()].join();
const named = ({ rivals }: Verdict): string[] => rivals.map((labels) => labels.join("+"));

const FIVE = { isSeen: (index: number) => index < 5 };

/** After a minute of eight satellites without a fault. */
function settled(setting?: Setting): JudgedSky {
  const judged = new JudgedSky(skyOf(8), setting);
  judged.judge({}, 60);
  return judged;
}

Deno.test("two faults among five satellites are likelier than one and a wrong prediction", () => {
  const verdict = settled().judge({ ...FIVE, errorsM: only({ 0: 40, 3: 60 }) });
  assertEquals([excluded(verdict), verdict.isStateFault], ["G01,G04", false]);
});

Deno.test("with an IMU, a wrong prediction is a rival as soon as one satellite would be", () => {
  // The ranges fit a position that has moved. Against the prediction, only the first two look wrong.
  const sky = skyOf(8),
    along = [0, 1, 2].map((k) => {
      const [u, v] = [3, 4].map((i) => sky[i].towards.map((entry, axis) => entry - sky[2].towards[axis]));
      return 60 * (u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
    }) as [number, number, number];
  const [without, inertial] = [false, true].map((isInertial) =>
    settled({ isInertial }).judge({ ...FIVE, positionM: along })
  );
  assertEquals([excluded(without), excluded(inertial)], ["G01,G02", "G01,G02"]);
  assertEquals([named(without), named(inertial)], [[], ["X+Y+Z"]]);
});

Deno.test("a fault that was there an epoch ago stays the verdict on less evidence than a new one needs", () => {
  const sizesM = Array.from({ length: 40 }, (_, i) => 3 + i / 10);
  const [fresh, lasting] = [0, 30].map((beforeM) =>
    sizesM.find((sizeM) => {
      const judged = settled();
      judged.judge({ errorsM: only({ 2: beforeM }) });
      return judged.judge({ errorsM: only({ 2: sizeM }) }).fit.faults === 1;
    })!
  );
  assert(lasting < fresh - 0.5, `${lasting} and ${fresh}`);
});

Deno.test("a satellite whose fault can no longer be seen stays out, and returns when it has healed", () => {
  const judged = settled();
  assertEquals(excluded(judged.judge({ errorsM: only({ 2: 7 }) }, 20)), "G03");
  const doubtful = judged.judge({ ...FIVE, errorsM: only({ 2: 3.6 }) });
  assertEquals([excluded(doubtful), named(doubtful)[0]], ["G03", NO_FAULT]);
  assertEquals(excluded(judged.judge({}, 2)), "");
});

Deno.test("suspects explain nothing if the position without them is unknown", () => {
  const judged = new JudgedSky(skyOf(5));
  judged.judge({}, 20);
  // No three of these five have ever had a position, so any three fit.
  assertEquals(judged.judge({ errorsM: only({ 0: 400, 3: -900 }) }).isResolved, false);
});

// How long the sub-filters take errors to last.
import { MotionNavigator } from "../../lib/filter/motion_navigator.ts";
import { TrackedBank } from "../../lib/filter/tracked_bank.ts";
import { repeatsAt } from "../../lib/gnss/range_noise.ts";
import type { Sky } from "../../lib/gnss/sky.ts";
import { POSITION, type RangeFilter, VELOCITY } from "../../lib/integrity/range_filter.ts";
import { assert, assertAlmostEquals } from "../assert.ts";
import { rulesWith } from "../integrity/random_ranges.ts";
import { STATION_M } from "../recording/station.ts";
import { LEARNT, skyWith } from "./support.ts";

/** The sub-filter that lacks nothing, after 20 s of steady motion. */
function filterAfter(sky: Sky, intervalS: number): RangeFilter {
  const motion = { horizontalMpsPerRootS: 0, verticalMpsPerRootS: 0 };
  const navigator = new MotionNavigator("kinematic", { timeS: 0, positionM: STATION_M }, motion);
  const tracked = new TrackedBank(navigator, LEARNT, rulesWith({ maxFaults: 1 }));
  for (let k = 1; k * intervalS <= 20; k++) {
    tracked.predict(navigator.advance(k * intervalS), intervalS);
    tracked.update(k * intervalS, sky, repeatsAt(intervalS, LEARNT));
  }
  return tracked.bank.lacking([]).filter;
}

Deno.test("beyond five epochs a second, more of them tell the sub-filters nothing", () => {
  const [five, twenty] = [0.2, 0.05].map((intervalS) => filterAfter(skyWith(8), intervalS));
  for (const state of [POSITION, VELOCITY]) assertAlmostEquals(twenty.variance(state) / five.variance(state), 1, 0.05);
});

Deno.test("reflections average out no faster than a Gauss–Markov process does", () => {
  const [reflected, white] = [{ reflectionSigmaM: 5, fastSigmaM: 0.1 }, { fastSigmaM: 5 }].map((noise) =>
    filterAfter(skyWith(8, [], noise), 1).variance(POSITION)
  );
  // The best mean of 20 samples with a correlation time of 8 s is worth about 1 + 19 / 16 of them.
  assert(reflected / white > 20 / 2.2 && reflected / white < 20, `${reflected / white}`);
});

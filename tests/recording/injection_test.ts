import { EphemerisStore } from "../../lib/gnss/ephemeris_store.ts";
import { toSignal } from "../../lib/gnss/signal.ts";
import { Injector } from "../../lib/recording/injection.ts";
import { assertAlmostEquals } from "../assert.ts";
import { constellations } from "../gnss/constellations.ts";

Deno.test("a fault in a range rate has its stated size on every system's frequency", () => {
  const orbits = constellations({ week: 2300, towS: 0 }).slice(0, 5), store = new EphemerisStore(orbits);
  for (const orbit of orbits) {
    const clean = { satellite: orbit.satellite, pseudorangeM: 2e7, dopplerHz: 100 };
    const [faulty] = new Injector([`${orbit.satellite}rate:+2`]).apply([clean], 0, store);
    const [before, after] = [clean, faulty].map((one) => toSignal(one, orbit.toe, orbit).rangeRateMps!);
    assertAlmostEquals(after - before, 2, 1e-12, orbit.satellite);
  }
});

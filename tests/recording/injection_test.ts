import { InputError } from "../../lib/check/errors.ts";
import { EphemerisStore } from "../../lib/gnss/ephemeris_store.ts";
import { toSignal } from "../../lib/gnss/signal.ts";
import { Injector } from "../../lib/recording/injection.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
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

Deno.test("a burst of noise is white, has its stated σ, and repeats for the same satellite and time", () => {
  const errors = (fault: string, satellite = fault.slice(0, 3)) => {
    const injector = new Injector([fault]);
    return Array.from({ length: 4000 }, (_, s) => injector.apply([{ satellite, pseudorangeM: 0 }], s)[0].pseudorangeM);
  };
  const [all, burst, other] = ["G11:~15", "G11:~15@300-600", "E11:~15"].map((fault) => errors(fault));
  assertEquals(burst, all.map((error, s) => s >= 300 && s <= 600 ? error : 0));
  const moment = (partner: (s: number) => number) =>
    all.reduce((sum, x, s) => sum + x * partner(s), 0) / 4000 / 15 ** 2;
  // Each is within four standard errors.
  assertAlmostEquals(moment((s) => all[s]), 1, 0.09);
  for (const partner of [() => 15, (s: number) => all.at(s - 1)!, (s: number) => other[s]]) {
    assertAlmostEquals(moment(partner), 0, 0.064);
  }
  assertThrows(() => new Injector(["G11:~-15"]), InputError, "cannot inject");
});

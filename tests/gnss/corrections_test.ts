import { ionosphereDelayM, troposphereMapping, zenithTroposphereM } from "../../lib/gnss/atmosphere.ts";
import { SPEED_OF_LIGHT_MPS } from "../../lib/earth/wgs84.ts";
import type { Ephemeris } from "../../lib/gnss/ephemeris.ts";
import { EphemerisStore } from "../../lib/gnss/ephemeris_store.ts";
import { satelliteState } from "../../lib/gnss/orbit.ts";
import { addSeconds } from "../../lib/earth/time.ts";
import { norm, RADIANS_PER_DEGREE, subtract } from "../../lib/numeric/vector3.ts";
import { reissued } from "../../lib/recording/broadcast.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { Station } from "../recording/station.ts";

const EQUATOR = { latitudeRad: 0, longitudeRad: 0, heightM: 0 };

Deno.test("Klobuchar's delay is 5 ns at night, peaks at 14 h local time, and nearly trebles at the horizon", () => {
  const model = { alpha: [2e-8, 0, 0, 0], beta: [9e4, 0, 0, 0] };
  const delayNs = (hour: number, towards: [number, number, number], longitudeRad = 0) =>
    ionosphereDelayM(model, { ...EQUATOR, longitudeRad }, towards, 3600 * hour) / SPEED_OF_LIGHT_MPS * 1e9;
  const atZenith = 1 + 16 * 0.03 ** 3;
  assertAlmostEquals(delayNs(2, [0, 0, 1]), 5 * atZenith, 1e-9);
  assertAlmostEquals(delayNs(14, [0, 0, 1]), 25 * atZenith, 1e-9);
  assertAlmostEquals(delayNs(20 + 48, [0, 0, 1], -Math.PI / 2), 25 * atZenith, 1e-9);
  assertAlmostEquals(delayNs(2, [0, 1, 0]), 5 * (1 + 16 * 0.53 ** 3), 1e-9);
  assert(delayNs(10, [0.9, 0, Math.sqrt(0.19)]) > delayNs(10, [-0.9, 0, Math.sqrt(0.19)]), "the sun is in the east");
});

Deno.test("the troposphere is 2.4 m at sea level, thins with height, and stays finite at the horizon", () => {
  const at = (heightM: number) => zenithTroposphereM({ latitudeRad: Math.PI / 4, longitudeRad: 0, heightM });
  assertAlmostEquals(at(0), 2.43, 0.01);
  // The standard atmosphere has 226.3 hPa at 11 km, and the dry delay is 2.277 mm for each.
  assertAlmostEquals(at(11001), 0.002277 * 226.3, 0.003);
  assert(at(1e5) < 0.001 && Number.isFinite(at(-1e6)));
  assertAlmostEquals(troposphereMapping(1), 1, 1e-6);
  assertAlmostEquals(troposphereMapping(Math.sin(30 * RADIANS_PER_DEGREE)), 2, 0.01);
  assert(troposphereMapping(0) < 25);
});

const [first] = new Station(1).ephemerides;

Deno.test("a reissued ephemeris describes the same orbit and clock, also across the end of a week", () => {
  for (const issue of [-1, 1, 90]) {
    const later = reissued(first, issue), [a, b] = [first, later].map((one) => satelliteState(one, later.toe));
    assert(norm(subtract(a.positionM, b.positionM)) < 1e-4);
    assertAlmostEquals(a.clockS, b.clockS, 1e-15);
  }
});

Deno.test("the nearest ephemeris is chosen in any order of asking, unless it is stale or unhealthy", () => {
  const second = reissued(first, 1), sick: Ephemeris = { ...reissued(first, 2), health: 63 };
  const store = new EphemerisStore([sick, { ...sick, health: 0 }, second, first]);
  const at = (seconds: number) => store.choose("G01", addSeconds(first.toe, seconds));
  assertEquals([at(3700), at(-7200), at(14000), at(3500)], [second, first, "unhealthy", first]);
  assertEquals([at(-7300), at(30000)], ["stale ephemeris", "stale ephemeris"]);
  assertEquals(store.choose("G02", first.toe), "no ephemeris");
});

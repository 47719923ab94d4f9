import { addSeconds } from "../../lib/earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../../lib/earth/wgs84.ts";
import type { Ephemeris, GlonassEphemeris } from "../../lib/gnss/ephemeris.ts";
import { findMisdated } from "../../lib/gnss/misdated.ts";
import { satelliteState } from "../../lib/gnss/orbit.ts";
import { interpolatedState } from "../../lib/gnss/orbit_interpolation.ts";
import { toSignal } from "../../lib/gnss/signal.ts";
import { dot, norm, RADIANS_PER_DEGREE, scale, subtract } from "../../lib/numeric/vector3.ts";
import { reissued } from "../../lib/recording/broadcast.ts";
import { asGlonass } from "../../lib/sim/constellation.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { keplerOrbit } from "./constellations.ts";

const TOE = { week: 2300, towS: 603000 };
const PLAIN = { e: 0, deltaN: 0, omegaDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 };
const glonass = (): GlonassEphemeris => asGlonass(keplerOrbit("R03", TOE));
const geostationary = keplerOrbit("C01", TOE, { sqrtA: 6493.4, i0: 0.1 });
const ORBITS: Ephemeris[] = [...["G01", "E01", "C20", "J02"].map((name) => keplerOrbit(name, TOE)), glonass()];

Deno.test("in every system, velocity and clock drift are the derivatives of position and clock", () => {
  for (const orbit of [...ORBITS, geostationary]) {
    for (const seconds of [-1234.5, -30, 0, 17, 1799]) {
      const [before, now, after] = [0.5, 0, -0.5].map((s) => satelliteState(orbit, addSeconds(orbit.toe, seconds), s));
      assert(norm(subtract(subtract(after.positionM, before.positionM), now.velocityMps)) < 1e-4, orbit.satellite);
      assertAlmostEquals(after.clockS - before.clockS, now.clockDriftSps, 1e-17);
    }
  }
});

Deno.test("the interpolated state is the computed one to 0.2 mm, in any order of asking", () => {
  for (const orbit of [...ORBITS, geostationary, keplerOrbit("E14", TOE, { e: 0.16, sqrtA: 5289 })]) {
    for (const seconds of [-1234.5, -15, 0, 15, 20, 45, 1785, 8]) {
      const [a, b] = [interpolatedState(orbit, seconds), satelliteState(orbit, orbit.toe, -seconds)];
      assert(norm(subtract(a.positionM, b.positionM)) < 2e-4 && norm(subtract(a.velocityMps, b.velocityMps)) < 2e-5);
      assert(Math.abs(a.clockS - b.clockS) < 1e-16 && Math.abs(a.clockDriftSps - b.clockDriftSps) < 1e-17);
    }
  }
});

Deno.test("a circular orbit has the period that its system's own GM gives", () => {
  for (
    const [name, gm] of [["G01", 3.986005e14], ["J02", 3.986005e14], ["E01", 3.986004418e14], [
      "C20",
      3.986004418e14,
    ]] as const
  ) {
    const orbit = keplerOrbit(name, TOE, { ...PLAIN, m0: 0, omega: 0 });
    const periodS = 2 * Math.PI * orbit.sqrtA ** 3 / Math.sqrt(gm);
    // The other value of GM would leave it 9 m from the equator.
    assertAlmostEquals(satelliteState(orbit, TOE, -periodS).positionM[2], 0, 1e-4, name);
  }
});

Deno.test("BeiDou counts its node from the start of its own week, 14 s after GPS's", () => {
  const longitudeAt = (towS: number) => {
    const toe = { week: 2300, towS };
    const [x, y] = satelliteState(keplerOrbit("C20", toe, { ...PLAIN, m0: 0, omega: 0, omega0: 0 }), toe).positionM;
    return Math.atan2(y, x);
  };
  assertAlmostEquals(longitudeAt(14), 0, 1e-14);
  assertAlmostEquals(longitudeAt(6), 14 * Math.PI - 7.292115e-5 * 604792, 1e-12);
});

Deno.test("a BeiDou orbit that is inclined by 5° in the tilted frame stands still over the equator", () => {
  const rate = 7.292115e-5, sqrtA = (3.986004418e14 / rate ** 2) ** (1 / 6), toe = { week: 2300, towS: 14 };
  const orbit = keplerOrbit("C03", toe, {
    ...PLAIN,
    sqrtA,
    i0: 5 * RADIANS_PER_DEGREE,
    omega0: Math.PI,
    omega: 0,
    m0: -1,
  });
  for (const seconds of [-3600, 0, 10000]) {
    const { positionM, velocityMps } = satelliteState(orbit, toe, -seconds);
    assert(norm(subtract(positionM, scale([-Math.cos(1), Math.sin(1), 0], sqrtA ** 2))) < 1e-4);
    assert(norm(velocityMps) < 1e-8);
  }
});

Deno.test("a GLONASS orbit keeps the Jacobi integral of the ICD's potential", () => {
  const orbit: GlonassEphemeris = { ...glonass(), accelerationMps2: [2e-6, -1e-6, 3e-6] };
  const energyAt = (seconds: number) => {
    const { positionM, velocityMps } = satelliteState(orbit, orbit.toe, -seconds), [x, y, z] = positionM;
    const r = norm(positionM), bulge = 1.08262575e-3 * (6378136 / r) ** 2 * (1.5 * (z / r) ** 2 - 0.5);
    const potential = 3.986004418e14 / r * (1 - bulge) + 7.292115e-5 ** 2 * (x * x + y * y) / 2;
    return dot(velocityMps, velocityMps) / 2 - potential - dot(orbit.accelerationMps2, positionM);
  };
  // Without the bulge it would change by hundreds, and without the sun and the moon by ten.
  for (const seconds of [-1800, -600, 30, 1800]) assertAlmostEquals(energyAt(seconds), energyAt(0), 1e-3);
});

Deno.test("a GLONASS state does not depend on what was asked before", () => {
  const shared = glonass();
  for (const seconds of [700, 701, 731, 100, -5, -900, -860, 0, 1500]) {
    assertEquals(satelliteState(shared, shared.toe, -seconds), satelliteState(glonass(), shared.toe, -seconds));
  }
});

Deno.test("in every system a later issue gives the same orbit and clock, across the end of a week", () => {
  for (const orbit of ORBITS) {
    const later = reissued(orbit, 4), time = addSeconds(later.toe, -300);
    const [a, b] = [orbit, later].map((one) => satelliteState(one, time));
    assert(later.toe.week === 2301 && norm(subtract(a.positionM, b.positionM)) < 1e-3, orbit.satellite);
    assertAlmostEquals(a.clockS, b.clockS, 1e-15);
  }
});

Deno.test("each signal has the frequency of its interface document, for Doppler and for the ionosphere", () => {
  const channels = [[-7, 1598.0625], [6, 1605.375]].map(([channel, mhz]) => [{ ...glonass(), channel }, mhz] as const);
  const cases = [...[1575.42, 1575.42, 1561.098, 1575.42].map((mhz, i) => [ORBITS[i], mhz] as const), ...channels];
  for (const [orbit, mhz] of cases) {
    const [still, nearing] = [0, 1000].map((dopplerHz) =>
      toSignal({ satellite: orbit.satellite, pseudorangeM: 2.2e7, dopplerHz }, orbit.toe, orbit)
    );
    assertAlmostEquals(still.rangeRateMps! - nearing.rangeRateMps!, SPEED_OF_LIGHT_MPS / mhz / 1000, 1e-9);
    assertAlmostEquals(still.ionosphereScale, (1575.42 / mhz) ** 2, 1e-12);
  }
});

Deno.test("a GLONASS state that is given for two times is kept for the one that other issues bear out", () => {
  const issues = [0, 1, 2].map((issue) => reissued(glonass(), issue)), toe = addSeconds(issues[1].toe, -900);
  const wrong = { ...issues[1], toe, toc: toe };
  assertEquals([...findMisdated([...issues, wrong, { ...issues[2] }, ORBITS[0]])], [wrong]);
  assertEquals(findMisdated([issues[1], wrong]).size, 2);
});

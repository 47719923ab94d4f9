// Full constellations of all five systems, made up, with orbits of the right sizes.
import type { GpsTime } from "../../lib/earth/time.ts";
import type { Ephemeris, KeplerEphemeris } from "../../lib/gnss/ephemeris.ts";
import { satelliteName, type System, systemOf } from "../../lib/gnss/systems.ts";
import { Random } from "../../lib/numeric/random.ts";
import { RADIANS_PER_DEGREE } from "../../lib/numeric/vector3.ts";
import { withClock } from "../../lib/recording/broadcast.ts";
import { asGlonass, DESIGNS } from "../../lib/sim/constellation.ts";

/** An orbit of the satellite's system with every term in use. */
export function keplerOrbit(satellite: string, toe: GpsTime, changes: Partial<KeplerEphemeris> = {}): KeplerEphemeris {
  const { radiusM, inclinationDeg, accuracyM, fitIntervalS } = DESIGNS[systemOf(satellite)];
  return {
    ...{ satellite, toc: toe, af0: 1e-4, af1: 2e-12, af2: 0, tgd: 4e-9, iode: 1, health: 0, accuracyM, fitIntervalS },
    ...{ toe, sqrtA: Math.round(Math.sqrt(radiusM)), e: 0.004, m0: 0.3, omega: 0.5, omega0: -1, deltaN: 4.5e-9 },
    ...{ i0: +(inclinationDeg * RADIANS_PER_DEGREE).toFixed(6), omegaDot: -8e-9, iDot: 0 },
    ...{ cuc: 2e-6, cus: 8e-6, crc: 220, crs: 40, cic: 1e-7, cis: -5e-8, ...changes },
  };
}

/** Satellites and orbital planes: as many as RTKLIB has room for, so that 40 are usually in view. */
const SIZES: Record<System, [number, number]> = { G: [32, 6], R: [27, 3], E: [36, 3], C: [50, 5], J: [4, 4] };

/** The systems take turns in the list, so that any beginning of it holds them all. */
export function constellations(toe: GpsTime): Ephemeris[] {
  const random = new Random(1, "constellations");
  return Object.entries(SIZES).flatMap(([system, [count, planes]]) =>
    Array.from({ length: count }, (_, i) => {
      const satellite = satelliteName(system, DESIGNS[system as System].numbers[0] + i);
      const orbit = keplerOrbit(satellite, toe, {
        m0: 2 * Math.PI * (i / count - 0.5),
        omega0: 2 * Math.PI * (i % planes / planes - 0.5) + system.charCodeAt(0) % 7 / 7,
      });
      return { turn: i / count, orbit: withClock<Ephemeris>(system === "R" ? asGlonass(orbit) : orbit, random) };
    })
  ).sort((a, b) => a.turn - b.turn).map(({ orbit }) => orbit);
}

// The orbits of a scenario's satellites.
import { enuAxes, SPEED_OF_LIGHT_MPS, toEcef } from "../earth/wgs84.ts";
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from "../gnss/ephemeris.ts";
import { earthRateOf, inArrivalFrame, type SatelliteState, satelliteState, secondsOfOwnWeek } from "../gnss/orbit.ts";
import { satelliteName, type System, systemOf } from "../gnss/systems.ts";
import { addSeconds, type GpsTime } from "../earth/time.ts";
import { utcOf } from "../io/calendar.ts";
import { add, dot, norm, RADIANS_PER_DEGREE, rotateBack, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { Satellite, Scenario } from "./scenario_schema.ts";
import { originOf } from "./trajectory.ts";

interface Design {
  readonly radiusM: number;
  readonly inclinationDeg: number;
  readonly numbers: readonly [first: number, last: number];
  readonly accuracyM: number;
  readonly fitIntervalS: number;
}

/** BeiDou's are its medium orbits; its lower and higher numbers are known as geostationary. */
export const DESIGNS: Readonly<Record<System, Design>> = {
  G: { radiusM: 26_560_000, inclinationDeg: 55, numbers: [1, 32], accuracyM: 2, fitIntervalS: 14400 },
  R: { radiusM: 25_510_000, inclinationDeg: 64.8, numbers: [1, 24], accuracyM: 5, fitIntervalS: 3600 },
  E: { radiusM: 29_600_000, inclinationDeg: 56, numbers: [1, 36], accuracyM: 3.12, fitIntervalS: 14400 },
  C: { radiusM: 27_906_000, inclinationDeg: 55, numbers: [6, 58], accuracyM: 2, fitIntervalS: 10800 },
  J: { radiusM: 42_164_000, inclinationDeg: 41, numbers: [1, 10], accuracyM: 2, fitIntervalS: 7200 },
};

const ECCENTRICITY = 0.01;
const TYPICAL_TRAVEL_S = 0.075;

/** An angle from −π to π. */
export function wrapped(angleRad: number): number {
  return Math.atan2(Math.sin(angleRad), Math.cos(angleRad));
}

/** A Keplerian orbit of its system's size that is heading north through `position` at `toe`. */
function orbitThrough([x, y, z]: Vector3, toe: GpsTime, satellite: string): KeplerEphemeris {
  const { radiusM, inclinationDeg, accuracyM, fitIntervalS } = DESIGNS[systemOf(satellite)];
  const latitude = Math.asin(z / radiusM);
  // No system passes over the poles, so a satellite placed there needs a steeper orbit.
  const i0 = Math.max(inclinationDeg * RADIANS_PER_DEGREE, Math.abs(latitude));
  const fromNode = Math.asin(Math.sin(latitude) / Math.sin(i0));
  const node = Math.atan2(y, x) - Math.atan2(Math.cos(i0) * Math.sin(fromNode), Math.cos(fromNode));
  // A quarter of the way round in eccentric anomaly, the radius equals the semi-major axis.
  const trueAnomaly = Math.acos(-ECCENTRICITY);
  const turnedRad = earthRateOf(satellite) * secondsOfOwnWeek(satellite, toe);
  return {
    satellite,
    ...{ toc: toe, af0: 0, af1: 0, af2: 0, tgd: 0 },
    ...{ toe, sqrtA: Math.sqrt(radiusM), e: ECCENTRICITY, m0: Math.PI / 2 - ECCENTRICITY, i0 },
    ...{ omega: wrapped(fromNode - trueAnomaly), omega0: wrapped(node + turnedRad) },
    ...{ deltaN: 0, omegaDot: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 },
    ...{ iode: 1, health: 0, accuracyM, fitIntervalS },
  };
}

/** The orbit that passes through `ephemeris`'s state at `toe`, referred to that time. */
export function glonassAt(ephemeris: GlonassEphemeris, toe: GpsTime): GlonassEphemeris {
  const { positionM, velocityMps, clockS } = satelliteState(ephemeris, toe);
  return { ...ephemeris, toe, toc: toe, positionM, velocityMps, af0: clockS };
}

/** The same motion at `toe` as GLONASS describes it: from a quarter past or a quarter to the hour of UTC. */
export function asGlonass(orbit: KeplerEphemeris): GlonassEphemeris {
  const { satellite, toe, af0, af1, health, accuracyM, fitIntervalS } = orbit;
  const { positionM, velocityMps } = satelliteState(orbit, toe), channel = 5 * Number(satellite.slice(1)) % 14 - 7;
  const state = { positionM, velocityMps, accelerationMps2: [0, 0, 0] as const, channel };
  const same = { satellite, toe, toc: toe, af0, af1, health, accuracyM, fitIntervalS, ...state };
  return glonassAt(same, addSeconds(toe, 900 - utcOf(toe).towS % 1800));
}

/** A system's satellites keep the numbers in their labels if those will all do, and are numbered in order otherwise. */
function rinexNames(satellites: readonly Satellite[]): string[] {
  const bySystem = Map.groupBy(satellites, ({ system = "G" }) => system);
  return satellites.map((satellite) => {
    const { system = "G" } = satellite, fellows = bySystem.get(system)!, [first, last] = DESIGNS[system].numbers;
    const pattern = new RegExp(`^(?:SV|PRN|${system})(\\d+)$`, "i"), at = fellows.indexOf(satellite);
    const own = fellows.map(({ label }) => Number(pattern.exec(label)?.[1]));
    const keep = own.every((number, i) => number >= first && number <= last && own.indexOf(number) === i);
    return satelliteName(system, keep ? own[at] : first + at);
  });
}

/** An orbit for each of the scenario's satellites, under the name that RINEX would give it. */
export function constellation(scenario: Scenario): Ephemeris[] {
  const origin = originOf(scenario), from = toEcef(origin), axes = enuAxes(origin);
  const toe = addSeconds(scenario.start, scenario.gnss.skyAtS), names = rinexNames(scenario.gnss.satellites);
  return scenario.gnss.satellites.map(({ azimuthDeg, elevationDeg, system = "G" }, i) => {
    const azimuth = azimuthDeg * RADIANS_PER_DEGREE, elevation = elevationDeg * RADIANS_PER_DEGREE;
    const level = Math.cos(elevation);
    const towards = rotateBack(axes, [level * Math.sin(azimuth), level * Math.cos(azimuth), Math.sin(elevation)]);
    const along = dot(from, towards);
    const range = Math.sqrt(along * along + DESIGNS[system].radiusM ** 2 - dot(from, from)) - along;
    const orbit = orbitThrough(add(from, scale(towards, range)), toe, names[i]);
    return system === "R" ? asGlonass(orbit) : orbit;
  });
}

/** The satellite when it sent what reaches `antennaM` at `time`, in the earth-fixed frame of that arrival. */
export function transmitter(ephemeris: Ephemeris, time: GpsTime, antennaM: Vector3): SatelliteState {
  const rough = inArrivalFrame(satelliteState(ephemeris, time, TYPICAL_TRAVEL_S).positionM, TYPICAL_TRAVEL_S);
  // One pass leaves the travel time good to 50 ns, and so the range to 0.05 mm.
  const travelS = norm(subtract(rough, antennaM)) / SPEED_OF_LIGHT_MPS;
  const { positionM, velocityMps, clockS, clockDriftSps } = satelliteState(ephemeris, time, travelS);
  return {
    positionM: inArrivalFrame(positionM, travelS),
    velocityMps: inArrivalFrame(velocityMps, travelS),
    clockS,
    clockDriftSps,
  };
}

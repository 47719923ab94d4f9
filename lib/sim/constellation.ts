import { EARTH_RATE_RADPS, enuAxes, SPEED_OF_LIGHT_MPS, toEcef } from "../earth/wgs84.ts";
import type { Ephemeris, KeplerEphemeris } from "../gnss/ephemeris.ts";
import { inArrivalFrame, type SatelliteState, satelliteState } from "../gnss/orbit.ts";
import { addSeconds, type GpsTime } from "../earth/time.ts";
import { add, dot, norm, RADIANS_PER_DEGREE, rotateBack, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { Scenario } from "./scenario_schema.ts";
import { originOf } from "./trajectory.ts";

const ORBIT_RADIUS_M = 26_560_000;
const ECCENTRICITY = 0.01;
const INCLINATION_RAD = 55 * RADIANS_PER_DEGREE;
const TYPICAL_TRAVEL_S = 0.075;

/** A Keplerian orbit of GPS's size that is heading north through `position` at `toe`. */
function orbitThrough([x, y, z]: Vector3, toe: GpsTime, satellite: string): KeplerEphemeris {
  const latitude = Math.asin(z / ORBIT_RADIUS_M);
  // GPS never passes over the poles, so a satellite placed there needs a steeper orbit.
  const i0 = Math.max(INCLINATION_RAD, Math.abs(latitude));
  const fromNode = Math.asin(Math.sin(latitude) / Math.sin(i0));
  const node = Math.atan2(y, x) - Math.atan2(Math.cos(i0) * Math.sin(fromNode), Math.cos(fromNode));
  // A quarter of the way round in eccentric anomaly, the radius equals the semi-major axis.
  const trueAnomaly = Math.acos(-ECCENTRICITY);
  const wrapped = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));
  return {
    satellite,
    ...{ toc: toe, af0: 0, af1: 0, af2: 0, tgd: 0 },
    ...{ toe, sqrtA: Math.sqrt(ORBIT_RADIUS_M), e: ECCENTRICITY, m0: Math.PI / 2 - ECCENTRICITY, i0 },
    ...{ omega: wrapped(fromNode - trueAnomaly), omega0: wrapped(node + EARTH_RATE_RADPS * toe.towS) },
    ...{ deltaN: 0, omegaDot: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 },
    ...{ iode: 1, health: 0, accuracyM: 2, fitIntervalS: 4 * 3600 },
  };
}

/** An orbit for each of the scenario's satellites. */
export function constellation(scenario: Scenario): KeplerEphemeris[] {
  const origin = originOf(scenario), from = toEcef(origin), axes = enuAxes(origin);
  const toe = addSeconds(scenario.start, scenario.gnss.skyAtS);
  return scenario.gnss.satellites.map(({ azimuthDeg, elevationDeg }) => {
    const azimuth = azimuthDeg * RADIANS_PER_DEGREE, elevation = elevationDeg * RADIANS_PER_DEGREE;
    const level = Math.cos(elevation);
    const towards = rotateBack(axes, [level * Math.sin(azimuth), level * Math.cos(azimuth), Math.sin(elevation)]);
    const along = dot(from, towards);
    const range = Math.sqrt(along * along + ORBIT_RADIUS_M ** 2 - dot(from, from)) - along;
    return orbitThrough(add(from, scale(towards, range)), toe, "G01");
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

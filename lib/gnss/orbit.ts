// A satellite's position, velocity and clock from its broadcast ephemeris. Galileo, BeiDou and QZSS use the equations
// of GPS (IS-GPS-200, 20.3.3.3.3 and Table 20-IV) with constants of their own.
import type { Vector3 } from "../numeric/vector3.ts";
import { EARTH_RATE_RADPS } from "../earth/wgs84.ts";
import { type Ephemeris, isGlonass, type KeplerEphemeris } from "./ephemeris.ts";
import { glonassState } from "./glonass_orbit.ts";
import { GPS_MINUS_BEIDOU_S } from "./systems.ts";
import { type GpsTime, SECONDS_PER_WEEK, secondsBetween } from "../earth/time.ts";

interface Constants {
  readonly gm: number;
  readonly earthRateRadps: number;
  /** F = −2√GM/c². */
  readonly relativity: number;
  /** How long after GPS's week the system's own week begins. */
  readonly weekStartS: number;
}

const GPS: Constants = {
  gm: 3.986005e14,
  earthRateRadps: EARTH_RATE_RADPS,
  relativity: -4.442807633e-10,
  weekStartS: 0,
};
const GALILEO: Constants = { ...GPS, gm: 3.986004418e14, relativity: -4.442807309e-10 };
const BEIDOU: Constants = { ...GALILEO, earthRateRadps: 7.292115e-5, weekStartS: GPS_MINUS_BEIDOU_S };

function constantsOf(satellite: string): Constants {
  return satellite[0] === "E" ? GALILEO : satellite[0] === "C" ? BEIDOU : GPS;
}

/** In the earth-fixed frame. */
export interface SatelliteState {
  readonly positionM: Vector3;
  readonly velocityMps: Vector3;
  /** Satellite time less its system's time, with relativity and without the group delay. */
  readonly clockS: number;
  readonly clockDriftSps: number;
}

function eccentricAnomaly(mean: number, e: number): number {
  let anomaly = mean + e * Math.sin(mean);
  // Newton's error is about e times the square of the last step.
  for (let pass = 0, step = 1; pass < 30 && Math.abs(step) > 1e-7; pass++) {
    anomaly -= step = (anomaly - e * Math.sin(anomaly) - mean) / (1 - e * Math.cos(anomaly));
  }
  return anomaly;
}

/** In radians a second. */
export function meanMotionOf({ satellite, sqrtA, deltaN }: KeplerEphemeris): number {
  const a = sqrtA * sqrtA;
  return Math.sqrt(constantsOf(satellite).gm / (a * a * a)) + deltaN;
}

/** The seconds into the week of a satellite's own system. Its `omega0` is counted from the start of that week. */
export function secondsOfOwnWeek(satellite: string, { towS }: GpsTime): number {
  const seconds = towS - constantsOf(satellite).weekStartS;
  return seconds < 0 ? seconds + SECONDS_PER_WEEK : seconds;
}

/** The earth's rate of turn as the satellite's system defines it. */
export function earthRateOf(satellite: string): number {
  return constantsOf(satellite).earthRateRadps;
}

/** BeiDou's other orbits are inclined by 55°. The orbit is a surer sign than the number, which can be reassigned. */
function isBeiDouGeostationary({ satellite, i0 }: KeplerEphemeris): boolean {
  return satellite[0] === "C" && Math.abs(i0) < 0.35;
}

const SIN_TILT = Math.sin(-5 * Math.PI / 180), COS_TILT = Math.cos(-5 * Math.PI / 180);

/**
 * An orbit in the equator has no node, so BeiDou gives those in an inertial frame that is tilted by 5°.
 * This takes a state from there to the earth-fixed frame of `t` seconds after `toe`.
 */
function fromTiltedFrame(state: SatelliteState, t: number): SatelliteState {
  const rate = BEIDOU.earthRateRadps, sin = Math.sin(rate * t), cos = Math.cos(rate * t);
  const turned = ([x, y, z]: Vector3): Vector3 => {
    const level = COS_TILT * y + SIN_TILT * z;
    return [cos * x + sin * level, cos * level - sin * x, COS_TILT * z - SIN_TILT * y];
  };
  const positionM = turned(state.positionM), [vx, vy, vz] = turned(state.velocityMps);
  const { clockS, clockDriftSps } = state;
  return { positionM, velocityMps: [vx + rate * positionM[1], vy - rate * positionM[0], vz], clockS, clockDriftSps };
}

/** The state `earlierS` before `time`. The two are kept apart so that a signal's travel time keeps all its digits. */
export function satelliteState(ephemeris: Ephemeris, time: GpsTime, earlierS: number = 0): SatelliteState {
  const t = secondsBetween(ephemeris.toe, time) - earlierS;
  if (isGlonass(ephemeris)) return glonassState(ephemeris, t);
  const sinceToc = secondsBetween(ephemeris.toc, time) - earlierS;
  if (isBeiDouGeostationary(ephemeris)) return fromTiltedFrame(keplerState(ephemeris, t, sinceToc, 0), t);
  return keplerState(ephemeris, t, sinceToc, earthRateOf(ephemeris.satellite));
}

/** In a frame that is the earth-fixed one at `toe`, and turns at `frameRateRadps`. */
function keplerState(eph: KeplerEphemeris, t: number, sinceToc: number, frameRateRadps: number): SatelliteState {
  const { e } = eph, a = eph.sqrtA * eph.sqrtA;
  const meanMotion = meanMotionOf(eph);
  const anomaly = eccentricAnomaly(eph.m0 + meanMotion * t, e);
  const sinE = Math.sin(anomaly), cosE = Math.cos(anomaly);
  const closeness = 1 - e * cosE, flatness = Math.sqrt(1 - e * e);
  const anomalyRate = meanMotion / closeness;
  const phi = Math.atan2(flatness * sinE, cosE - e) + eph.omega, phiRate = anomalyRate * flatness / closeness;

  const sin2 = Math.sin(2 * phi), cos2 = Math.cos(2 * phi);
  const u = phi + eph.cus * sin2 + eph.cuc * cos2;
  const r = a * closeness + eph.crs * sin2 + eph.crc * cos2;
  const i = eph.i0 + eph.iDot * t + eph.cis * sin2 + eph.cic * cos2;
  const uRate = phiRate * (1 + 2 * (eph.cus * cos2 - eph.cuc * sin2));
  const rRate = a * e * sinE * anomalyRate + 2 * phiRate * (eph.crs * cos2 - eph.crc * sin2);
  const iRate = eph.iDot + 2 * phiRate * (eph.cis * cos2 - eph.cic * sin2);

  const sinU = Math.sin(u), cosU = Math.cos(u), sinI = Math.sin(i), cosI = Math.cos(i);
  const p = r * cosU, q = r * sinU;
  const pRate = rRate * cosU - q * uRate, qRate = rRate * sinU + p * uRate;
  const nodeRate = eph.omegaDot - frameRateRadps;
  const node = eph.omega0 + nodeRate * t - earthRateOf(eph.satellite) * secondsOfOwnWeek(eph.satellite, eph.toe);
  const sinNode = Math.sin(node), cosNode = Math.cos(node);
  const x = p * cosNode - q * cosI * sinNode, y = p * sinNode + q * cosI * cosNode;
  const acrossRate = qRate * cosI - q * sinI * iRate;

  const relativity = constantsOf(eph.satellite).relativity * e * eph.sqrtA;
  return {
    positionM: [x, y, q * sinI],
    velocityMps: [
      pRate * cosNode - acrossRate * sinNode - y * nodeRate,
      pRate * sinNode + acrossRate * cosNode + x * nodeRate,
      qRate * sinI + q * cosI * iRate,
    ],
    clockS: eph.af0 + (eph.af1 + eph.af2 * sinceToc) * sinceToc + relativity * sinE,
    clockDriftSps: eph.af1 + 2 * eph.af2 * sinceToc + relativity * cosE * anomalyRate,
  };
}

/** An earth-fixed vector in the frame of `travelS` later, the earth having turned meanwhile (the Sagnac effect). */
export function inArrivalFrame(vector: Vector3, travelS: number): Vector3 {
  const sin = EARTH_RATE_RADPS * travelS, cos = 1 - sin * sin / 2;
  return [cos * vector[0] + sin * vector[1], cos * vector[1] - sin * vector[0], vector[2]];
}

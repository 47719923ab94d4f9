// A satellite's position, velocity and clock from its broadcast ephemeris (IS-GPS-200, 20.3.3.3.3 and Table 20-IV).
import type { Vector3 } from "../numeric/vector3.ts";
import { EARTH_RATE_RADPS } from "../earth/wgs84.ts";
import type { Ephemeris } from "./ephemeris.ts";
import { type GpsTime, secondsBetween } from "../earth/time.ts";

const GM = 3.986005e14;
const RELATIVITY_F = -4.442807633e-10;

/** In the earth-fixed frame. */
export interface SatelliteState {
  readonly positionM: Vector3;
  readonly velocityMps: Vector3;
  /** Satellite time less GPS time, with relativity and without the group delay. */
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
export function meanMotionOf({ sqrtA, deltaN }: Ephemeris): number {
  const a = sqrtA * sqrtA;
  return Math.sqrt(GM / (a * a * a)) + deltaN;
}

/** The state `earlierS` before `time`. The two are kept apart so that a signal's travel time keeps all its digits. */
export function satelliteState(eph: Ephemeris, time: GpsTime, earlierS: number = 0): SatelliteState {
  const t = secondsBetween(eph.toe, time) - earlierS;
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
  const nodeRate = eph.omegaDot - EARTH_RATE_RADPS;
  const node = eph.omega0 + nodeRate * t - EARTH_RATE_RADPS * eph.toe.towS;
  const sinNode = Math.sin(node), cosNode = Math.cos(node);
  const x = p * cosNode - q * cosI * sinNode, y = p * sinNode + q * cosI * cosNode;
  const acrossRate = qRate * cosI - q * sinI * iRate;

  const sinceToc = secondsBetween(eph.toc, time) - earlierS;
  const relativity = RELATIVITY_F * e * eph.sqrtA;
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
export function inArrivalFrame([x, y, z]: Vector3, travelS: number): Vector3 {
  const sin = EARTH_RATE_RADPS * travelS, cos = 1 - sin * sin / 2;
  return [cos * x + sin * y, cos * y - sin * x, z];
}

// What simulated satellites broadcast, and what a receiver logs of them: the inverse of the corrections.
import { ionosphereDelayM, troposphereMapping, TYPICAL_KLOBUCHAR, zenithTroposphereM } from "../gnss/atmosphere.ts";
import { groupDelayS, ionosphereScaleOf, wavelengthM } from "../gnss/signal.ts";
import { EARTH_RATE_RADPS, enuAxes, SPEED_OF_LIGHT_MPS, toGeodetic } from "../earth/wgs84.ts";
import type { Ephemeris, KeplerEphemeris } from "../gnss/ephemeris.ts";
import type { RawObservation } from "../gnss/measurements.ts";
import { meanMotionOf } from "../gnss/orbit.ts";
import { addSeconds, type GpsTime } from "../earth/time.ts";
import type { Random } from "../numeric/random.ts";
import { dot, norm, rotate, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { transmitter } from "../sim/constellation.ts";

/** GPS issues a new ephemeris every two hours. */
export const ISSUE_INTERVAL_S = 7200;

/** `orbit` with a clock and a group delay of the sizes that GPS has. */
export function withClock(orbit: KeplerEphemeris, random: Random): KeplerEphemeris {
  return { ...orbit, af0: 2e-4 * random.normal(), af1: 5e-12 * random.normal(), tgd: 5e-9 * random.normal() };
}

/** The same Keplerian orbit and clock, referred to a time that is `issue` intervals later. */
export function reissued(ephemeris: KeplerEphemeris, issue: number): KeplerEphemeris {
  const laterS = issue * ISSUE_INTERVAL_S, toe = addSeconds(ephemeris.toe, laterS);
  const wrapped = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));
  // The node is counted from where Greenwich stood at the start of the week.
  const weeksTurn = EARTH_RATE_RADPS * (toe.towS - ephemeris.toe.towS - laterS);
  return {
    ...ephemeris,
    toe,
    toc: toe,
    af0: ephemeris.af0 + ephemeris.af1 * laterS,
    m0: wrapped(ephemeris.m0 + meanMotionOf(ephemeris) * laterS),
    omega0: wrapped(ephemeris.omega0 + ephemeris.omegaDot * laterS + weeksTurn),
    iode: (ephemeris.iode + issue) & 255,
  };
}

/** An antenna in earth-fixed coordinates, and its receiver's clock. */
export interface Receiver {
  readonly positionM: Vector3;
  readonly velocityMps: Vector3;
  readonly clockM: number;
  readonly driftMps: number;
}

/** What a receiver logs without noise when its own clock reads `time`, through the standard atmosphere. */
export function logged(
  ephemeris: Ephemeris,
  time: GpsTime,
  receiver: Receiver,
): Required<Omit<RawObservation, "cn0DbHz">> & { sinElevation: number } {
  const sent = transmitter(ephemeris, addSeconds(time, -receiver.clockM / SPEED_OF_LIGHT_MPS), receiver.positionM);
  const place = toGeodetic(receiver.positionM),
    line = subtract(sent.positionM, receiver.positionM),
    rangeM = norm(line);
  const towards = scale(rotate(enuAxes(place), line), 1 / rangeM);
  const wavelength = wavelengthM(ephemeris);
  const delayM = ionosphereScaleOf(wavelength) * ionosphereDelayM(TYPICAL_KLOBUCHAR, place, towards, time.towS) +
    zenithTroposphereM(place) * troposphereMapping(towards[2]);
  const rateMps = dot(line, subtract(sent.velocityMps, receiver.velocityMps)) / rangeM;
  return {
    satellite: ephemeris.satellite,
    pseudorangeM: rangeM + delayM + receiver.clockM - SPEED_OF_LIGHT_MPS * (sent.clockS - groupDelayS(ephemeris)),
    dopplerHz: (SPEED_OF_LIGHT_MPS * sent.clockDriftSps - rateMps - receiver.driftMps) / wavelength,
    sinElevation: towards[2],
  };
}

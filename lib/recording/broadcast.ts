// What simulated satellites broadcast, and what a receiver logs of them: the inverse of the corrections.
import { ionosphereDelayM, troposphereMapping, TYPICAL_KLOBUCHAR, zenithTroposphereM } from "../gnss/atmosphere.ts";
import { groupDelayS, ionosphereScaleOf, wavelengthM } from "../gnss/signal.ts";
import { enuAxes, SPEED_OF_LIGHT_MPS, toGeodetic } from "../earth/wgs84.ts";
import { type Ephemeris, isGlonass, type KeplerEphemeris } from "../gnss/ephemeris.ts";
import type { RawObservation } from "../gnss/measurements.ts";
import { earthRateOf, meanMotionOf, secondsOfOwnWeek } from "../gnss/orbit.ts";
import { type System, systemOf } from "../gnss/systems.ts";
import { addSeconds, type GpsTime, secondsBetween } from "../earth/time.ts";
import type { Random } from "../numeric/random.ts";
import { dot, norm, rotate, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { glonassAt, transmitter, wrapped } from "../sim/constellation.ts";

/** GPS issues a new ephemeris every two hours. */
export const ISSUE_INTERVAL_S = 7200;
const ISSUE_INTERVALS_S: Readonly<Record<System, number>> = { G: ISSUE_INTERVAL_S, R: 1800, E: 600, C: 3600, J: 3600 };

/** `orbit` with a clock and a group delay of the sizes that GPS has. */
export function withClock<Kind extends Ephemeris>(orbit: Kind, random: Random): Kind {
  const clock = { af0: 2e-4 * random.normal(), af1: 5e-12 * random.normal() };
  return { ...orbit, ...clock, ...!isGlonass(orbit) && { tgd: 5e-9 * random.normal() } };
}

function keplerAt(ephemeris: KeplerEphemeris, toe: GpsTime): KeplerEphemeris {
  const { satellite } = ephemeris, laterS = secondsBetween(ephemeris.toe, toe);
  // The node is counted from where Greenwich stood at the start of the week.
  const weeksS = secondsOfOwnWeek(satellite, toe) - secondsOfOwnWeek(satellite, ephemeris.toe) - laterS;
  return {
    ...ephemeris,
    toe,
    toc: toe,
    af0: ephemeris.af0 + ephemeris.af1 * laterS,
    m0: wrapped(ephemeris.m0 + meanMotionOf(ephemeris) * laterS),
    omega0: wrapped(ephemeris.omega0 + ephemeris.omegaDot * laterS + earthRateOf(satellite) * weeksS),
  };
}

/** The same orbit and clock, referred to a time that is `issue` of its system's intervals later. */
export function reissued<Kind extends Ephemeris>(ephemeris: Kind, issue: number): Kind {
  const toe = addSeconds(ephemeris.toe, issue * ISSUE_INTERVALS_S[systemOf(ephemeris.satellite)]);
  if (isGlonass(ephemeris)) return glonassAt(ephemeris, toe) as Kind;
  return { ...keplerAt(ephemeris, toe), iode: (ephemeris.iode + issue) & 255 } as Kind;
}

/** Every issue of these orbits that is in force in the `durationS` after `start`, in time order. */
export function issuesOver(orbits: readonly Ephemeris[], start: GpsTime, durationS: number): Ephemeris[] {
  return orbits.flatMap((orbit) => {
    const system = systemOf(orbit.satellite), fromS = secondsBetween(orbit.toe, start);
    // A Galileo issue comes into force at its reference time, and the others half an interval before theirs.
    const issueAt = (timeS: number): number =>
      system === "E" ? Math.floor((timeS - 1) / ISSUE_INTERVALS_S.E) : Math.round(timeS / ISSUE_INTERVALS_S[system]);
    const first = issueAt(fromS), count = issueAt(fromS + durationS) - first + 1;
    return Array.from({ length: count }, (_, i) => reissued(orbit, first + i));
  }).sort((a, b) => secondsBetween(b.toe, a.toe));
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

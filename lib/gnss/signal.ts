import { type GpsTime, secondsBetween } from "../earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import { type Ephemeris, isGlonass } from "./ephemeris.ts";
import type { RawObservation } from "./measurements.ts";
import { interpolatedState } from "./orbit_interpolation.ts";

/** The frequency of GPS and QZSS L1 and of Galileo E1. */
const L1_HZ = 1575.42e6;
const BEIDOU_B1I_HZ = 1561.098e6;
const GLONASS_G1_HZ = 1602e6, GLONASS_CHANNEL_HZ = 562.5e3;

export const L1_WAVELENGTH_M = SPEED_OF_LIGHT_MPS / L1_HZ;

/** Of a satellite's first civil signal. Only GLONASS has channels. */
export function wavelengthM({ satellite, channel = 0 }: { satellite: string; channel?: number }): number {
  if (satellite[0] === "R") return SPEED_OF_LIGHT_MPS / (GLONASS_G1_HZ + GLONASS_CHANNEL_HZ * channel);
  return satellite[0] === "C" ? SPEED_OF_LIGHT_MPS / BEIDOU_B1I_HZ : L1_WAVELENGTH_M;
}

/** The ionosphere delays a signal by the square of its wavelength. */
export function ionosphereScaleOf(wavelength: number): number {
  const ratio = wavelength / L1_WAVELENGTH_M;
  return ratio * ratio;
}

/** Of the first civil signal. The clock of a GLONASS satellite is that of this very signal. */
export function groupDelayS(ephemeris: Ephemeris): number {
  return isGlonass(ephemeris) ? 0 : ephemeris.tgd;
}

/** An observation with the corrections that do not depend on where the receiver is. */
export interface Signal {
  readonly label: string;
  readonly ephemeris: Ephemeris;
  /** In the earth-fixed frame of the instant at which it was sent. */
  readonly positionM: Vector3;
  readonly velocityMps: Vector3;
  readonly pseudorangeM: number;
  readonly rangeRateMps: number | undefined;
  readonly cn0DbHz: number | undefined;
  /** Its ionospheric delay over that of GPS L1. */
  readonly ionosphereScale: number;
}

/** Takes out the satellite's clock, with relativity and the group delay. The receiver's clock cancels in the time sent. */
export function toSignal(observation: RawObservation, time: GpsTime, ephemeris: Ephemeris): Signal {
  const { satellite, pseudorangeM, dopplerHz, cn0DbHz } = observation, wavelength = wavelengthM(ephemeris);
  const roughClockS = ephemeris.af0 + ephemeris.af1 * secondsBetween(ephemeris.toc, time);
  const earlierS = pseudorangeM / SPEED_OF_LIGHT_MPS + roughClockS;
  const sent = interpolatedState(ephemeris, secondsBetween(ephemeris.toe, time) - earlierS);
  return {
    label: satellite,
    ephemeris,
    positionM: sent.positionM,
    velocityMps: sent.velocityMps,
    pseudorangeM: pseudorangeM + SPEED_OF_LIGHT_MPS * (sent.clockS - groupDelayS(ephemeris)),
    rangeRateMps: dopplerHz === undefined
      ? undefined
      : SPEED_OF_LIGHT_MPS * sent.clockDriftSps - wavelength * dopplerHz,
    cn0DbHz,
    ionosphereScale: ionosphereScaleOf(wavelength),
  };
}

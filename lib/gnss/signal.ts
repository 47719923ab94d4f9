import { type GpsTime, secondsBetween } from "../earth/time.ts";
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { Ephemeris } from "./ephemeris.ts";
import type { RawObservation } from "./measurements.ts";
import { satelliteState } from "./orbit.ts";

export const L1_WAVELENGTH_M = SPEED_OF_LIGHT_MPS / 1575.42e6;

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
  const { satellite, pseudorangeM, dopplerHz, cn0DbHz } = observation;
  const roughClockS = ephemeris.af0 + ephemeris.af1 * secondsBetween(ephemeris.toc, time);
  const sent = satelliteState(ephemeris, time, pseudorangeM / SPEED_OF_LIGHT_MPS + roughClockS);
  return {
    label: satellite,
    ephemeris,
    positionM: sent.positionM,
    velocityMps: sent.velocityMps,
    pseudorangeM: pseudorangeM + SPEED_OF_LIGHT_MPS * (sent.clockS - ephemeris.tgd),
    rangeRateMps: dopplerHz === undefined
      ? undefined
      : SPEED_OF_LIGHT_MPS * sent.clockDriftSps - L1_WAVELENGTH_M * dopplerHz,
    cn0DbHz,
    ionosphereScale: 1,
  };
}

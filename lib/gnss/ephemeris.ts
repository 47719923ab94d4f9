import type { GpsTime } from "../earth/time.ts";
import type { Vector3 } from "../numeric/vector3.ts";

/** What every system broadcasts. Names follow IS-GPS-200, and all times are on the GPS scale. */
interface Broadcast {
  /** Such as `G07`. */
  readonly satellite: string;
  /** The reference time of the clock's offset `af0` and drift `af1`. */
  readonly toc: GpsTime;
  readonly af0: number;
  readonly af1: number;
  /** The reference time of the orbit. */
  readonly toe: GpsTime;
  /** When the satellite was first heard to send it, if that is known. */
  readonly sent?: GpsTime;
  /** The health bits that concern the first civil signal: zero when it is healthy. */
  readonly health: number;
  /** A generous standard deviation of the range error that orbit and clock cause, as GPS's user range accuracy is. */
  readonly accuracyM: number;
  /** For how long it is valid; see {@link validSpanS}. */
  readonly fitIntervalS: number;
}

/** An ephemeris of GPS, Galileo, BeiDou or QZSS. Units are metres, seconds and radians. */
export interface KeplerEphemeris extends Broadcast {
  readonly af2: number;
  /** The group delay of the first civil signal against the clock. */
  readonly tgd: number;
  readonly sqrtA: number;
  readonly e: number;
  readonly m0: number;
  readonly deltaN: number;
  readonly omega: number;
  readonly omega0: number;
  readonly omegaDot: number;
  readonly i0: number;
  readonly iDot: number;
  readonly cuc: number;
  readonly cus: number;
  readonly crc: number;
  readonly crs: number;
  readonly cic: number;
  readonly cis: number;
  readonly iode: number;
  /** Marks Galileo's F/NAV message. It is sent on E5a, and so says nothing of the health of E1. */
  readonly isFNav?: boolean;
}

/** A GLONASS ephemeris: the earth-fixed state at `toe`. Its `af0` is −τ and its `af1` is γ. */
export interface GlonassEphemeris extends Broadcast {
  readonly positionM: Vector3;
  readonly velocityMps: Vector3;
  /** The pull of the sun and the moon. */
  readonly accelerationMps2: Vector3;
  /** Each satellite has its own frequency, numbered from −7. */
  readonly channel: number;
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;

export function isGlonass(ephemeris: Ephemeris): ephemeris is GlonassEphemeris {
  return "channel" in ephemeris;
}

/** Galileo and BeiDou fit their orbits from `toe` onwards. This long before it, they are already decimetres off. */
const LEADS_S: Readonly<Record<string, number>> = { E: 1800, C: 3600 };

/** When an ephemeris may be used, in seconds from its `toe`. */
export function validSpanS({ satellite, fitIntervalS }: Ephemeris): [from: number, to: number] {
  const leadS = LEADS_S[satellite[0]];
  return leadS ? [-leadS, fitIntervalS] : [-fitIntervalS / 2, fitIntervalS / 2];
}

/** The eight broadcast coefficients of the Klobuchar ionosphere model. */
export interface Klobuchar {
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
}

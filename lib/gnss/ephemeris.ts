import type { GpsTime } from "../earth/time.ts";

/** A GPS broadcast (LNAV) ephemeris. Names follow IS-GPS-200; units are metres, seconds and radians. */
export interface Ephemeris {
  /** Such as `G07`. */
  readonly satellite: string;
  readonly toc: GpsTime;
  readonly af0: number;
  readonly af1: number;
  readonly af2: number;
  readonly tgd: number;
  readonly toe: GpsTime;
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
  /** Zero when healthy. */
  readonly health: number;
  /** User range accuracy. */
  readonly accuracyM: number;
  /** Length of the span, centred on `toe`, for which the orbit was fitted. */
  readonly fitIntervalS: number;
}

/** The eight broadcast coefficients of the Klobuchar ionosphere model. */
export interface Klobuchar {
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
}

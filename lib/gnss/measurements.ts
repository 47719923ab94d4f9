// What a filter is fed, whether simulated or recorded.
import type { Rows } from "../numeric/matrix.ts";
import type { Vector3 } from "../numeric/vector3.ts";
import type { GpsTime } from "../earth/time.ts";

/** What the receiver logged of one satellite's first civil signal: L1, G1, E1 or B1I. */
export interface RawObservation {
  /** Such as `G07`, `R12`, `E05`, `C01` or `J02`. */
  readonly satellite: string;
  readonly pseudorangeM: number;
  /** Positive while the satellite approaches. */
  readonly dopplerHz?: number;
  readonly cn0DbHz?: number;
}

/** One epoch as the receiver logged it, stamped by the receiver's own clock. */
export interface RawEpoch {
  readonly time: GpsTime;
  readonly observations: readonly RawObservation[];
  /** The receiver says that its clock was stopped or set since the epoch before. */
  readonly clockJumped?: boolean;
}

/** One satellite's measurements, corrected so that only geometry, the receiver clock and noise remain. */
export interface SatelliteMeasurement {
  /** Names the pseudorange in the tests; its range rate is `${label}rate`. */
  readonly label: string;
  /** Where the signal left from, in the earth-fixed frame of the instant at which it arrived. */
  readonly positionM: Vector3;
  /** In the same frame. */
  readonly velocityMps: Vector3;
  readonly pseudorangeM: number;
  readonly sigmaM: number;
  readonly rangeRate?: { readonly valueMps: number; readonly sigmaMps: number };
}

/** Corrected measurements of one instant. */
export interface GnssEpoch {
  /** Seconds on the run's own time axis, which it shares with the IMU. */
  readonly timeS: number;
  readonly satellites: readonly SatelliteMeasurement[];
  /** Between the pseudorange noises, in the order of `satellites`. Without it they are independent. */
  readonly correlation?: Rows;
}

// What is left in a corrected pseudorange: a fast part (tracking noise, multipath) that is new at every epoch, and a
// slow part (orbit, clock, atmosphere) that lasts for many minutes.

/** How measurements are weighted. Whatever is left out follows from elevation, signal strength and the ephemeris. */
export interface RangeNoise {
  /** The fast part, for all satellites or by label. */
  readonly sigmaM?: number | Readonly<Record<string, number>>;
  /** The slow part. */
  readonly slowSigmaM?: number;
  /** How long the slow part lasts. */
  readonly correlationTimeS: number;
  readonly rangeRateSigmaMps?: number;
  /** Whether the fast part is scaled up when the data are noisier than it says. */
  readonly adapt: boolean;
}

const CODE_FLOOR_M = 0.3;
const CODE_AT_REFERENCE_M = 0.5;
// Doppler only serves an antenna that may move, and is several times noisier then than at rest.
const RATE_FLOOR_MPS = 0.1;
const RATE_AT_REFERENCE_MPS = 0.15;
const REFERENCE_DB_HZ = 45;
/** Nothing is tracked below this, so a smaller strength is in one of the other units that RINEX 2 allows. */
const WEAKEST_DB_HZ = 12;
const LOWEST_SINE = 0.05;

/** Tracking noise variance over that of a strong signal. It is inversely proportional to C/N₀. */
export function weakness(cn0DbHz: number | undefined): number {
  if (cn0DbHz === undefined || cn0DbHz < WEAKEST_DB_HZ) return 1;
  return Math.exp((REFERENCE_DB_HZ - cn0DbHz) * (Math.LN10 / 10));
}

/** Multipath, which grows towards the horizon, and tracking noise. */
export function fastSigmaM(sinElevation: number, weak: number): number {
  const multipath = CODE_FLOOR_M / Math.max(sinElevation, LOWEST_SINE);
  return Math.sqrt(multipath * multipath + CODE_AT_REFERENCE_M * CODE_AT_REFERENCE_M * weak);
}

export function rangeRateSigmaMps(weak: number): number {
  return Math.sqrt(RATE_FLOOR_MPS * RATE_FLOOR_MPS + RATE_AT_REFERENCE_MPS * RATE_AT_REFERENCE_MPS * weak);
}

/** The best class that GPS broadcasts. Old files hold the class's index instead, which is smaller. */
const BEST_ACCURACY_M = 2;
/** The broadcast accuracy is a bound, at least twice the usual error. */
const ORBIT_SHARE = 0.5;
/** Klobuchar's model misses about half of the delay, but most of what it misses is common to the whole sky. */
const IONOSPHERE_SHARE = 0.25;
const TROPOSPHERE_SHARE = 0.05;

export function slowSigmaM(accuracyM: number, ionosphereM: number, troposphereM: number): number {
  const orbit = ORBIT_SHARE * Math.max(accuracyM, BEST_ACCURACY_M);
  const ionosphere = IONOSPHERE_SHARE * ionosphereM, troposphere = TROPOSPHERE_SHARE * troposphereM;
  return Math.sqrt(orbit * orbit + ionosphere * ionosphere + troposphere * troposphere);
}

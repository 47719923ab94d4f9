// What is left in a corrected pseudorange: a fast part (tracking noise) that is new every second, reflections that last
// for seconds, and a slow part (orbit, clock, atmosphere) that lasts for many minutes.

/** How measurements are weighted. Whatever is left out follows from elevation, signal strength and the ephemeris. */
export interface RangeNoise {
  /** The fast part, for all satellites or by label. */
  readonly sigmaM?: number | Readonly<Record<string, number>>;
  /** The slow part. */
  readonly slowSigmaM?: number;
  /** How long the slow part lasts. */
  readonly correlationTimeS: number;
  readonly rangeRateSigmaMps?: number;
  /** Whether the fast part is scaled up, and reflections are added, when the data are noisier than the model. */
  readonly adapt: boolean;
  /** The reflections' σ for a signal of 45 dB-Hz from overhead. By default it is learnt from the data. */
  readonly reflectionSigmaM?: number;
  /** That σ over the size of the worst reflections that the data show. By default 0.5. */
  readonly reflectionShare?: number;
  /** How long a reflection lasts. By default 8. */
  readonly reflectionTimeS?: number;
  /** The degrees of freedom of the t distribution by which outliers are down-weighted. By default 2. */
  readonly tailDof?: number;
}

/** What the user has stated, and the defaults for the rest. */
export function completeNoise(stated: Partial<RangeNoise> & Pick<RangeNoise, "correlationTimeS">): NoiseModel {
  const { sigmaM, adapt = sigmaM === undefined, reflectionShare = 0.5, reflectionTimeS = 8, tailDof = 2 } = stated;
  // Tracking loops and code smoothing leave little that is new within a second. A stated noise is taken to be white.
  return { ...stated, adapt, reflectionShare, reflectionTimeS, tailDof, fastTimeS: sigmaM === undefined ? 1 : 0 };
}

export interface NoiseModel extends RangeNoise {
  readonly reflectionShare: number;
  readonly reflectionTimeS: number;
  readonly tailDof: number;
  readonly fastTimeS: number;
}

/** The two figures that follow the receiver and its surroundings. */
export interface NoiseLevels {
  /** Multiplies the modelled fast noise. */
  readonly fastScale: number;
  /** The reflections' σ at an {@link exposure} of 1. */
  readonly reflectionM: number;
}

export interface RangeSigmas {
  readonly fastSigmaM: number;
  readonly reflectionSigmaM: number;
  readonly slowSigmaM: number;
}

/** For how many epochs a fast error and a reflection last. Those epochs share one epoch's weight. */
export interface Repeats {
  readonly fast: number;
  readonly reflection: number;
}

export function repeatsAt(intervalS: number, { fastTimeS, reflectionTimeS }: NoiseModel): Repeats {
  return { fast: Math.max(1, fastTimeS / intervalS), reflection: Math.max(1, reflectionTimeS / intervalS) };
}

/** For a position from these ranges: the mean of the `repeats`, and the share of the noise that is slow. */
export function persistenceOf(
  ranges: readonly (RangeSigmas & { readonly sigma: number })[],
  repeats: Repeats,
): { repeats: number; slowShare: number } {
  let total = 0, quick = 0, slow = 0;
  for (const { sigma, fastSigmaM, reflectionSigmaM, slowSigmaM } of ranges) {
    const weight = 1 / (sigma * sigma);
    total += weight;
    quick += weight * weight * (repeats.fast * fastSigmaM ** 2 + repeats.reflection * reflectionSigmaM ** 2);
    slow += (weight * slowSigmaM) ** 2;
  }
  return total > 0
    ? { repeats: (quick + slow) / total, slowShare: slow / (quick + slow) }
    : { repeats: 1, slowShare: 0 };
}

const CODE_FLOOR_M = 0.3;
const CODE_AT_REFERENCE_M = 0.5;
// Doppler only serves an antenna that may move, and is several times noisier then than at rest.
const RATE_FLOOR_MPS = 0.04;
const RATE_AT_REFERENCE_MPS = 0.06;
const REFERENCE_DB_HZ = 45;
/** Nothing is tracked below this, so a smaller strength is in one of the other units that RINEX 2 allows. */
const WEAKEST_DB_HZ = 12;
const LOWEST_SINE = 0.05;
/** A signal that is this much weaker has ten times the reflections. */
const REFLECTION_DECADE_DB = 16;
/** A reflected path changes with the antenna's motion: this many m/s for each m/s of speed and metre of reflection. */
const RATE_PER_REFLECTION = 0.01;

/** Tracking noise variance over that of a strong signal. It is inversely proportional to C/N₀. */
export function weakness(cn0DbHz: number | undefined): number {
  if (cn0DbHz === undefined || cn0DbHz < WEAKEST_DB_HZ) return 1;
  return Math.exp((REFERENCE_DB_HZ - cn0DbHz) * (Math.LN10 / 10));
}

/** How many times larger a reflection is than in a strong signal from overhead. */
export function exposure(sinElevation: number, weak: number): number {
  return Math.exp(Math.log(weak) * (10 / REFLECTION_DECADE_DB)) / Math.max(sinElevation, LOWEST_SINE);
}

/** Multipath, which grows towards the horizon, and tracking noise. */
export function fastSigmaM(sinElevation: number, weak: number): number {
  const multipath = CODE_FLOOR_M / Math.max(sinElevation, LOWEST_SINE);
  return Math.sqrt(multipath * multipath + CODE_AT_REFERENCE_M * CODE_AT_REFERENCE_M * weak);
}

export function rangeRateSigmaMps(weak: number): number {
  return Math.sqrt(RATE_FLOOR_MPS * RATE_FLOOR_MPS + RATE_AT_REFERENCE_MPS * RATE_AT_REFERENCE_MPS * weak);
}

export function reflectedRateSigmaMps(reflectionSigmaM: number, speedMps: number): number {
  return RATE_PER_REFLECTION * speedMps * reflectionSigmaM;
}

/** The best class that GPS broadcasts. Old files hold the class's index instead, which is smaller. */
const BEST_ACCURACY_M = 2;
/** The broadcast accuracy is a bound, about three times the usual error. */
const ORBIT_SHARE = 0.35;
/** A receiver delays each GLONASS frequency differently. */
const GLONASS_CHANNEL_M = 2.5;
/** Klobuchar's model misses about half of the delay. Only this much of it differs from one satellite to the next. */
const IONOSPHERE_SHARE = 0.15;
const TROPOSPHERE_SHARE = 0.05;

export function slowSigmaM(label: string, accuracyM: number, ionosphereM: number, troposphereM: number): number {
  const orbit = ORBIT_SHARE * Math.max(accuracyM, BEST_ACCURACY_M),
    channel = label[0] === "R" ? GLONASS_CHANNEL_M : 0;
  const ionosphere = IONOSPHERE_SHARE * ionosphereM, troposphere = TROPOSPHERE_SHARE * troposphereM;
  return Math.sqrt(orbit * orbit + channel * channel + ionosphere * ionosphere + troposphere * troposphere);
}

/**
 * The rest of what Klobuchar's model misses is smooth across the sky. It moves the position, leaves no residual, and is
 * not averaged away by more satellites. These are its σ for each metre of delay overhead.
 */
export const SHARED_ERROR = { horizontal: 0.2, vertical: 0.5 } as const;

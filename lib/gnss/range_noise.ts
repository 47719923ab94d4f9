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
  /** That σ over the size of the worst reflections that the data show. By default 1. */
  readonly reflectionShare?: number;
  /** How long a reflection lasts. By default 8. */
  readonly reflectionTimeS?: number;
  /** The degrees of freedom of the t distribution by which outliers are down-weighted. By default 3. */
  readonly tailDof?: number;
}

/** What the user has stated, and the defaults for the rest. */
export function completeNoise(stated: Partial<RangeNoise> & Pick<RangeNoise, "correlationTimeS">): NoiseModel {
  const { sigmaM, adapt = sigmaM === undefined, reflectionShare = 1, reflectionTimeS = 8, tailDof = 3 } = stated;
  // Tracking loops and code smoothing leave little that is new within a second. A stated noise is taken to be white.
  return { ...stated, adapt, reflectionShare, reflectionTimeS, tailDof, fastTimeS: sigmaM === undefined ? 1 : 0 };
}

export interface NoiseModel extends RangeNoise {
  readonly reflectionShare: number;
  readonly reflectionTimeS: number;
  readonly tailDof: number;
  readonly fastTimeS: number;
}

/** The figures that follow the receiver and its surroundings. */
export interface NoiseLevels {
  /** Multiplies the modelled fast noise of the satellites of each of the receiver's clocks. */
  readonly fastScales: readonly number[];
  /** The reflections' σ at an {@link exposure} of 1. */
  readonly reflectionM: number;
  /** The strength against which a signal has faded. Without it, none is taken to have. */
  readonly strongDbHz?: number;
  /** Whether too few satellites are in view to learn reflections from. */
  readonly isBlind?: boolean;
}

export interface RangeSigmas {
  readonly fastSigmaM: number;
  readonly reflectionSigmaM: number;
  readonly slowSigmaM: number;
}

/** For how many epochs a fast error, a range rate's and a reflection last. Those epochs share one epoch's weight. */
export interface Repeats {
  readonly fast: number;
  readonly rate: number;
  readonly reflection: number;
}

/** The carrier loop, which gives the Doppler, is about five times quicker than the code loop. */
const RATE_OVER_CODE_TIME = 0.2;

export function repeatsAt(intervalS: number, { fastTimeS, reflectionTimeS }: NoiseModel): Repeats {
  const repeats = (lastsS: number): number => Math.max(1, lastsS / intervalS);
  return {
    fast: repeats(fastTimeS),
    rate: repeats(RATE_OVER_CODE_TIME * fastTimeS),
    reflection: repeats(reflectionTimeS),
  };
}

const CODE_FLOOR_M = 0.3;
const CODE_AT_REFERENCE_M = 0.5;
// Doppler only serves an antenna that may move, and is several times noisier then than at rest.
const RATE_FLOOR_MPS = 0.04;
const RATE_AT_REFERENCE_MPS = 0.06;
const REFERENCE_DB_HZ = 45;
const LOWEST_SINE = 0.05;
/** A signal that is this much weaker has ten times the reflections. */
const REFLECTION_DECADE_DB = 16;
/** A reflected path changes with the antenna's motion: this many m/s for each m/s of speed and metre of reflection. */
const RATE_PER_REFLECTION = 0.01;

/** Tracking noise variance over that of a strong signal. It is inversely proportional to C/N₀. */
export function weakness(cn0DbHz: number | undefined): number {
  if (cn0DbHz === undefined) return 1;
  return Math.exp((REFERENCE_DB_HZ - cn0DbHz) * (Math.LN10 / 10));
}

/** How many times larger a reflection is than in a strong signal. */
export function reflectionGrowth(weak: number): number {
  return Math.exp(Math.log(weak) * (10 / REFLECTION_DECADE_DB));
}

/** The same, against a strong signal from overhead. */
export function exposure(sinElevation: number, weak: number): number {
  return reflectionGrowth(weak) / Math.max(sinElevation, LOWEST_SINE);
}

/** An antenna's gain falls by about 12 dB towards the horizon, and satellites differ by 4 dB. Then 3 m for each dB. */
const FADING = { towardsHorizonDb: 12, usualDb: 4, mPerDb: 3 };

/**
 * The σ of the reflection in a signal that is much weaker than it would be in open view. Something is in its way, and
 * that shows without any other satellite to check it. `strongDbHz` is what the receiver gets from high satellites.
 */
export function fadedSigmaM(sinElevation: number, cn0DbHz: number, strongDbHz: number): number {
  const lossDb = strongDbHz - FADING.towardsHorizonDb * (1 - sinElevation) - cn0DbHz;
  return FADING.mPerDb * Math.max(0, lossDb - FADING.usualDb);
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

/**
 * What is left of a delay, as σ for each metre that the model gives. One part is each satellite's own, and follows its
 * slant delay. The other is smooth across the sky, and follows the delay overhead: it moves the position, leaves no
 * residual, and is not averaged away by more satellites.
 */
export interface DelayError {
  readonly own: number;
  readonly horizontal: number;
  readonly vertical: number;
}

/** Klobuchar's model misses about half of the delay, so leaving it out doubles the error. */
export function ionosphereError(isCorrected: boolean): DelayError {
  return isCorrected ? { own: 0.15, horizontal: 0.2, vertical: 0.5 } : { own: 0.3, horizontal: 0.4, vertical: 1 };
}

export function troposphereError(isCorrected: boolean): DelayError {
  return isCorrected ? { own: 0.05, horizontal: 0, vertical: 0 } : { own: 0.3, horizontal: 0, vertical: 1 };
}

/** `delayVariance` is that of the satellite's own part of both delays. */
export function slowSigmaM(label: string, accuracyM: number, delayVariance: number): number {
  const orbit = ORBIT_SHARE * Math.max(accuracyM, BEST_ACCURACY_M);
  const channel = label[0] === "R" ? GLONASS_CHANNEL_M : 0;
  return Math.sqrt(orbit * orbit + channel * channel + delayVariance);
}

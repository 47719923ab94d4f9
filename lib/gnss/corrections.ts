// From what a receiver logs to measurements in which only geometry, its clock and noise remain.
import { dot, norm, RADIANS_PER_DEGREE, rotate, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { ionosphereDelayM, troposphereMapping, zenithTroposphereM } from "./atmosphere.ts";
import { enuAxes, SPEED_OF_LIGHT_MPS, toGeodetic } from "../earth/wgs84.ts";
import type { Klobuchar } from "./ephemeris.ts";
import { inArrivalFrame } from "./orbit.ts";
import type { Range } from "../integrity/range_normals.ts";
import {
  exposure,
  fadedSigmaM,
  fastSigmaM,
  ionosphereError,
  type NoiseLevels,
  type NoiseModel,
  rangeRateSigmaMps,
  type RangeSigmas,
  slowSigmaM,
  troposphereError,
  weakness,
} from "./range_noise.ts";
import type { Signal } from "./signal.ts";

/** A fully corrected pseudorange, set against the place for which it was corrected. `sigma` holds all of its noise. */
export interface Sighting extends Range, RangeSigmas {
  /** Its range rate, against an antenna at rest. */
  readonly rate: Range | undefined;
  /** See {@link weakness} and {@link exposure}. */
  readonly weakness: number;
  readonly exposure: number;
  /** Whether it is much weaker than it would be in open view. */
  readonly isFaded: boolean;
}

export interface CorrectionModel {
  readonly maskDeg: number;
  readonly klobuchar: Klobuchar;
  /** Whether each delay is taken out. One that is left in counts as noise. */
  readonly ionosphere: boolean;
  readonly troposphere: boolean;
  readonly doppler: boolean;
  readonly noise: NoiseModel;
}

/** One epoch's signals, and how to correct them. */
export interface Reception {
  readonly signals: readonly Signal[];
  readonly towS: number;
  readonly model: CorrectionModel;
  readonly levels: NoiseLevels;
}

/** Each system has its own time and its own delay in the receiver, except that QZSS keeps those of GPS. */
export const CLOCKS: Readonly<Record<string, number>> = { G: 0, J: 0, R: 1, E: 2, C: 3 };

/** Farther from the ellipsoid there is neither horizon nor air: a first guess, or a receiver in orbit. */
const SURFACE_LAYER_M = 100_000;

/** The signals above the mask at `antennaM`, corrected for the earth's rotation and the atmosphere, and weighted. */
export function sight({ signals, towS, model, levels }: Reception, antennaM: Vector3): Sighting[] {
  const { noise } = model;
  const place = toGeodetic(antennaM);
  const axes = enuAxes(place);
  const onEarth = Math.abs(place.heightM) < SURFACE_LAYER_M;
  const lowestSine = onEarth ? Math.sin(model.maskDeg * RADIANS_PER_DEGREE) : -Infinity;
  const zenithM = onEarth ? zenithTroposphereM(place) : 0;
  const ionosphereShare = ionosphereError(model.ionosphere).own;
  const troposphereShare = troposphereError(model.troposphere).own;
  const sightings: Sighting[] = [];
  for (const signal of signals) {
    const { label, cn0DbHz } = signal;
    const travelS = norm(subtract(signal.positionM, antennaM)) / SPEED_OF_LIGHT_MPS;
    const line = subtract(inArrivalFrame(signal.positionM, travelS), antennaM);
    const rangeM = norm(line);
    const towards = scale(rotate(axes, line), 1 / rangeM);
    if (!(towards[2] >= lowestSine)) continue;
    const ionosphereM = onEarth ? signal.ionosphereScale * ionosphereDelayM(model.klobuchar, place, towards, towS) : 0;
    const troposphereM = zenithM * troposphereMapping(towards[2]);
    const delayM = (model.ionosphere ? ionosphereM : 0) + (model.troposphere ? troposphereM : 0);

    const clock = CLOCKS[label[0]];
    const sine = onEarth ? towards[2] : 1;
    const weak = weakness(cn0DbHz);
    const exposed = exposure(sine, weak);
    const stated = typeof noise.sigmaM === "object" ? noise.sigmaM[label] : noise.sigmaM;
    const fast = levels.fastScales[clock] * (stated ?? fastSigmaM(sine, weak));
    const faded = levels.strongDbHz && cn0DbHz ? fadedSigmaM(sine, cn0DbHz, levels.strongDbHz) : 0;
    const reflected = Math.max(levels.reflectionM * exposed, levels.isBlind ? faded : 0);
    const delayVariance = (ionosphereShare * ionosphereM) ** 2 + (troposphereShare * troposphereM) ** 2;
    const slow = noise.slowSigmaM ?? slowSigmaM(label, signal.ephemeris.accuracyM, delayVariance);
    const rate = !model.doppler || signal.rangeRateMps === undefined ? undefined : {
      label,
      // The systems share one oscillator, and so one drift.
      clock: 0,
      towards,
      misclosure: signal.rangeRateMps - dot(line, inArrivalFrame(signal.velocityMps, travelS)) / rangeM,
      sigma: noise.rangeRateSigmaMps ?? rangeRateSigmaMps(weak),
    };
    sightings.push({
      label,
      clock,
      towards,
      misclosure: signal.pseudorangeM - delayM - rangeM,
      sigma: Math.sqrt(fast * fast + reflected * reflected + slow * slow),
      rate,
      fastSigmaM: fast,
      reflectionSigmaM: reflected,
      slowSigmaM: slow,
      weakness: weak,
      exposure: exposed,
      isFaded: faded > 0,
    });
  }
  return sightings;
}

/** The σ of the error in position that the whole sky shares, because of what is left of the two delays. */
export function sharedError(
  { towS, model }: Reception,
  antennaM: Vector3,
): { horizontalM: number; verticalM: number } {
  const place = toGeodetic(antennaM);
  if (Math.abs(place.heightM) > SURFACE_LAYER_M) return { horizontalM: 0, verticalM: 0 };
  // A stated slow error is taken to be all that a correction leaves.
  const counts = (isCorrected: boolean): boolean => !isCorrected || model.noise.slowSigmaM === undefined;
  const ionosphereM = counts(model.ionosphere) ? ionosphereDelayM(model.klobuchar, place, [0, 0, 1], towS) : 0;
  const troposphereM = counts(model.troposphere) ? zenithTroposphereM(place) : 0;
  const [ionosphere, troposphere] = [ionosphereError(model.ionosphere), troposphereError(model.troposphere)];
  return {
    horizontalM: Math.hypot(ionosphere.horizontal * ionosphereM, troposphere.horizontal * troposphereM),
    verticalM: Math.hypot(ionosphere.vertical * ionosphereM, troposphere.vertical * troposphereM),
  };
}

// From what a receiver logs to measurements in which only geometry, its clock and noise remain.
import { norm, RADIANS_PER_DEGREE, rotate, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { ionosphereDelayM, troposphereMapping, zenithTroposphereM } from "./atmosphere.ts";
import { enuAxes, SPEED_OF_LIGHT_MPS, toGeodetic } from "../earth/wgs84.ts";
import type { Ephemeris, Klobuchar } from "./ephemeris.ts";
import type { SatelliteMeasurement } from "./measurements.ts";
import { inArrivalFrame } from "./orbit.ts";
import type { Range } from "../integrity/range_normals.ts";
import {
  exposure,
  fastSigmaM,
  type NoiseLevels,
  type NoiseModel,
  rangeRateSigmaMps,
  type RangeSigmas,
  slowSigmaM,
  weakness,
} from "./range_noise.ts";
import type { Signal } from "./signal.ts";

/** A fully corrected measurement, set against the place for which it was corrected. `sigma` holds all of its noise. */
export interface Sighting extends SatelliteMeasurement, Range, RangeSigmas {
  readonly ephemeris: Ephemeris;
  /** See {@link exposure}. */
  readonly exposure: number;
}

export interface CorrectionModel {
  readonly maskDeg: number;
  /** Without it the ionosphere is left in. */
  readonly klobuchar: Klobuchar | undefined;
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
  const { klobuchar, noise } = model;
  const place = toGeodetic(antennaM), axes = enuAxes(place), onEarth = Math.abs(place.heightM) < SURFACE_LAYER_M;
  const lowestSine = onEarth ? Math.sin(model.maskDeg * RADIANS_PER_DEGREE) : -Infinity;
  const zenithM = onEarth && model.troposphere ? zenithTroposphereM(place) : 0;
  const sightings: Sighting[] = [];
  for (const signal of signals) {
    const { label, ephemeris } = signal, valueMps = model.doppler ? signal.rangeRateMps : undefined;
    const travelS = norm(subtract(signal.positionM, antennaM)) / SPEED_OF_LIGHT_MPS;
    const positionM = inArrivalFrame(signal.positionM, travelS);
    const line = subtract(positionM, antennaM), rangeM = norm(line), towards = scale(rotate(axes, line), 1 / rangeM);
    if (!(towards[2] >= lowestSine)) continue;
    const ionosphereM = onEarth && klobuchar
      ? signal.ionosphereScale * ionosphereDelayM(klobuchar, place, towards, towS)
      : 0;
    const troposphereM = zenithM * troposphereMapping(towards[2]);
    const stated = typeof noise.sigmaM === "object" ? noise.sigmaM[label] : noise.sigmaM;
    const sine = onEarth ? towards[2] : 1, weak = weakness(signal.cn0DbHz), exposed = exposure(sine, weak);
    const fast = levels.fastScale * (stated ?? fastSigmaM(sine, weak)), reflected = levels.reflectionM * exposed;
    const slow = noise.slowSigmaM ?? slowSigmaM(label, ephemeris.accuracyM, ionosphereM, troposphereM);
    const sigma = Math.sqrt(fast * fast + reflected * reflected + slow * slow);
    const pseudorangeM = signal.pseudorangeM - ionosphereM - troposphereM;
    sightings.push({
      label,
      ephemeris,
      clock: CLOCKS[label[0]],
      positionM,
      velocityMps: inArrivalFrame(signal.velocityMps, travelS),
      towards,
      pseudorangeM,
      misclosure: pseudorangeM - rangeM,
      rangeRate: valueMps === undefined
        ? undefined
        : { valueMps, sigmaMps: noise.rangeRateSigmaMps ?? rangeRateSigmaMps(weak) },
      sigma,
      sigmaM: sigma,
      fastSigmaM: fast,
      reflectionSigmaM: reflected,
      slowSigmaM: slow,
      exposure: exposed,
    });
  }
  return sightings;
}

/** The modelled delay of the ionosphere overhead, to which the error that the whole sky shares is proportional. */
export function zenithIonosphereM({ towS, model: { klobuchar, noise } }: Reception, antennaM: Vector3): number {
  const place = toGeodetic(antennaM);
  // A stated slow error is taken to be all of it.
  if (!klobuchar || noise.slowSigmaM !== undefined || Math.abs(place.heightM) > SURFACE_LAYER_M) return 0;
  return ionosphereDelayM(klobuchar, place, [0, 0, 1], towS);
}

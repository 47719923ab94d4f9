// From what a receiver logs to measurements in which only geometry, its clock and noise remain.
import { norm, RADIANS_PER_DEGREE, rotate, scale, subtract, type Vector3 } from "../numeric/vector3.ts";
import { ionosphereDelayM, troposphereMapping, zenithTroposphereM } from "./atmosphere.ts";
import { enuAxes, SPEED_OF_LIGHT_MPS, toGeodetic } from "../earth/wgs84.ts";
import type { Ephemeris, Klobuchar } from "./ephemeris.ts";
import type { SatelliteMeasurement } from "./measurements.ts";
import { inArrivalFrame } from "./orbit.ts";
import { fastSigmaM, type RangeNoise, rangeRateSigmaMps, slowSigmaM, weakness } from "./range_noise.ts";
import type { Signal } from "./signal.ts";

/** A fully corrected measurement. Its `sigmaM` holds the fast and the slow part together. */
export interface Sighting extends SatelliteMeasurement {
  readonly ephemeris: Ephemeris;
  /** The unit vector to the satellite: east, north, up. */
  readonly towards: Vector3;
  /** From the place for which it was corrected. */
  readonly rangeM: number;
  readonly fastSigmaM: number;
  readonly slowSigmaM: number;
}

export interface CorrectionModel {
  readonly maskDeg: number;
  /** Without it the ionosphere is left in. */
  readonly klobuchar: Klobuchar | undefined;
  readonly troposphere: boolean;
  readonly doppler: boolean;
  readonly noise: RangeNoise;
}

/** One epoch's signals, and how to correct them. */
export interface Reception {
  readonly signals: readonly Signal[];
  readonly towS: number;
  readonly model: CorrectionModel;
  /** Multiplies the modelled fast noise. */
  readonly noiseScale: number;
}

/** Farther from the ellipsoid there is neither horizon nor air: a first guess, or a receiver in orbit. */
const SURFACE_LAYER_M = 100_000;

/** The signals above the mask at `antennaM`, corrected for the earth's rotation and the atmosphere, and weighted. */
export function sight({ signals, towS, model, noiseScale }: Reception, antennaM: Vector3): Sighting[] {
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
    const fast = noiseScale * (stated ?? fastSigmaM(onEarth ? towards[2] : 1, weakness(signal.cn0DbHz)));
    const slow = noise.slowSigmaM ?? slowSigmaM(ephemeris.accuracyM, ionosphereM, troposphereM);
    sightings.push({
      label,
      ephemeris,
      positionM,
      velocityMps: inArrivalFrame(signal.velocityMps, travelS),
      pseudorangeM: signal.pseudorangeM - ionosphereM - troposphereM,
      sigmaM: Math.sqrt(fast * fast + slow * slow),
      rangeRate: valueMps === undefined
        ? undefined
        : { valueMps, sigmaMps: noise.rangeRateSigmaMps ?? rangeRateSigmaMps(weakness(signal.cn0DbHz)) },
      towards,
      rangeM,
      fastSigmaM: fast,
      slowSigmaM: slow,
    });
  }
  return sightings;
}

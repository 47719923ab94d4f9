// What a receiver makes of the paths by which a signal reaches it.
import { dot, subtract, type Vector3 } from "../numeric/vector3.ts";
import type { Path } from "./streets.ts";

/** How a signal differs from one under open sky. */
export interface Tracking {
  readonly cn0DbHz: number;
  /** Multiplies the noise of the pseudorange and of the range rate. */
  readonly noiseFactor: number;
  /** Whether the straight line is blocked, so that only a reflection is received. */
  readonly isReflected: boolean;
  readonly rangeErrorM: number;
  readonly rateErrorMps: number;
}

/** Nothing weaker is tracked. */
const WEAKEST_DB_HZ = 20;
/** Half the spacing of a narrow correlator, a tenth of a chip. A later second path pulls on the code no harder. */
const HALF_SPACING_M = 15;

/** As a patch antenna receives it. */
export function openSkyCn0DbHz(sinElevation: number): number {
  return 38 + 12 * sinElevation;
}

/**
 * The receiver follows the strongest path, and so takes on its whole delay and its Doppler. The next strongest pulls
 * the code either way, as their carriers go in and out of phase. Undefined if nothing strong enough arrives.
 */
export function track(
  [main, second]: readonly Path[],
  towards: Vector3,
  velocityMps: Vector3,
  wavelengthM: number,
): Tracking | undefined {
  if (!main) return undefined;
  let gain = 10 ** (-main.lossDb / 20), pullM = 0;
  if (second) {
    const ratio = 10 ** ((main.lossDb - second.lossDb) / 20), laterM = second.delayM - main.delayM;
    const inPhase = ratio * Math.cos(2 * Math.PI * laterM / wavelengthM);
    const limitM = ratio * HALF_SPACING_M;
    pullM = Math.max(-limitM, Math.min(limitM, laterM * inPhase / (1 + inPhase)));
    gain *= Math.sqrt(1 + 2 * inPhase + ratio * ratio);
  }
  const cn0DbHz = openSkyCn0DbHz(towards[2]) + 20 * Math.log10(gain);
  if (!(cn0DbHz >= WEAKEST_DB_HZ)) return undefined;
  return {
    cn0DbHz,
    noiseFactor: 1 / gain,
    isReflected: main.lossDb > 0,
    rangeErrorM: main.delayM + pullM,
    rateErrorMps: dot(subtract(towards, main.arrival), velocityMps),
  };
}

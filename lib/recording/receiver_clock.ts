// The receiver's clock. No filter has a state for it, so it is followed here: for the true time of an epoch, and to tell
// the user when it jumps.
import { SPEED_OF_LIGHT_MPS } from "../earth/wgs84.ts";
import type { Signal } from "../gnss/signal.ts";
import { median } from "../numeric/quantile.ts";
import { norm, subtract, type Vector3 } from "../numeric/vector3.ts";

/** Receivers step their clocks by whole milliseconds. */
const SMALLEST_JUMP_S = 5e-4;
/** The median of fewer ranges would follow one faulty satellite. */
const FEWEST_SIGNALS = 3;

export class ReceiverClock {
  /** How far it is ahead of GPS time, to within the error of the position. */
  offsetS = 0;
  #elapsedS = NaN;
  #drift = NaN;

  /** Takes an epoch's signals and a rough position. Gives the size of a jump, if there was one. */
  follow(
    { elapsedS, isSaidToJump }: { elapsedS: number; isSaidToJump?: boolean },
    signals: readonly Signal[],
    nearM: Vector3 | undefined,
  ): number | undefined {
    if (!nearM || signals.length < FEWEST_SIGNALS) return undefined;
    const offsetsM = signals.map(({ pseudorangeM, positionM }) => pseudorangeM - norm(subtract(positionM, nearM)));
    const offsetS = median(offsetsM) / SPEED_OF_LIGHT_MPS;
    const intervalS = elapsedS - this.#elapsedS;
    const jumpS = offsetS - this.offsetS - this.#drift * intervalS;
    const hasJumped = Math.abs(jumpS) > (isSaidToJump ? 0 : SMALLEST_JUMP_S);
    if (!hasJumped) this.#drift = (offsetS - this.offsetS) / intervalS;
    this.offsetS = offsetS;
    this.#elapsedS = elapsedS;
    return hasJumped ? jumpS : undefined;
  }
}

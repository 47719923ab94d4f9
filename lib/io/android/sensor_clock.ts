// A phone stamps its sensors with the time since it was switched on. This ties that clock to GPS time.
import { median } from "../../numeric/quantile.ts";

/** Each tie is a few milliseconds off, so the median of the latest is used. */
const TIES = 15;
/** A clock drifts by less than this share, and following it more quickly would bend the steps between rows. */
const SLEW = 2e-4;
/** A difference this large is no drift, and is taken at once. */
const STEP_S = 0.1;

/** The offset from the sensors' clock to another one, from noisy readings of both at one instant. */
export class ClockTie {
  readonly #offsetsS: number[] = [];
  #targetS: number | undefined;
  #applied: { sensorS: number; offsetS: number } | undefined;

  get count(): number {
    return this.#offsetsS.length;
  }

  get isSettled(): boolean {
    return this.count === TIES;
  }

  add(sensorS: number, otherS: number): void {
    if (this.#offsetsS.push(otherS - sensorS) > TIES) this.#offsetsS.shift();
    this.#targetS = undefined;
  }

  /** The other clock's time at a stamp of the sensors. Stamps must come in order. */
  convert(sensorS: number): number {
    const targetS = this.#targetS ??= median(this.#offsetsS);
    const last = this.#applied ?? { sensorS, offsetS: targetS }, errorS = targetS - last.offsetS;
    const mostS = Math.abs(errorS) > STEP_S ? Infinity : SLEW * Math.abs(sensorS - last.sensorS);
    this.#applied = { sensorS, offsetS: last.offsetS + Math.max(-mostS, Math.min(errorS, mostS)) };
    return sensorS + this.#applied.offsetS;
  }
}

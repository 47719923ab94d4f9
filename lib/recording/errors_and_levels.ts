import { quantile } from "../numeric/quantile.ts";
import { RegularSample } from "./regular_sample.ts";

/** Percentiles are exact up to this many epochs, which is more than a day at 1 Hz. */
const MOST_KEPT = 100_000;

/** The cells of a Stanford diagram are equal on logarithmic axes. Errors below the first cell count into it. */
export const CELLS_PER_DECADE = 16;
export const SMALLEST_ERROR_M = 0.1;

/** Epochs whose error and level are about the same. */
export interface StanfordCell {
  /** The low ends of the cell. */
  readonly errorM: number;
  readonly levelM: number;
  readonly isBeyond: boolean;
  epochs: number;
}

function cellOf(valueM: number): number {
  return Math.floor(CELLS_PER_DECADE * Math.log10(Math.max(valueM, SMALLEST_ERROR_M)));
}

/** The protection levels in one direction, and the true errors where a reference gives them, in bounded memory. */
export class ErrorsAndLevels {
  readonly errorsM: RegularSample<number> = new RegularSample();
  readonly levelsM: RegularSample<number> = new RegularSample();
  /** Of the epochs with both an error and a level: how many there are, and how many are beyond their level. */
  compared = 0;
  beyond = 0;
  readonly cells: Map<number, StanfordCell> = new Map();
  #largestErrorM = 0;
  #largestLevelM = 0;

  add(signedErrorM: number | null, levelM: number | null): void {
    const hasLevel = levelM !== null && levelM < Infinity;
    if (hasLevel) {
      this.levelsM.add(levelM, MOST_KEPT);
      this.#largestLevelM = Math.max(this.#largestLevelM, levelM);
    }
    if (signedErrorM === null) return;
    const errorM = Math.abs(signedErrorM);
    this.errorsM.add(errorM, MOST_KEPT);
    this.#largestErrorM = Math.max(this.#largestErrorM, errorM);
    if (hasLevel) this.#compare(errorM, levelM);
  }

  #compare(errorM: number, levelM: number): void {
    const isBeyond = errorM > levelM, across = cellOf(errorM), up = cellOf(levelM);
    const key = 2 * (10_000 * across + up) + Number(isBeyond);
    if (!this.cells.has(key)) {
      const [errorM, levelM] = [across, up].map((cell) => 10 ** (cell / CELLS_PER_DECADE));
      this.cells.set(key, { errorM, levelM, isBeyond, epochs: 0 });
    }
    this.cells.get(key)!.epochs++;
    this.compared++;
    if (isBeyond) this.beyond++;
  }

  /** The size that `share` of the errors do not exceed. The largest, at 1, is exact however long the recording. */
  errorAt(share: number): number {
    return share === 1 ? this.#largestErrorM : quantile(this.errorsM.items, share);
  }

  levelAt(share: number): number {
    return share === 1 ? this.#largestLevelM : quantile(this.levelsM.items, share);
  }
}

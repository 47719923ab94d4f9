import { quantile } from "../numeric/quantile.ts";
import type { ProcessedEpoch } from "../recording/epoch.ts";
import { counted } from "../recording/reasons.ts";

/** The errors in one direction, and how often they passed their protection level. */
class Errors {
  readonly sizesM: number[] = [];
  #withLevel = 0;
  #beyond = 0;

  add(errorM: number | null, levelM: number | null): void {
    if (errorM === null) return;
    this.sizesM.push(Math.abs(errorM));
    if (levelM === null || levelM === Infinity) return;
    this.#withLevel++;
    if (Math.abs(errorM) > levelM) this.#beyond++;
  }

  describe(): string {
    const [median, most, largest] = [0.5, 0.95, 1].map((share) => quantile(this.sizesM, share).toFixed(2));
    const levels = this.#withLevel === 0
      ? "no epoch has a level"
      : `beyond the level in ${this.#beyond} of the ${counted(this.#withLevel, "epoch")} with one`;
    return `median ${median} m, 95 % ${most} m, largest ${largest} m; ${levels}`;
  }
}

/** Sums up the true errors of a recording that has a reference. */
export class ReferenceErrors {
  readonly #horizontal = new Errors();
  readonly #vertical = new Errors();

  add({ errorHM, errorVM, hplM, vplM }: ProcessedEpoch): void {
    this.#horizontal.add(errorHM, hplM);
    this.#vertical.add(errorVM, vplM);
  }

  describe(): string {
    const count = this.#horizontal.sizesM.length;
    if (count === 0) return "Error against the reference: no epoch has both a position and a reference";
    return `Error against the reference, in ${counted(count, "epoch")}:\n` +
      `  horizontal: ${this.#horizontal.describe()}\n  vertical:   ${this.#vertical.describe()}`;
  }
}

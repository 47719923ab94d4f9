import { counted } from "../check/words.ts";
import type { ProcessedEpoch } from "../recording/epoch.ts";
import { ErrorsAndLevels } from "../recording/errors_and_levels.ts";

function inWords(errors: ErrorsAndLevels): string {
  const [median, most, largest] = [0.5, 0.95, 1].map((share) => errors.errorAt(share).toFixed(2));
  const levels = errors.compared === 0
    ? "no epoch has a level"
    : `beyond the level in ${errors.beyond} of the ${counted(errors.compared, "epoch")} with one`;
  return `median ${median} m, 95 % ${most} m, largest ${largest} m; ${levels}`;
}

/** Sums up the true errors of a recording that has a reference. */
export class ReferenceErrors {
  readonly #horizontal = new ErrorsAndLevels();
  readonly #vertical = new ErrorsAndLevels();

  add({ errorHM, errorVM, hplM, vplM }: ProcessedEpoch): void {
    this.#horizontal.add(errorHM, hplM);
    this.#vertical.add(errorVM, vplM);
  }

  describe(): string {
    const count = this.#horizontal.errorsM.count;
    if (count === 0) return "Error against the reference: no epoch has both a position and a reference";
    return `Error against the reference, in ${counted(count, "epoch")}:\n` +
      `  horizontal: ${inWords(this.#horizontal)}\n  vertical:   ${inWords(this.#vertical)}`;
  }
}

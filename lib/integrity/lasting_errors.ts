// Errors that outlast an epoch, such as a satellite's orbit error. Each is a Gauss–Markov process of unit variance, and
// has a column in which a filter carries its sensitivity to it.
import type { Label } from "../dia/model.ts";
import type { Range } from "./range_normals.ts";

/** What one lasting error adds to a range. */
export interface LastingPart {
  readonly column: number;
  readonly sigma: number;
}

/** A range whose `sigma` includes some errors that last. The rest of it is new at every epoch. */
export interface FilteredRange extends Range {
  readonly lasting?: readonly LastingPart[];
  /** Its satellite's range rate, against the reference track's velocity. */
  readonly rate?: FilteredRate;
}

/** A range rate, whose errors are too brief to be worth a column. */
export interface FilteredRate extends Range {
  /** Of its weight in a filter. Epochs that come quicker than its errors change share one epoch's weight. */
  readonly share: number;
}

/** An error that is out of sight loses its column once its correlation with its last sighting is below this. */
const FORGOTTEN = 0.3;

/** A kind of error that each satellite has one of. It is known by its identity. */
export interface LastingKind {
  readonly correlationTimeS: number;
}

interface LastingError {
  readonly kind: LastingKind;
  readonly label: Label;
  readonly column: number;
  /** With its value when it was last seen. */
  correlation: number;
}

export class LastingErrors {
  readonly #byKind = new Map<LastingKind, Map<Label, LastingError>>();
  /** By column. Column 0 is a filter's estimate, and a free column is empty. */
  readonly #errors: (LastingError | undefined)[] = [undefined];

  get columns(): number {
    return this.#errors.length;
  }

  /** What a satellite's error of this kind adds to its range now. */
  part(kind: LastingKind, label: Label, sigma: number): LastingPart {
    let byLabel = this.#byKind.get(kind);
    if (!byLabel) this.#byKind.set(kind, byLabel = new Map());
    let error = byLabel.get(label);
    if (!error) {
      const free = this.#errors.indexOf(undefined, 1);
      error = { kind, label, column: free > 0 ? free : this.columns, correlation: 1 };
      byLabel.set(label, error);
      this.#errors[error.column] = error;
    }
    error.correlation = 1;
    return { column: error.column, sigma };
  }

  /** Lets time pass, and gives the share of each column that is left. */
  decay(intervalS: number): number[] {
    return this.#errors.map((error, column) => {
      if (!error) return column === 0 ? 1 : 0;
      const kept = Math.exp(-intervalS / error.kind.correlationTimeS);
      const isForgotten = error.correlation < FORGOTTEN;
      error.correlation *= kept;
      if (!isForgotten) return kept;
      this.#byKind.get(error.kind)!.delete(error.label);
      this.#errors[column] = undefined;
      return 0;
    });
  }
}

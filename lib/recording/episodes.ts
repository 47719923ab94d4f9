import type { Label } from "../dia/model.ts";
import type { EpochStatus, ProcessedEpoch } from "./epoch.ts";

/** Consecutive epochs with the same trouble. */
export interface Episode {
  readonly fromS: number;
  toS: number;
  epochs: number;
  readonly status: EpochStatus;
  readonly excluded: readonly Label[];
  /** Of its first epoch. */
  readonly reason: string;
}

const MOST_KEPT = 200;

/** The stretches of a recording that are not `ok`. */
export class Episodes {
  /** The first ones, of `count`. */
  readonly first: Episode[] = [];
  count = 0;
  #open: Episode | undefined;

  add({ elapsedS, status, excluded, reason }: ProcessedEpoch): void {
    const open = this.#open;
    if (status === "ok") this.#open = undefined;
    else if (open?.status === status && open.excluded.join() === excluded.join()) {
      open.toS = elapsedS;
      open.epochs++;
    } else {
      this.#open = { fromS: elapsedS, toS: elapsedS, epochs: 1, status, excluded, reason };
      if (this.count++ < MOST_KEPT) this.first.push(this.#open);
    }
  }
}

// What a report needs of a recording of any length, in bounded memory.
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

/** About one for each pixel of a chart's width. */
const MOST_KEPT = 700;
const MOST_EPISODES = 1000;
const GRAVITY: readonly EpochStatus[] = ["ok", "untested", "adapted", "ambiguous", "no-solution", "unresolved"];

export function testRatio({ test }: ProcessedEpoch): number | null {
  return test && test.statistic / test.critical;
}

function graver(a: ProcessedEpoch, b: ProcessedEpoch): ProcessedEpoch {
  const order = GRAVITY.indexOf(b.status) - GRAVITY.indexOf(a.status) || (testRatio(b) ?? 0) - (testRatio(a) ?? 0);
  return order > 0 ? b : a;
}

export class ThinnedEpochs {
  /** Every `stride`th epoch: a fair sample. */
  regular: ProcessedEpoch[] = [];
  /** The gravest of every `stride` epochs, so that thinning hides no fault. */
  gravest: ProcessedEpoch[] = [];
  stride = 1;
  /** The first ones, of `episodeCount`. */
  readonly episodes: Episode[] = [];
  episodeCount = 0;
  #count = 0;
  #open: Episode | undefined;

  static of(epochs: readonly ProcessedEpoch[]): ThinnedEpochs {
    const thinned = new ThinnedEpochs();
    for (const epoch of epochs) thinned.add(epoch);
    return thinned;
  }

  add(epoch: ProcessedEpoch): void {
    this.#addToEpisodes(epoch);
    if (this.#count++ % this.stride !== 0) return void this.gravest.push(graver(this.gravest.pop()!, epoch));
    if (this.regular.length === MOST_KEPT) {
      this.regular = this.regular.filter((_, i) => i % 2 === 0);
      this.gravest = this.regular.map((_, i) => graver(this.gravest[2 * i], this.gravest[2 * i + 1]));
      this.stride *= 2;
    }
    this.regular.push(epoch);
    this.gravest.push(epoch);
  }

  #addToEpisodes({ elapsedS, status, excluded, reason }: ProcessedEpoch): void {
    const open = this.#open;
    if (status === "ok") this.#open = undefined;
    else if (open?.status === status && open.excluded.join() === excluded.join()) {
      open.toS = elapsedS;
      open.epochs++;
    } else {
      this.#open = { fromS: elapsedS, toS: elapsedS, epochs: 1, status, excluded, reason };
      if (this.episodeCount++ < MOST_EPISODES) this.episodes.push(this.#open);
    }
  }
}

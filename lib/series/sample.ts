// As much of a series as medians and robust estimates need, in bounded memory.
import type { Label } from "../dia/model.ts";
import type { SeriesElement, SeriesEpoch } from "./epoch.ts";

/** Of testable elements, summed over the epochs. */
const MOST_KEPT = 100_000;
/** The fractional parts of its multiples are evenly spread, so the sample cannot fall in step with a slow sensor. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export type TestedElement = SeriesElement & { readonly w: number; readonly mdb: number };

export interface SampledEpoch {
  readonly rank: number;
  readonly statistic: number;
  readonly dof: number;
  readonly elements: readonly TestedElement[];
  /** Each element's w at the last epoch before that tested it; NaN at its first. */
  readonly previous: readonly number[];
}

/** One element through the sample: the place of each epoch that tests it, its tests, and its w before each. */
export interface History {
  readonly at: number[];
  readonly tests: TestedElement[];
  readonly previous: number[];
}

/** Every tested epoch of a short series, and an evenly spread share of a long one. */
export class Sample {
  epochs: SampledEpoch[] = [];
  #share = 1;
  #size = 0;
  readonly #lastW = new Map<Label, number>();

  add({ epoch, statistic, dof, elements: all }: SeriesEpoch): void {
    const elements = all.filter(({ w }) => w !== null) as TestedElement[], rank = epoch * GOLDEN_RATIO % 1;
    if (statistic !== null && elements.length > 0 && rank < this.#share) {
      const previous = elements.map(({ label }) => this.#lastW.get(label) ?? NaN);
      this.epochs.push({ rank, statistic, dof, elements, previous });
      this.#size += elements.length;
    }
    for (const { label, w } of elements) this.#lastW.set(label, w);
    if (this.#size <= MOST_KEPT) return;
    this.#share *= 0.75;
    this.epochs = this.epochs.filter(({ rank }) => rank < this.#share);
    this.#size = this.epochs.reduce((sum, { elements }) => sum + elements.length, 0);
  }

  histories(): Map<Label, History> {
    const histories = new Map<Label, History>();
    this.epochs.forEach(({ elements, previous }, at) =>
      elements.forEach((test, i) => {
        let history = histories.get(test.label);
        if (!history) histories.set(test.label, history = { at: [], tests: [], previous: [] });
        history.at.push(at);
        history.tests.push(test);
        history.previous.push(previous[i]);
      })
    );
    return histories;
  }
}

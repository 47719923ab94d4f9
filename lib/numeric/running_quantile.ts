/** A quantile of the latest samples. They are kept in order, so that a new one costs no sorting. */
export class RunningQuantile {
  readonly #byAge: number[] = [];
  readonly #bySize: number[] = [];
  #next = 0;

  constructor(readonly window: number, readonly share: number) {}

  get count(): number {
    return this.#bySize.length;
  }

  get value(): number {
    return this.at(this.share);
  }

  /** The sample of the nearest rank. */
  at(share: number): number {
    return this.#bySize[Math.round(share * (this.count - 1))];
  }

  add(sample: number): void {
    const sorted = this.#bySize, slot = this.#next++ % this.window;
    let at = slot < this.#byAge.length ? sorted.indexOf(this.#byAge[slot]) : sorted.length;
    for (; at > 0 && sorted[at - 1] > sample; at--) sorted[at] = sorted[at - 1];
    for (; at + 1 < sorted.length && sorted[at + 1] < sample; at++) sorted[at] = sorted[at + 1];
    sorted[at] = this.#byAge[slot] = sample;
  }
}

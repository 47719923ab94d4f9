/** Every `stride`th item of a stream: a fair sample in bounded memory. */
export class RegularSample<Item> {
  items: Item[] = [];
  stride = 1;
  /** Of all items, kept or not. */
  count = 0;
  readonly #most: number;

  /** `most` is even. */
  constructor(most: number) {
    this.#most = most;
  }

  add(item: Item): void {
    if (this.count++ % this.stride !== 0) return;
    if (this.items.length === this.#most) {
      this.items = this.items.filter((_, i) => i % 2 === 0);
      this.stride *= 2;
    }
    this.items.push(item);
  }
}

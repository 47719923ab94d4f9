/** Every `stride`th item of a stream: a fair sample in bounded memory. */
export class RegularSample<Item> {
  items: Item[] = [];
  stride = 1;
  /** Of all items, kept or not. */
  count = 0;

  /** Adds an item, and thins the sample until it holds at most `most`. */
  add(item: Item, most: number): void {
    if (this.count++ % this.stride === 0) this.items.push(item);
    for (; this.items.length > most; this.stride *= 2) this.items = this.items.filter((_, i) => i % 2 === 0);
  }
}

/** First in, first out. `Array.shift` would move all the rest each time, once a key script has made that many. */
export class Queue<Item> {
  private readonly items: Item[] = [];
  private taken = 0;

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  add(item: Item): void {
    this.items.push(item);
  }

  take(): Item | undefined {
    const item = this.items.at(this.taken);
    if (++this.taken >= this.items.length) this.items.length = this.taken = 0;
    return item;
  }
}

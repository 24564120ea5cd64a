/** A queue of fixed size. New items go in at the head, old ones leave at the tail, and both wrap round. */
export class CircularBuffer<Item> {
  readonly slots: (Item | undefined)[];
  /** The slot of the oldest item. */
  tail = 0;
  count = 0;

  constructor(readonly capacity: number) {
    this.slots = new Array<Item | undefined>(capacity).fill(undefined);
  }

  /** The slot that the next item will get. */
  get head(): number {
    return (this.tail + this.count) % this.capacity;
  }

  get room(): number {
    return this.capacity - this.count;
  }

  /** The caller has checked that there is `room`. */
  put(item: Item): void {
    this.slots[this.head] = item;
    this.count++;
  }

  /** Up to `limit` of the oldest items, which stay in the buffer. */
  peek(limit = this.count): Item[] {
    const length = Math.min(limit, this.count);
    return Array.from({ length }, (_, i) => this.slots[(this.tail + i) % this.capacity] as Item);
  }

  /** Removes the `count` oldest items. */
  discard(count: number): void {
    this.tail = (this.tail + count) % this.capacity;
    this.count -= count;
  }
}

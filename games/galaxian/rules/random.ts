/** A linear congruential generator: the same seed gives the same numbers, on the machine and under Node. */
export class Random {
  private state = 0;

  seed(seed: number): void {
    // Seeds are close together, so their bits are stirred first.
    const stirred = Math.imul(seed + 1, 0x2c1b3c6d);
    this.state = stirred ^ (stirred >> 15);
  }

  /** A number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return low + (((this.state >> 12) & 0xfffff) % (high - low + 1));
  }
}

/** Once closed, it opens only when some keys have been left alone for a while, and then it stays open. */
export class Guard {
  private quietFrames = 0;

  constructor(private readonly framesNeeded: number) {}

  get open(): boolean {
    return this.quietFrames >= this.framesNeeded;
  }

  close(): void {
    this.quietFrames = 0;
  }

  /** To be told each frame whether the keys were used. */
  watch(used: boolean): void {
    if (!this.open) this.quietFrames = used ? 0 : this.quietFrames + 1;
  }
}

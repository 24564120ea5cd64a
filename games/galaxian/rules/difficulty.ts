const FIRST_BASE = 2;
const MOST_OF_EACH = 7;
const FRAMES_PER_EXTRA = 1200;

/** Frames from one try at a dive to the next, for each level from `FIRST_BASE` up. */
const DIVE_INTERVALS = [114, 98, 84, 72, 64, 58, 53, 48, 43, 38, 34, 30, 27];

/** How hard the aliens press: a base that grows with each wave, and an extra that grows while a wave lasts. */
export class Difficulty {
  private base = FIRST_BASE;
  private extra = 0;
  private frames = 0;

  get level(): number {
    return this.base + this.extra;
  }

  /** How many may dive at once, besides a convoy. */
  get mostDivers(): number {
    return Math.min(4, (this.level >> 1) + 1);
  }

  get diveInterval(): number {
    return DIVE_INTERVALS[this.level - FIRST_BASE];
  }

  /** Nine seconds, less a quarter for each level. */
  get convoyInterval(): number {
    return 540 - 15 * this.level;
  }

  startWave(wave: number): void {
    this.base = Math.min(MOST_OF_EACH, FIRST_BASE + wave - 1);
    this.extra = 0;
    this.frames = 0;
  }

  step(): void {
    this.frames++;
    if (this.frames % FRAMES_PER_EXTRA === 0) this.extra = Math.min(MOST_OF_EACH, this.extra + 1);
  }

  /** A little mercy after a lost ship. */
  ease(): void {
    this.extra = Math.max(0, this.extra - 1);
  }
}

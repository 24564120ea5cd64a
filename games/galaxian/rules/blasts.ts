import type { Body } from './body';

export const EXPLOSION_FRAMES = 16;
const VALUE_FRAMES = 50;
const OVER = EXPLOSION_FRAMES + VALUE_FRAMES;
const MOST_BLASTS = 8;

/** What an alien leaves behind: an explosion, and after it the value of a diver. */
export class Blast {
  x = 0;
  y = 0;
  age = OVER;
  /** 0 if there is none to show. */
  value = 0;

  get exploding(): boolean {
    return this.age < EXPLOSION_FRAMES;
  }

  get showsValue(): boolean {
    return this.value > 0 && !this.exploding && this.age < OVER;
  }
}

/** A ring of blasts, in which a new one takes the place of the oldest. */
export class Blasts {
  readonly all = new Array<Blast>(MOST_BLASTS);
  private next = 0;

  constructor() {
    for (let i = 0; i < MOST_BLASTS; i++) this.all[i] = new Blast();
  }

  get newest(): Blast {
    return this.all[(this.next + MOST_BLASTS - 1) % MOST_BLASTS];
  }

  clear(): void {
    for (const blast of this.all) blast.age = OVER;
  }

  add(at: Body, value: number): void {
    const blast = this.all[this.next];
    this.next = (this.next + 1) % MOST_BLASTS;
    blast.x = at.x;
    blast.y = at.y;
    blast.age = 0;
    blast.value = value;
  }

  step(): void {
    for (const blast of this.all) blast.age = Math.min(OVER, blast.age + 1);
  }
}

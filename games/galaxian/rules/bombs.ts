import { BOMB } from '../art/ship';
import { Body } from './body';
import { clamp, DOT_HEIGHT, FIELD_BOTTOM, FIELD_WIDTH, PX } from './field';
import type { Random } from './random';

export const BOMB_SPEED = 2 * PX;
const MOST_BOMBS = 14;
const AIM_ERROR = 24 * PX;
const MOST_DRIFT = 6;

const LOWEST_RELEASE = 156 * PX;
const RELEASE_SPACING = 20 * PX;
const FEWEST_RELEASES = 3;

/** An alien's shot. */
class Bomb {
  readonly body = new Body(BOMB);
  falling = false;
  /** Sideways speed. */
  drift = 0;
}

/** Whether a diver that sank from `fromY` to `toY` passed a height for firing. Each empty row adds one. */
export function passedRelease(fromY: number, toY: number, emptyRows: number): boolean {
  for (let i = 0; i < FEWEST_RELEASES + emptyRows; i++) {
    const height = LOWEST_RELEASE - i * RELEASE_SPACING;
    if (fromY < height && height <= toY) return true;
  }
  return false;
}

export class Bombs {
  readonly all = new Array<Bomb>(MOST_BOMBS);

  constructor(private readonly random: Random) {
    for (let i = 0; i < MOST_BOMBS; i++) this.all[i] = new Bomb();
  }

  clear(): void {
    for (const bomb of this.all) bomb.falling = false;
  }

  /** Lets one fall from a diver, roughly at the ship, unless all are in the air. */
  drop(diver: Body, ship: Body): void {
    for (const bomb of this.all) {
      if (bomb.falling) continue;
      const gap = ship.x + this.random.between(-AIM_ERROR, AIM_ERROR) - diver.x;
      bomb.falling = true;
      bomb.drift = clamp(Math.trunc((gap * BOMB_SPEED) / (ship.y - diver.y)), -MOST_DRIFT, MOST_DRIFT);
      bomb.body.x = diver.x;
      bomb.body.y = diver.y + DOT_HEIGHT;
      return;
    }
  }

  step(): void {
    for (const bomb of this.all) {
      if (!bomb.falling) continue;
      const body = bomb.body;
      body.x += bomb.drift;
      body.y += BOMB_SPEED;
      bomb.falling = body.y < FIELD_BOTTOM + DOT_HEIGHT && body.x >= 0 && body.x < FIELD_WIDTH;
    }
  }
}

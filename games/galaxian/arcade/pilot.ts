import { type Alien, State } from '../rules/alien';
import { BOMB_SPEED } from '../rules/bombs';
import { clamp, DOT_HEIGHT, DOT_WIDTH, FIELD_WIDTH, LEFT_WALL, PX, RIGHT_WALL } from '../rules/field';
import { xAfter } from '../rules/flight';
import type { Game } from '../rules/game';
import { SHOT_SPEED } from '../rules/ship';

/** It makes up its mind only this often, which is what makes it mortal. */
const REACTION_FRAMES = 6;
const FORESIGHT_FRAMES = 36;
const DODGE_FRAMES = 20;
const BOMB_BERTH = 4 * DOT_WIDTH;
const DIVER_BERTH = 7 * DOT_WIDTH;
const DIVER_SPEED = 14;

/** Plays the demo. It works the same two controls as a person. */
export class Pilot {
  steer = 0;
  fire = false;
  private frames = 0;

  constructor(private readonly game: Game) {}

  step(): void {
    if (this.frames++ % REACTION_FRAMES !== 0) return;
    const gap = this.aim() - this.game.ship.body.x;
    this.fire = Math.abs(gap) <= 2 * DOT_WIDTH;
    this.steer = Math.abs(gap) <= DOT_WIDTH + PX ? 0 : Math.sign(gap);
    let least = this.danger(this.steer);
    for (let steer = -1; steer <= 1 && least > 0; steer++) {
      const danger = this.danger(steer);
      if (danger >= least) continue;
      least = danger;
      this.steer = steer;
    }
  }

  /** The nearest place from which a shot would meet an alien. Divers count as nearer, being worth more. */
  private aim(): number {
    const shipX = this.game.ship.body.x;
    let best = FIELD_WIDTH >> 1;
    let leastCost = 2 * FIELD_WIDTH;
    for (const alien of this.game.swarm.formation.aliens) {
      if (alien.state !== State.InFormation && alien.state !== State.Diving) continue;
      const rise = this.game.ship.body.y - alien.body.y;
      if (rise < 8 * DOT_HEIGHT) continue;
      const x = this.meetingPoint(alien, rise);
      const cost = Math.abs(x - shipX) + (alien.flying ? 0 : rise >> 2);
      if (cost >= leastCost) continue;
      leastCost = cost;
      best = x;
    }
    return best;
  }

  private meetingPoint(alien: Alien, rise: number): number {
    if (alien.flying) return xAfter(alien, Math.trunc(rise / (SHOT_SPEED + PX)));
    return alien.body.x + this.game.swarm.formation.direction * (rise >> 4);
  }

  /** How bad it would be to steer this way for a moment. */
  private danger(steer: number): number {
    const shipY = this.game.ship.body.y;
    let danger = 0;
    for (const bomb of this.game.swarm.bombs.all) {
      if (!bomb.falling) continue;
      const frames = Math.trunc((shipY - bomb.body.y) / BOMB_SPEED);
      danger += this.threat(steer, bomb.body.x + bomb.drift * frames, frames, BOMB_BERTH);
    }
    for (const alien of this.game.swarm.formation.aliens) {
      if (alien.state !== State.Diving) continue;
      const frames = Math.trunc((shipY - alien.body.y) / DIVER_SPEED);
      danger += this.threat(steer, xAfter(alien, Math.max(0, frames)), frames, DIVER_BERTH);
    }
    return danger;
  }

  /** The danger of something that comes down at `x` in so many frames: more as it is nearer and sooner. */
  private threat(steer: number, x: number, frames: number, berth: number): number {
    if (frames < -REACTION_FRAMES || frames > FORESIGHT_FRAMES) return 0;
    const travel = steer * PX * clamp(frames, REACTION_FRAMES, DODGE_FRAMES);
    const shipX = clamp(this.game.ship.body.x + travel, LEFT_WALL, RIGHT_WALL);
    return Math.max(0, berth - Math.abs(x - shipX)) * (2 * FORESIGHT_FRAMES - frames);
  }
}

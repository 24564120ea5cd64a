import { SHIP, SHOT } from '../art/ship';
import { Body } from './body';
import {
  clamp,
  columnOf,
  DOT_HEIGHT,
  DOT_WIDTH,
  FIELD_TOP,
  FIELD_WIDTH,
  LEFT_WALL,
  PX,
  RIGHT_WALL,
} from './field';

export const SHOT_SPEED = 4 * PX;

const SHIP_Y = 46 * DOT_HEIGHT;
/** At the very top of a line, so that the shot is seen to move in the frame that fires it. */
const NOSE_Y = 44 * DOT_HEIGHT;

/** The player's ship, and its one shot. */
export class Ship {
  readonly body = new Body(SHIP);
  readonly shot = new Body(SHOT);
  alive = false;
  shotInFlight = false;
  private lastSteer = 0;

  launch(): void {
    this.alive = true;
    this.lastSteer = 0;
    this.body.x = FIELD_WIDTH >> 1;
    this.body.y = SHIP_Y;
    this.reload();
  }

  /** `steer` is -1, 0 or 1. Setting off goes straight to the next column, so that a key shows at once. */
  move(steer: number): void {
    let x = this.body.x + steer * PX;
    if (steer !== 0 && steer !== this.lastSteer) {
      x = (columnOf(this.body.x) + steer) * DOT_WIDTH + (steer < 0 ? DOT_WIDTH - 1 : 0);
    }
    this.lastSteer = steer;
    this.body.x = clamp(x, LEFT_WALL, RIGHT_WALL);
    if (!this.shotInFlight) this.reload();
  }

  /** Tells whether there was a shot to fire. */
  fire(): boolean {
    if (this.shotInFlight) return false;
    this.shotInFlight = true;
    return true;
  }

  moveShot(): void {
    if (!this.shotInFlight) return;
    this.shot.y -= SHOT_SPEED;
    if (this.shot.y < FIELD_TOP) this.reload();
  }

  /** Puts the shot back on the ship's nose. */
  reload(): void {
    this.shotInFlight = false;
    this.shot.x = this.body.x;
    this.shot.y = NOSE_Y;
  }
}

/*
 *   row 0        F f f F          F flagship, f room for one that escaped from the last wave
 *       1      R R R R R R
 *       2    P P P P P P P P
 *     3-5  B B B B B B B B B B
 */
import { Pose } from '../art/aliens';
import { Alien, Kind, State } from './alien';
import type { Body } from './body';
import { columnOf, DOT_HEIGHT, DOT_WIDTH, LEFT_WALL, PX, RIGHT_WALL } from './field';

const ROW_KINDS = [Kind.Flagship, Kind.Red, Kind.Purple, Kind.Blue, Kind.Blue, Kind.Blue];
const ROW_INDENTS = [3, 2, 1, 0, 0, 0];
const COLUMNS = 10;
const PLACES = 48;

export const COLUMN_PITCH = 6 * DOT_WIDTH;
const ROW_PITCH = 4 * DOT_HEIGHT;
const CENTERED = 13 * DOT_WIDTH;
const FRAMES_PER_SWAY = 4;

/** A shot this many columns from an alien's middle just clears its wing. */
const NEAR_MISS = 3;

/** The aliens of a wave, and the swaying grid of places that they belong to. */
export class Formation {
  /** Row by row from the top, and left to right. */
  readonly aliens = new Array<Alien>(PLACES);
  /** Where column 0 is. */
  x = CENTERED;
  /** 1 on the way right, -1 on the way left. */
  direction = 1;
  private frames = 0;

  constructor() {
    let place = 0;
    for (let row = 0; row < ROW_KINDS.length; row++) {
      for (let column = ROW_INDENTS[row]; column < COLUMNS - ROW_INDENTS[row]; column++) {
        this.aliens[place++] = new Alien(ROW_KINDS[row], row, column);
      }
    }
  }

  /** Fills the grid with 46 aliens, and up to two more flagships. */
  muster(extraFlagships: number): void {
    this.x = CENTERED;
    this.direction = 1;
    this.frames = 0;
    for (const alien of this.aliens) this.seat(alien);
    if (extraFlagships < 1) this.aliens[1].enter(State.Gone);
    if (extraFlagships < 2) this.aliens[2].enter(State.Gone);
  }

  /** Where an alien's place is as a wave begins. */
  startX(alien: Alien): number {
    return CENTERED + alien.column * COLUMN_PITCH;
  }

  homeX(alien: Alien): number {
    return this.x + alien.column * COLUMN_PITCH;
  }

  homeY(alien: Alien): number {
    return (alien.row + 1) * ROW_PITCH;
  }

  seat(alien: Alien): void {
    alien.enter(State.InFormation);
    alien.leaveConvoy();
    this.carry(alien);
  }

  /** `shot` is the player's shot, if it is in flight. */
  sway(shot: Body | null): void {
    this.frames++;
    if (this.frames % FRAMES_PER_SWAY !== 0) return;
    if (shot !== null && this.isGrazedBy(shot)) return;
    if (this.roomToward(this.direction) < PX) this.direction = -this.direction;
    this.x += this.direction * PX;
    for (const alien of this.aliens) {
      if (alien.state === State.InFormation) this.carry(alien);
    }
  }

  /** How far the grid can move to a side (-1 or 1) before a living alien's place leaves the field. */
  roomToward(side: number): number {
    let outermost = side < 0 ? COLUMNS - 1 : 0;
    for (const alien of this.aliens) {
      if (alien.state !== State.Gone && alien.column * side > outermost * side) outermost = alien.column;
    }
    const x = this.x + outermost * COLUMN_PITCH;
    return side < 0 ? x - LEFT_WALL : RIGHT_WALL - x;
  }

  /** Wings beat as the grid steps to the next column, so that one redrawing shows both. */
  private carry(alien: Alien): void {
    alien.body.x = this.homeX(alien);
    alien.body.y = this.homeY(alien);
    const beat = columnOf(alien.body.x) - 5 * alien.column;
    alien.strike((beat & 2) === 0 ? Pose.WingsUp : Pose.WingsDown);
  }

  private isGrazedBy(shot: Body): boolean {
    for (const alien of this.aliens) {
      if (alien.state !== State.InFormation || Math.abs(alien.body.y - shot.y) > ROW_PITCH) continue;
      if (Math.abs(columnOf(alien.body.x) - columnOf(shot.x)) === NEAR_MISS) return true;
    }
    return false;
  }
}

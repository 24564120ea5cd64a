import { type Alien, Kind, State } from './alien';
import type { Census } from './census';
import type { Difficulty } from './difficulty';
import { LEFT_WALL, PX, RIGHT_WALL } from './field';
import { peelOff } from './flight';
import { COLUMN_PITCH, type Formation } from './formation';
import type { Random } from './random';

const MOST_ESCORTS = 2;
const NEAR_EDGE = 12 * PX;

/** At a wave's end the last flagships come this many times as soon, so that nobody waits for them. */
const FRANTIC_HASTE = 4;

/** Decides who leaves the formation, and when. */
export class Launcher {
  private sinceDive = 0;
  private sinceConvoy = 0;

  constructor(
    private readonly formation: Formation,
    private readonly census: Census,
    private readonly random: Random,
  ) {}

  reset(): void {
    this.sinceDive = 0;
    this.sinceConvoy = 0;
  }

  step(difficulty: Difficulty): void {
    this.sinceDive++;
    if (this.sinceDive >= difficulty.diveInterval) {
      this.sinceDive = 0;
      if (this.census.loneFliers < difficulty.mostDivers) this.launchDiver(this.chooseFlank());
    }
    this.sinceConvoy += this.census.frantic ? FRANTIC_HASTE : 1;
    if (this.sinceConvoy >= difficulty.convoyInterval && !this.census.convoyIsOut) {
      this.sinceConvoy = 0;
      this.launchConvoy(this.chooseFlank());
    }
  }

  /** A side is -1 for left, 1 for right. Reds stay for escort duty while there is a flagship. */
  launchDiver(side: number): void {
    const diver = this.outermost(side, Kind.Blue, this.census.flagships > 0 ? Kind.Purple : Kind.Red);
    if (diver !== null) peelOff(diver, side);
  }

  launchConvoy(side: number): void {
    const flagship = this.outermost(side, Kind.Flagship, Kind.Flagship);
    if (flagship === null) return;
    let first = flagship.column;
    let last = flagship.column;
    for (let step = 1; step >= -1 && flagship.escorts < MOST_ESCORTS; step--) {
      const escort = this.seatedRed(flagship.column + step * side);
      if (escort === null) continue;
      escort.leader = flagship;
      flagship.escorts++;
      first = Math.min(first, escort.column);
      last = Math.max(last, escort.column);
    }
    for (const alien of this.formation.aliens) {
      if (alien !== flagship && alien.leader !== flagship) continue;
      alien.swing.leftWall = LEFT_WALL + (alien.column - first) * COLUMN_PITCH;
      alien.swing.rightWall = RIGHT_WALL - (last - alien.column) * COLUMN_PITCH;
      peelOff(alien, side);
    }
  }

  private chooseFlank(): number {
    if (this.formation.roomToward(-1) < NEAR_EDGE) return 1;
    if (this.formation.roomToward(1) < NEAR_EDGE) return -1;
    return 2 * this.random.between(0, 1) - 1;
  }

  /** Of the seated aliens of these kinds, the topmost in the column farthest to a side. */
  private outermost(side: number, lowest: Kind, highest: Kind): Alien | null {
    let found: Alien | null = null;
    for (const alien of this.formation.aliens) {
      if (alien.state !== State.InFormation || alien.kind < lowest || alien.kind > highest) continue;
      if (found === null || alien.column * side > found.column * side) found = alien;
    }
    return found;
  }

  private seatedRed(column: number): Alien | null {
    for (const alien of this.formation.aliens) {
      if (alien.kind === Kind.Red && alien.column === column && alien.state === State.InFormation)
        return alien;
    }
    return null;
  }
}

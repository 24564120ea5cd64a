import { type Alien, Kind, State } from './alien';
import { Bombs, passedRelease } from './bombs';
import { Census } from './census';
import { Difficulty } from './difficulty';
import { DOT_HEIGHT, FIELD_BOTTOM } from './field';
import { startDive, startZigzag, stepDive, stepPeel, stepReturn } from './flight';
import { Formation } from './formation';
import { Launcher } from './launcher';
import { Random } from './random';
import type { Ship } from './ship';

const SHOCK_FRAMES = 240;
const MOST_ESCAPEES = 2;
const OUT_OF_SIGHT = FIELD_BOTTOM + 4 * DOT_HEIGHT;

/** The enemy: the formation, its divers and their bombs. */
export class Swarm {
  readonly formation = new Formation();
  readonly census = new Census();
  readonly difficulty = new Difficulty();
  private readonly random = new Random();
  readonly bombs: Bombs;
  readonly launcher: Launcher;
  /** Frames left of the stupor that follows a diving flagship's death. */
  shock = 0;
  /** Flagships that got away, and will join the next wave. */
  private escapees = 0;

  constructor(private readonly ship: Ship) {
    this.bombs = new Bombs(this.random);
    this.launcher = new Launcher(this.formation, this.census, this.random);
  }

  startGame(seed: number): void {
    this.random.seed(seed);
    this.escapees = 0;
    this.bombs.clear();
  }

  startWave(wave: number): void {
    this.formation.muster(this.escapees);
    this.census.take(this.formation.aliens);
    this.difficulty.startWave(wave);
    this.launcher.reset();
    this.escapees = 0;
    this.shock = 0;
  }

  /** During a `truce` nobody sets out or fires, and divers go home. */
  step(truce: boolean): void {
    const hostile = !truce && this.shock === 0;
    if (this.shock > 0) this.shock--;
    if (!truce) this.difficulty.step();
    if (this.census.alive > 0) this.formation.sway(this.ship.shotInFlight ? this.ship.shot : null);
    this.bombs.step();
    for (const alien of this.formation.aliens) {
      if (alien.state > State.InFormation) this.fly(alien, hostile, this.census.frantic && !truce);
    }
    this.census.take(this.formation.aliens);
    if (hostile) this.launcher.step(this.difficulty);
  }

  destroy(alien: Alien): void {
    if (alien.leader !== null) alien.leader.escortsLost++;
    if (alien.kind === Kind.Flagship && alien.flying) this.shock = SHOCK_FRAMES;
    alien.enter(State.Gone);
    alien.leaveConvoy();
  }

  private fly(alien: Alien, hostile: boolean, frantic: boolean): void {
    const target = this.ship.body;
    if (alien.state === State.Returning) stepReturn(alien, this.formation);
    else if (alien.state === State.Diving) {
      const fromY = alien.body.y;
      stepDive(alien, target.x);
      if (hostile && passedRelease(fromY, alien.body.y, this.census.emptyRows)) {
        this.bombs.drop(alien.body, target);
      }
      if (alien.body.y >= OUT_OF_SIGHT) this.leaveField(alien, frantic);
    } else if (stepPeel(alien, this.formation)) {
      const inConvoy = alien.leader !== null || alien.escorts > 0;
      if (frantic && !inConvoy) startZigzag(alien, target.x);
      else startDive(alien, target.x, this.random);
    }
  }

  /** What goes out at the bottom comes in at the top, but for a flagship with no escort left. */
  private leaveField(alien: Alien, frantic: boolean): void {
    const escapes = alien.kind === Kind.Flagship && alien.escortsLost === alien.escorts;
    alien.leaveConvoy();
    alien.body.y = 0;
    if (escapes) {
      alien.enter(State.Gone);
      this.escapees = Math.min(MOST_ESCAPEES, this.escapees + 1);
    } else if (frantic) startZigzag(alien, this.ship.body.x);
    else alien.enter(State.Returning);
  }
}

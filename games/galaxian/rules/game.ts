import { type Alien, State } from './alien';
import { Blasts } from './blasts';
import { BONUS_SHIP_SCORE, pointsFor } from './points';
import { Ship } from './ship';
import { Swarm } from './swarm';

export const FIRST_SHIPS = 3;
export const READY_FRAMES = 90;
const WRECK_FRAMES = 110;
export const WAVE_BREAK_FRAMES = 256;
export const BONUS_NOTICE_FRAMES = 150;

/** One game, from the first ship to the last. It depends on its seed and its controls, and on nothing else. */
export class Game {
  readonly ship = new Ship();
  readonly swarm: Swarm;
  readonly blasts = new Blasts();
  score = 0;
  wave = 0;
  /** The one in play included. */
  ships = 0;
  shots = 0;
  hits = 0;
  /** Frames since the ship was hit. */
  wreckAge = 0;
  /** Frames left: before the aliens attack a new ship, before the next wave, and of the bonus ship's notice. */
  ready = 0;
  waveBreak = 0;
  bonusNotice = 0;

  constructor() {
    this.swarm = new Swarm(this.ship);
  }

  get spareShips(): number {
    return this.ship.alive ? this.ships - 1 : this.ships;
  }

  get over(): boolean {
    return this.ships === 0 && this.wreckAge >= WRECK_FRAMES;
  }

  start(seed: number): void {
    this.score = 0;
    this.wave = 1;
    this.ships = FIRST_SHIPS;
    this.shots = 0;
    this.hits = 0;
    this.waveBreak = 0;
    this.bonusNotice = 0;
    this.blasts.clear();
    this.swarm.startGame(seed);
    this.swarm.startWave(this.wave);
    this.launchShip();
  }

  /** Plays one frame. `steer` is -1, 0 or 1. */
  step(steer: number, fire: boolean): void {
    const ship = this.ship;
    this.blasts.step();
    if (this.ready > 0) this.ready--;
    if (this.bonusNotice > 0) this.bonusNotice--;
    if (ship.alive) {
      ship.move(steer);
      if (fire && ship.fire()) this.shots++;
    } else this.stepWreck();

    // The shot and the aliens move in turn, each by a line at most, so they cannot slip past each other.
    ship.moveShot();
    this.checkShot();
    this.swarm.step(!ship.alive || this.ready > 0);
    this.checkShot();
    if (ship.alive) this.checkShip();
    if (this.swarm.census.alive === 0 && this.ships > 0) this.stepWaveBreak();
  }

  private launchShip(): void {
    this.ship.launch();
    this.wreckAge = 0;
    this.ready = READY_FRAMES;
  }

  /** The next ship waits until the sky is clear. */
  private stepWreck(): void {
    this.wreckAge++;
    if (this.ships > 0 && this.wreckAge >= WRECK_FRAMES && this.swarm.census.attacking === 0)
      this.launchShip();
  }

  private stepWaveBreak(): void {
    if (this.waveBreak === 0) this.waveBreak = WAVE_BREAK_FRAMES;
    else if (--this.waveBreak === 0) this.swarm.startWave(++this.wave);
  }

  private checkShot(): void {
    if (!this.ship.shotInFlight) return;
    const shot = this.ship.shot;
    for (const alien of this.swarm.formation.aliens) {
      if (alien.state === State.Gone || !shot.touches(alien.body)) continue;
      this.hits++;
      this.ship.reload();
      this.kill(alien);
      return;
    }
  }

  private checkShip(): void {
    const body = this.ship.body;
    let hit = false;
    for (const bomb of this.swarm.bombs.all) {
      if (!bomb.falling || !body.touches(bomb.body)) continue;
      bomb.falling = false;
      hit = true;
    }
    for (const alien of this.swarm.formation.aliens) {
      if (alien.state !== State.Diving || !body.touches(alien.body)) continue;
      this.kill(alien);
      hit = true;
    }
    if (!hit) return;
    this.ship.alive = false;
    this.ships--;
    this.swarm.difficulty.ease();
  }

  private kill(alien: Alien): void {
    const points = pointsFor(alien);
    if (this.score < BONUS_SHIP_SCORE && this.score + points >= BONUS_SHIP_SCORE) {
      this.ships++;
      this.bonusNotice = BONUS_NOTICE_FRAMES;
    }
    this.score += points;
    this.blasts.add(alien.body, alien.flying ? points : 0);
    this.swarm.destroy(alien);
  }
}

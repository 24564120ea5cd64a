/*
 *   Square1   a diver's whistle, or a tune        Triangle   the swarm's throb
 *   Square2   the shot, or a diver's end          Noise      explosions
 */
import { FRAME_RATE, MAX_VOLUME, Voice } from 'zeos-galaxian/libc';
import { type Arcade, Scene } from '../arcade/arcade';
import { EXPLOSION_FRAMES } from '../rules/blasts';
import { FIELD_BOTTOM } from '../rules/field';
import { BONUS_NOTICE_FRAMES, FIRST_SHIPS, type Game, READY_FRAMES, WAVE_BREAK_FRAMES } from '../rules/game';
import { BONUS_SHIP_SCORE, CONVOY_POINTS } from '../rules/points';
import { SHOT_SPEED } from '../rules/ship';
import { sine } from '../rules/sine';
import * as tunes from './tunes';

export const VOICES = Voice.Noise + 1;

/** A beat of the throb lasts this many frames, and two more for every three aliens. */
const SHORTEST_BEAT = 10;
const SHOT_FRAMES = 15;
const WRECK_FRAMES = 75;

/** What each voice should sound in this frame. Like the view, it reads the arcade's state and never changes it. */
export class Soundtrack {
  /** A silent voice has a pitch too, which keeps the host's player ready for the next note. */
  readonly hertz = new Int32Array(VOICES).fill(440);
  readonly volumes = new Int32Array(VOICES);
  /** Frames of the greeting that answers the player's turning the sound on. */
  private greetingAge = FRAME_RATE;
  private beats = 0;
  private beatAge = 0;

  constructor(private readonly arcade: Arcade) {}

  greet(): void {
    this.greetingAge = -1;
  }

  /** Of two sounds that want one voice, the later here has it. */
  step(): void {
    const { game, scene } = this.arcade;
    this.volumes.fill(0);
    this.greetingAge++;
    if (scene === Scene.Paused) return;
    if (scene === Scene.Playing) {
      if (game.ship.alive && game.ready === 0 && game.swarm.census.alive > 0) this.throb(game);
      this.whistle(game);
      this.shot(game);
      this.explosions(game);
      this.fanfares(game);
    }
    this.play(Voice.Square1, tunes.GREETING, this.greetingAge);
  }

  /** Each beat sags and fades, and every other one is a fourth lower. */
  private throb(game: Game): void {
    const length = SHORTEST_BEAT + Math.trunc((2 * game.swarm.census.alive) / 3);
    if (++this.beatAge >= length) {
      this.beatAge = 0;
      this.beats++;
    }
    const top = this.beats % 2 === 0 ? 280 : 210;
    const sixteenths = Math.trunc((16 * this.beatAge) / length);
    this.sound(Voice.Triangle, top - 4 * sixteenths, 12 - sixteenths);
  }

  /** It falls with the highest attacker, and wavers. */
  private whistle(game: Game): void {
    let y = FIELD_BOTTOM;
    for (const alien of game.swarm.formation.aliens) {
      if (alien.attacking) y = Math.min(y, alien.body.y);
    }
    if (y < FIELD_BOTTOM) this.sound(Voice.Square1, 1700 - (y >> 1) + sine(20, this.arcade.age, 8), 3);
  }

  private shot({ ship }: Game): void {
    const age = Math.trunc((ship.body.y - ship.shot.y) / SHOT_SPEED);
    if (ship.shotInFlight) this.sound(Voice.Square2, 2400 - 130 * age, (SHOT_FRAMES - age) >> 1);
  }

  private explosions(game: Game): void {
    const { age, value } = game.blasts.newest;
    this.sound(Voice.Noise, 6000 - 300 * age, (3 * (EXPLOSION_FRAMES - age)) >> 2);
    if (value > 0)
      this.play(Voice.Square2, value < CONVOY_POINTS[0] ? tunes.DIVER_HIT : tunes.FLAGSHIP_HIT, age);
    if (game.ship.alive) return;
    const volume = Math.trunc((MAX_VOLUME * (WRECK_FRAMES - game.wreckAge)) / WRECK_FRAMES);
    this.sound(Voice.Noise, 2000 - 22 * game.wreckAge, volume);
    this.sound(Voice.Triangle, 400 - 4 * game.wreckAge, volume);
  }

  private fanfares(game: Game): void {
    if (game.ships === FIRST_SHIPS && game.score < BONUS_SHIP_SCORE) {
      this.play(Voice.Square1, tunes.START, READY_FRAMES - game.ready);
      this.play(Voice.Triangle, tunes.START_BASS, READY_FRAMES - game.ready);
    }
    this.play(Voice.Square1, tunes.WAVE_CLEARED, WAVE_BREAK_FRAMES - game.waveBreak);
    this.play(Voice.Square1, tunes.BONUS_SHIP, BONUS_NOTICE_FRAMES - game.bonusNotice);
  }

  /** Each note fades, so that two of one pitch are heard as two. */
  private play(voice: Voice, { notes, framesPerNote }: tunes.Tune, age: number): void {
    const index = Math.trunc(age / framesPerNote);
    if (index < notes.length) this.sound(voice, notes[index], 9 - ((age % framesPerNote) >> 1));
  }

  /** A sound that has faded away leaves the voice alone. */
  private sound(voice: Voice, hertz: number, volume: number): void {
    if (volume <= 0) return;
    this.hertz[voice] = hertz;
    this.volumes[voice] = volume;
  }
}

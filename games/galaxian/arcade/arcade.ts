/*
 *   Title -> ScoreTable -> Demo -> Title ...     Space, in any of them, starts a game
 *   Playing <-> Paused
 *   Playing -> Result -> Playing (Space) or Title (Enter)
 */
import { FRAME_RATE, Scancode } from 'zeos-galaxian/libc';
import { type Input, NO_POINTER } from '../input/input';
import { columnOf } from '../rules/field';
import { Game } from '../rules/game';
import { Guard } from './guard';
import { HighScores, NOT_RANKED } from './high-scores';
import { InitialsEditor } from './initials';
import { Pilot } from './pilot';

export enum Scene {
  Title,
  ScoreTable,
  Demo,
  Playing,
  Paused,
  Result,
}

const TITLE_FRAMES = 12 * FRAME_RATE;
const SCORE_TABLE_FRAMES = 8 * FRAME_RATE;
const DEMO_FRAMES = 40 * FRAME_RATE;

/** Longer than a keyboard waits before it repeats, so that a held key never passes for one that was let go. */
const LET_GO_FRAMES = 48;
const STOPPED_STEERING_FRAMES = 20;

/** Everything around the game: the attract mode, pausing, the result and the high scores. */
export class Arcade {
  scene = Scene.Title;
  /** Frames since the scene began. */
  age = 0;
  /** The player's game, or the demo's. */
  readonly game = new Game();
  /** The player's score, which a demo leaves alone. */
  score = 0;
  autoFire = false;
  soundIsOn = false;
  readonly highScores = new HighScores();
  readonly editor = new InitialsEditor();
  /** Keys that were meant for the ship must neither skip the result nor type initials. */
  readonly restartGuard = new Guard(LET_GO_FRAMES);
  private readonly typingGuard = new Guard(STOPPED_STEERING_FRAMES);
  private readonly pilot: Pilot;
  private frames = 0;
  /** A direction that is still down from the initials, as with `--steer latch`. It is not meant for the ship. */
  private leftoverSteer = 0;

  constructor() {
    this.pilot = new Pilot(this.game);
  }

  /** Letters and arrows are meant for the initials. */
  get isTyping(): boolean {
    return this.scene === Scene.Result && this.highScores.rank !== NOT_RANKED;
  }

  step(input: Input): void {
    this.frames++;
    this.age++;
    if (input.autoFirePressed && !this.isTyping) this.autoFire = !this.autoFire;
    if (input.soundPressed && !this.isTyping) this.soundIsOn = !this.soundIsOn;
    if (this.scene === Scene.Playing) this.stepGame(input);
    else if (this.scene === Scene.Result) this.stepResult(input);
    else if (this.scene === Scene.Paused) {
      if (input.pausePressed) this.show(Scene.Playing);
    } else if (input.firePressed) this.startGame();
    else this.stepAttractMode();
    this.restartGuard.watch(input.fire);
    this.typingGuard.watch(input.typed > 0 && input.typedKey(0) !== Scancode.Space);
  }

  private show(scene: Scene): void {
    this.scene = scene;
    this.age = 0;
  }

  /** The moment of the press is the seed. */
  private startGame(): void {
    this.game.start(this.frames);
    this.score = 0;
    this.highScores.startGame();
    this.show(Scene.Playing);
  }

  private stepAttractMode(): void {
    if (this.scene === Scene.Title && this.age >= TITLE_FRAMES) this.show(Scene.ScoreTable);
    else if (this.scene === Scene.ScoreTable && this.age >= SCORE_TABLE_FRAMES) {
      this.game.start(this.frames);
      this.show(Scene.Demo);
    } else if (this.scene === Scene.Demo) {
      this.pilot.step();
      this.game.step(this.pilot.steer, this.pilot.fire);
      if (this.game.over || this.age >= DEMO_FRAMES) this.show(Scene.Title);
    }
  }

  private stepGame(input: Input): void {
    if (input.pausePressed) {
      this.show(Scene.Paused);
      return;
    }
    this.game.step(this.steer(input), input.fire || input.shiftFire || this.autoFire);
    if (this.game.score !== this.score) {
      this.score = this.game.score;
      this.highScores.update(this.score, this.highScores.initials);
    }
    if (this.game.over) {
      this.editor.open(this.highScores.initials);
      this.restartGuard.close();
      this.typingGuard.close();
      this.show(Scene.Result);
    }
  }

  private steer(input: Input): number {
    if (input.pointer !== NO_POINTER) return Math.sign(input.pointer - columnOf(this.game.ship.body.x));
    if (input.steer !== this.leftoverSteer || input.steerPresses > 0) this.leftoverSteer = 0;
    return input.steer - this.leftoverSteer;
  }

  /** Initials count as they are typed, so leaving in any way keeps them. */
  private stepResult(input: Input): void {
    for (let i = 0; i < input.typed; i++) {
      if (input.typedKey(i) === Scancode.Enter) this.show(Scene.Title);
      else if (this.typingGuard.open && this.highScores.rank !== NOT_RANKED)
        this.editor.accept(input.typedKey(i));
    }
    if (this.editor.initials !== this.highScores.initials) {
      this.highScores.update(this.score, this.editor.initials);
    }
    if (this.restartGuard.open && input.firePressed) {
      this.leftoverSteer = input.steer;
      this.startGame();
    }
  }
}

import { Color } from 'zeos-galaxian/libc';
import { type Arcade, Scene } from '../arcade/arcade';
import { Display } from './display';
import type { Layer } from './layer';
import { drawPanel } from './panel';
import { drawAction, drawFormation, formationStamp } from './playfield';
import { animateResult, drawResult } from './result';
import { animateScoreTable, drawScoreTable } from './score-table';
import { Stars } from './stars';
import { drawStatusRow } from './status-row';
import { animateTitle, drawTitle } from './title';

/** Draws the arcade's state, and never changes it. */
export class View {
  private readonly display = new Display();
  private readonly stars = new Stars();
  /** What the last picture showed. */
  private scene = -1;
  private stamp = 0;
  private fps = 0;

  constructor(private readonly arcade: Arcade) {}

  draw(fps: number): void {
    const scene = this.arcade.scene;
    const isNewScene = scene !== this.scene;
    if (scene === Scene.Paused && !isNewScene && fps === this.fps) return;
    const back = this.display.back;
    const front = this.display.front;
    const stamp = this.backdropStamp();
    if (isNewScene || stamp !== this.stamp) {
      back.clear();
      this.drawBackdrop(back);
    }
    front.clear();
    if (scene !== Scene.Paused) this.stars.step(back);
    this.stars.draw(front, back);
    this.drawForeground(front, back);
    drawStatusRow(front, this.arcade, fps);
    this.display.present();
    this.scene = scene;
    this.stamp = stamp;
    this.fps = fps;
  }

  /** A number that changes whenever the scene's backdrop does. */
  private backdropStamp(): number {
    const arcade = this.arcade;
    if (arcade.scene === Scene.Title) return 0;
    if (arcade.scene !== Scene.ScoreTable && arcade.scene !== Scene.Result) {
      return formationStamp(arcade.game.swarm.formation);
    }
    let stamp = 0;
    for (const word of arcade.highScores.words) stamp = Math.imul(stamp, 83) ^ word;
    return stamp;
  }

  private drawBackdrop(back: Layer): void {
    const arcade = this.arcade;
    if (arcade.scene === Scene.Title) drawTitle(back);
    else if (arcade.scene === Scene.ScoreTable) drawScoreTable(back, arcade.highScores);
    else if (arcade.scene === Scene.Result) drawResult(back, arcade);
    else drawFormation(back, arcade.game.swarm.formation);
  }

  private drawForeground(front: Layer, back: Layer): void {
    const arcade = this.arcade;
    if (arcade.scene === Scene.Title) animateTitle(front, back, arcade.age);
    else if (arcade.scene === Scene.ScoreTable) animateScoreTable(front, arcade.age);
    else if (arcade.scene === Scene.Result) animateResult(front, arcade);
    else drawAction(front, arcade.game);

    if (arcade.scene === Scene.Paused) {
      // High up, where it hides nothing that is about to hit the ship.
      drawPanel(front, 30, 7, 11, Color.LightBlue);
      front.centered(8, 'PAUSED', Color.Yellow);
      front.centered(10, 'P resume    Q quit', Color.LightGray);
    }
  }
}

import { Color, Steering } from 'zeos-galaxian/libc';
import { type Arcade, Scene } from '../arcade/arcade';
import { backdropStamp, NO_STAMP } from './backdrop-stamp';
import { Display } from './display';
import type { Layer } from './layer';
import { drawPanel } from './panel';
import { drawAction, drawFormation } from './playfield';
import { animateResult, drawResult } from './result';
import { animateScoreTable, drawScoreTable } from './score-table';
import { Stars } from './stars';
import { drawStatusRow } from './status-row';
import { animateTitle, drawTitle } from './title';

/** Draws the arcade's state, and never changes it. */
export class View {
  private readonly display = new Display();
  private readonly stars = new Stars();
  /** What the backdrop on the screen was drawn from. */
  private stamp = NO_STAMP;

  constructor(private readonly arcade: Arcade) {}

  draw(fps: number, steering = Steering.Exact): void {
    const { arcade, stars } = this;
    const { back, front } = this.display;
    const stamp = backdropStamp(arcade, fps, steering);
    if (stamp !== this.stamp) {
      back.clear();
      drawStatusRow(back, arcade, fps);
      this.drawBackdrop(back, steering);
      stars.draw(back);
    } else if (arcade.scene === Scene.Paused) return;
    this.stamp = stamp;
    front.clear();
    if (arcade.scene !== Scene.Paused) stars.step(back);
    this.drawForeground(front, back);
    this.display.present();
  }

  private drawBackdrop(back: Layer, steering: Steering): void {
    const arcade = this.arcade;
    if (arcade.scene === Scene.Title) drawTitle(back, arcade, steering);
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

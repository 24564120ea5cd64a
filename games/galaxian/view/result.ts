import { Color, FRAME_RATE } from 'zeos-galaxian/libc';
import type { Arcade } from '../arcade/arcade';
import { NOT_RANKED } from '../arcade/high-scores';
import { initialAt, INITIALS_LENGTH } from '../arcade/initials';
import { LET_GO, PLAY_AGAIN } from '../fallbacks/wording';
import { Kind } from '../rules/alien';
import type { Game } from '../rules/game';
import { drawBestFive, INITIALS_OFFSET } from './best-five';
import { drawBigNumber } from './big-number';
import { colorsOf, Glyph } from './cell';
import type { Layer } from './layer';
import { drawPanel } from './panel';
import { flapping, pulse } from './title';

const PANEL_WIDTH = 50;
const PANEL_TOP = 2;
const PANEL_BOTTOM = 22;
const SCORE_TOP = 8;
const FIGURES_ROW = 8;
const VERDICT_ROW = 10;
const TABLE_LEFT = 31;
const TABLE_TOP = 12;
const HELP_ROW = 18;
const PROMPT_ROW = 20;

/** A file of aliens stands on each side of the panel. */
const GUARD_LEFT = 5;
const GUARD_RIGHT = 70;
const GUARD_BOTTOM = 38;
const GUARD_PITCH = 10;

export function drawResult(layer: Layer, arcade: Arcade): void {
  const rank = arcade.highScores.rank;
  drawPanel(layer, PANEL_WIDTH, PANEL_TOP, PANEL_BOTTOM, Color.LightBlue);
  layer.centered(PANEL_TOP, '   GAME OVER   ', colorsOf(Color.White, Color.Red));
  drawFigures(layer, arcade.game);
  drawBestFive(layer, arcade.highScores, TABLE_LEFT, TABLE_TOP, 1);
  if (rank === NOT_RANKED) layer.centered(VERDICT_ROW, 'THE FIVE TO BEAT', Color.LightGreen);
  else {
    layer.centered(VERDICT_ROW, rank === 0 ? 'A NEW RECORD!' : 'YOU ARE IN THE BEST FIVE', Color.LightGreen);
    const end = layer.centered(HELP_ROW, 'Type your initials, or dial them with    ', Color.LightGray);
    layer.glyph(end - 3, HELP_ROW, Glyph.ArrowUp, Color.White);
    layer.glyph(end - 1, HELP_ROW, Glyph.ArrowDown, Color.White);
  }
  layer.centered(PANEL_BOTTOM, ' Enter: title   Q: quit ', Color.LightGray);
}

export function animateResult(layer: Layer, arcade: Arcade): void {
  const rank = arcade.highScores.rank;
  const cursor = arcade.editor.cursor;
  if (rank !== NOT_RANKED && cursor < INITIALS_LENGTH) {
    // The cursor takes turns with the letter, which shows without colours too.
    const glyph = (arcade.age & 16) === 0 ? initialAt(arcade.editor.initials, cursor) : Glyph.Underscore;
    layer.glyph(
      TABLE_LEFT + INITIALS_OFFSET + cursor,
      TABLE_TOP + rank,
      glyph,
      colorsOf(Color.White, Color.Blue),
    );
  }
  if (arcade.restartGuard.open) layer.centered(PROMPT_ROW, PLAY_AGAIN, pulse(arcade.age));
  else if (arcade.age > FRAME_RATE) layer.centered(PROMPT_ROW, LET_GO, Color.LightGray);
  for (let kind = Kind.Blue; kind <= Kind.Flagship; kind++) {
    const sprite = flapping(kind, arcade.age + 8 * kind);
    layer.sprite(sprite, GUARD_LEFT, GUARD_BOTTOM - GUARD_PITCH * kind);
    layer.sprite(sprite, GUARD_RIGHT, GUARD_BOTTOM - GUARD_PITCH * kind);
  }
}

function drawFigures(layer: Layer, game: Game): void {
  drawBigNumber(layer, SCORE_TOP, game.score);
  const accuracy = Math.trunc((100 * game.hits) / Math.max(1, game.shots));
  layer.figure(21, FIGURES_ROW, 'WAVE ', Color.Cyan, game.wave);
  layer.figure(33, FIGURES_ROW, 'SHOTS ', Color.Cyan, game.shots);
  layer.text(layer.figure(47, FIGURES_ROW, 'ACCURACY ', Color.Cyan, accuracy), FIGURES_ROW, '%', Color.White);
}

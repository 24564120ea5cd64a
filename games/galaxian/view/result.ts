import { Color } from 'zeos-galaxian/libc';
import type { Arcade } from '../arcade/arcade';
import { NOT_RANKED } from '../arcade/high-scores';
import { initialAt, INITIALS_LENGTH } from '../arcade/initials';
import { ALIEN_SPRITES } from '../art/aliens';
import type { Game } from '../rules/game';
import { colorsOf, Glyph } from './cell';
import { countDigits, type Layer } from './layer';
import { drawPanel } from './panel';
import { drawBestFive, INITIALS_OFFSET } from './score-table';
import { flapping } from './title';

const TABLE_LEFT = 31;
const TABLE_TOP = 11;
const GUARD_LEFT = 7;
const GUARD_RIGHT = 68;

export function drawResult(layer: Layer, arcade: Arcade): void {
  const rank = arcade.highScores.rank;
  drawPanel(layer, 48, 3, 22, Color.LightBlue);
  layer.centered(3, '             ', colorsOf(Color.White, Color.Red));
  layer.centered(3, 'GAME OVER', colorsOf(Color.White, Color.Red));
  drawFigures(layer, arcade.game);
  drawBestFive(layer, arcade.highScores, TABLE_LEFT, TABLE_TOP, 1);
  if (rank === NOT_RANKED) {
    const missing = arcade.highScores.scoreAt(NOT_RANKED - 1) - arcade.score;
    layer.centered(9, missing > 0 ? 'Not among the best five. Yet.' : 'BEST FIVE', Color.LightGray);
  } else {
    layer.centered(9, rank === 0 ? 'A NEW RECORD!' : 'YOU ARE IN THE BEST FIVE', Color.LightGreen);
    const column = layer.text(21, 17, 'Type your initials, or dial with ', Color.LightGray);
    layer.glyph(layer.glyph(column, 17, Glyph.ArrowUp, Color.White) + 1, 17, Glyph.ArrowDown, Color.White);
  }
  layer.centered(20, 'ENTER title    Q quit', Color.LightGray);
}

export function animateResult(layer: Layer, arcade: Arcade): void {
  const rank = arcade.highScores.rank;
  const cursor = arcade.editor.cursor;
  const bright = (arcade.age & 32) === 0;
  if (rank !== NOT_RANKED && cursor < INITIALS_LENGTH) {
    const colors = colorsOf(Color.Black, bright ? Color.Yellow : Color.White);
    layer.glyph(
      TABLE_LEFT + INITIALS_OFFSET + cursor,
      TABLE_TOP + rank,
      initialAt(arcade.editor.initials, cursor),
      colors,
    );
  }
  if (arcade.canRestart) layer.centered(19, 'PRESS SPACE TO PLAY AGAIN', bright ? Color.Yellow : Color.White);
  for (let kind = 0; kind < ALIEN_SPRITES.length; kind++) {
    const sprite = flapping(kind, arcade.age + 8 * kind);
    layer.sprite(sprite, GUARD_LEFT, 40 - 9 * kind - sprite.height);
    layer.sprite(sprite, GUARD_RIGHT, 40 - 9 * kind - sprite.height);
  }
}

function drawFigures(layer: Layer, game: Game): void {
  const accuracy = Math.trunc((100 * game.hits) / Math.max(1, game.shots));
  drawFigure(layer, 26, 'POINTS', game.score);
  drawFigure(layer, 40, 'WAVE', game.wave);
  layer.text(drawFigure(layer, 53, 'ACCURACY', accuracy), 7, '%', Color.White);
}

function drawFigure(layer: Layer, middle: number, label: string, value: number): number {
  layer.text(middle - (label.length >> 1), 6, label, Color.Cyan);
  return layer.number(middle - ((countDigits(value) + 1) >> 1), 7, value, Color.White);
}

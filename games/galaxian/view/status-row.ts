import { Color } from 'zeos-galaxian/libc';
import { type Arcade, Scene } from '../arcade/arcade';
import { STATUS_COLUMNS } from '../fallbacks/console';
import { PLAY } from '../fallbacks/wording';
import type { Game } from '../rules/game';
import { colorsOf, Glyph } from './cell';
import type { Layer } from './layer';

const ROW = 0;
const SCORE_COLUMN = 1;
const HIGH_COLUMN = 16;
const AUTO_FIRE_COLUMN = 28;
const SHIPS_COLUMN = 33;
const WAVE_COLUMN = 39;
const FLAGS_END = STATUS_COLUMNS - 9;
const FPS_END = STATUS_COLUMNS - 5;
const WAVES_PER_LARGE_FLAG = 10;

export function drawStatusRow(layer: Layer, arcade: Arcade, fps: number): void {
  const best = arcade.highScores.scoreAt(0);
  const isRecord = arcade.highScores.rank === 0;
  layer.figure(SCORE_COLUMN, ROW, 'SCORE ', Color.LightRed, arcade.score);
  layer.figure(HIGH_COLUMN, ROW, 'HIGH ', isRecord ? Color.Yellow : Color.LightRed, best);
  if (arcade.autoFire) layer.text(AUTO_FIRE_COLUMN, ROW, 'AUTO', Color.LightGreen);
  if (arcade.scene >= Scene.Playing) drawProgress(layer, arcade.game);
  if (arcade.scene === Scene.Demo) layer.text(SHIPS_COLUMN, ROW, `DEMO: ${PLAY}`, Color.Yellow);
  layer.text(layer.numberBefore(FPS_END, ROW, fps, Color.LightGray), ROW, ' FPS', Color.LightGray);
}

/** The spare ships, and a flag for each wave: ten small ones make a large one. */
function drawProgress(layer: Layer, game: Game): void {
  for (let i = 0; i < game.spareShips; i++)
    layer.glyph(SHIPS_COLUMN + i, ROW, Glyph.Triangle, Color.LightCyan);

  let column = layer.figure(WAVE_COLUMN, ROW, 'WAVE ', Color.LightRed, game.wave) + 1;
  let waves = game.wave;
  for (; waves >= WAVES_PER_LARGE_FLAG && column + 4 <= FLAGS_END; waves -= WAVES_PER_LARGE_FLAG) {
    column = layer.glyph(column, ROW, Glyph.Vertical, Color.White);
    column = layer.text(column, ROW, '10', colorsOf(Color.Yellow, Color.Red));
    column = layer.glyph(column, ROW, Glyph.Pennant, Color.Red);
  }
  for (; waves > 0 && column + 2 <= FLAGS_END; waves--) {
    column = layer.glyph(column, ROW, Glyph.Vertical, Color.White);
    column = layer.glyph(column, ROW, Glyph.UpperHalf, Color.LightRed);
  }
}

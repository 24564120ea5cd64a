import { Color, SCREEN_COLUMNS } from 'zeos-galaxian/libc';
import { type Arcade, Scene } from '../arcade/arcade';
import type { Game } from '../rules/game';
import { colorsOf, Glyph } from './cell';
import { countDigits, type Layer } from './layer';

const ROW = 0;
const SCORE_COLUMN = 1;
const HIGH_COLUMN = 16;
const SHIPS_COLUMN = 33;
const WAVE_COLUMN = 39;
const FLAGS_END = 71;
const WAVES_PER_LARGE_FLAG = 10;

export function drawStatusRow(layer: Layer, arcade: Arcade, fps: number): void {
  const best = arcade.highScores.scoreAt(0);
  const isRecord = arcade.highScores.rank === 0;
  drawFigure(layer, SCORE_COLUMN, 'SCORE ', arcade.score, Color.White);
  drawFigure(layer, HIGH_COLUMN, 'HIGH ', best, isRecord ? Color.Yellow : Color.White);
  if (arcade.scene >= Scene.Playing) drawProgress(layer, arcade.game);
  const column = SCREEN_COLUMNS - ' FPS '.length - countDigits(fps);
  layer.text(layer.number(column, ROW, fps, Color.LightGray), ROW, ' FPS', Color.LightGray);
}

function drawFigure(layer: Layer, column: number, label: string, value: number, color: Color): number {
  return layer.number(layer.text(column, ROW, label, Color.LightRed), ROW, value, color);
}

/** The spare ships, and a flag for each wave: ten small ones make a large one. */
function drawProgress(layer: Layer, game: Game): void {
  const spares = game.ship.alive ? game.ships - 1 : game.ships;
  for (let i = 0; i < spares; i++) layer.glyph(SHIPS_COLUMN + i, ROW, Glyph.Triangle, Color.LightCyan);

  let column = drawFigure(layer, WAVE_COLUMN, 'WAVE ', game.wave, Color.White) + 1;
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

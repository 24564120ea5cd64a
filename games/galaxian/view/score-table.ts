import { Color } from 'zeos-galaxian/libc';
import { type HighScores, TABLE_SIZE } from '../arcade/high-scores';
import { initialAt, INITIALS_LENGTH } from '../arcade/initials';
import { Kind } from '../rules/alien';
import {
  BONUS_SHIP_SCORE,
  CONVOY_POINTS,
  DIVING_POINTS,
  FORMATION_POINTS,
  WHOLE_CONVOY_POINTS,
} from '../rules/points';
import { Glyph } from './cell';
import { countDigits, type Layer } from './layer';
import { drawStartPrompt, flapping } from './title';

const VALUES_COLUMN = 6;
const FIRST_ROW = 7;
const ROWS_PER_KIND = 3;

/** Columns of the best five, from the left of a row. */
export const INITIALS_OFFSET = 4;
const SCORE_END = 18;

export function drawScoreTable(layer: Layer, scores: HighScores): void {
  layer.text(VALUES_COLUMN + 13, 3, 'SCORE TABLE', Color.LightRed);
  layer.text(VALUES_COLUMN + 8, 5, 'IN RANK   DIVING', Color.Cyan);
  for (let kind = Kind.Blue; kind <= Kind.Flagship; kind++) {
    layer.number(VALUES_COLUMN + 11, rowOf(kind), FORMATION_POINTS[kind], Color.White);
    drawRightAligned(layer, VALUES_COLUMN + 22, rowOf(kind), DIVING_POINTS[kind], Color.White);
  }
  drawConvoyValue(layer, 0, CONVOY_POINTS[1], ' one escort');
  drawConvoyValue(layer, 1, CONVOY_POINTS[2], ' two escorts');
  drawConvoyValue(layer, 2, WHOLE_CONVOY_POINTS, ' both shot first');
  layer.number(
    layer.text(VALUES_COLUMN + 8, 19, 'BONUS SHIP AT ', Color.Cyan),
    19,
    BONUS_SHIP_SCORE,
    Color.White,
  );

  layer.text(60, 3, 'BEST FIVE', Color.LightRed);
  drawBestFive(layer, scores, 55, FIRST_ROW - 1, 2);
}

export function animateScoreTable(layer: Layer, age: number): void {
  for (let kind = Kind.Blue; kind <= Kind.Flagship; kind++) {
    const sprite = flapping(kind, age);
    layer.sprite(sprite, VALUES_COLUMN, 2 * rowOf(kind) + 2 - sprite.height);
  }
  drawStartPrompt(layer, 22, age);
}

/** The player's own entry stands out, by its colour and by a mark. */
export function drawBestFive(
  layer: Layer,
  scores: HighScores,
  left: number,
  top: number,
  pitch: number,
): void {
  for (let rank = 0; rank < TABLE_SIZE; rank++) {
    const row = top + rank * pitch;
    let color = scores.scoreAt(rank) === 0 ? Color.DarkGray : Color.LightCyan;
    if (rank === scores.rank) {
      color = Color.Yellow;
      layer.glyph(left - 2, row, Glyph.Pennant, color);
    }
    layer.number(left, row, rank + 1, color);
    for (let place = 0; place < INITIALS_LENGTH; place++) {
      layer.glyph(left + INITIALS_OFFSET + place, row, initialAt(scores.initialsAt(rank), place), color);
    }
    drawRightAligned(layer, left + SCORE_END, row, scores.scoreAt(rank), color);
  }
}

function rowOf(kind: Kind): number {
  return FIRST_ROW + (Kind.Flagship - kind) * ROWS_PER_KIND;
}

function drawConvoyValue(layer: Layer, line: number, points: number, condition: string): void {
  const row = FIRST_ROW - 1 + line;
  layer.text(layer.number(VALUES_COLUMN + 26, row, points, Color.Yellow), row, condition, Color.LightGray);
}

function drawRightAligned(layer: Layer, end: number, row: number, value: number, color: Color): void {
  layer.number(end - countDigits(value), row, value, color);
}

import { Color } from 'zeos-galaxian/libc';
import type { HighScores } from '../arcade/high-scores';
import { PLAY } from '../fallbacks/wording';
import { Kind } from '../rules/alien';
import {
  BONUS_SHIP_SCORE,
  CONVOY_POINTS,
  DIVING_POINTS,
  FORMATION_POINTS,
  WHOLE_CONVOY_POINTS,
} from '../rules/points';
import { drawBestFive } from './best-five';
import type { Layer } from './layer';
import { flapping, pulse } from './title';

const HEADING_ROW = 2;
const FLAGSHIP_ROW = 6;
const ROWS_PER_KIND = 3;
const CONVOY_ROW = 18;
const PROMPT_ROW = 21;

const ALIENS_LEFT = 10;
const FORMATION_END = 25;
const DIVING_END = 35;
const BEST_FIVE_LEFT = 51;

/** The attract mode's second page: what each alien is worth, and the best five. */
export function drawScoreTable(layer: Layer, scores: HighScores): void {
  layer.text(ALIENS_LEFT + 8, HEADING_ROW, 'SCORE TABLE', Color.LightRed);
  layer.text(ALIENS_LEFT + 8, HEADING_ROW + 2, 'FORMATION   DIVING', Color.Cyan);
  for (let kind = Kind.Blue; kind <= Kind.Flagship; kind++) {
    layer.numberBefore(FORMATION_END, rowOf(kind), FORMATION_POINTS[kind], Color.White);
    layer.numberBefore(DIVING_END, rowOf(kind), DIVING_POINTS[kind], Color.White);
  }
  let column = layer.figure(6, CONVOY_ROW, 'A flagship with one escort ', Color.Cyan, CONVOY_POINTS[1]);
  column = layer.figure(column, CONVOY_ROW, ', with two ', Color.Cyan, CONVOY_POINTS[2]);
  layer.figure(column, CONVOY_ROW, ', both shot first ', Color.Cyan, WHOLE_CONVOY_POINTS);
  layer.figure(30, CONVOY_ROW + 1, 'A bonus ship at ', Color.Cyan, BONUS_SHIP_SCORE);
  layer.centered(PROMPT_ROW + 2, 'Arrows or A D: move   Space: fire   P: pause   Q: quit', Color.LightGray);

  layer.text(BEST_FIVE_LEFT + 4, HEADING_ROW, 'BEST FIVE', Color.LightRed);
  drawBestFive(layer, scores, BEST_FIVE_LEFT, FLAGSHIP_ROW, 2);
}

export function animateScoreTable(layer: Layer, age: number): void {
  for (let kind = Kind.Blue; kind <= Kind.Flagship; kind++) {
    layer.sprite(flapping(kind, age), ALIENS_LEFT, 2 * rowOf(kind) - 1);
  }
  layer.centered(PROMPT_ROW, ` ${PLAY} `, pulse(age));
}

function rowOf(kind: Kind): number {
  return FLAGSHIP_ROW + (Kind.Flagship - kind) * ROWS_PER_KIND;
}

import { Color } from 'zeos-galaxian/libc';
import { type HighScores, TABLE_SIZE } from '../arcade/high-scores';
import { initialAt, INITIALS_LENGTH } from '../arcade/initials';
import { Glyph } from './cell';
import type { Layer } from './layer';

/** Columns, from the left of the table. */
export const INITIALS_OFFSET = 4;
const SCORE_END = 18;

/** Draws an entry every `pitch` rows. The player's own stands out, by its colour and by a mark. */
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
    layer.numberBefore(left + SCORE_END, row, scores.scoreAt(rank), color);
  }
}

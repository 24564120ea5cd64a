import { type Color, SCREEN_COLUMNS } from 'zeos-galaxian/libc';
import { Glyph } from './cell';
import type { Layer } from './layer';

/** A framed box in the middle of the rows from `top` to `bottom`, which hides what is behind it. */
export function drawPanel(layer: Layer, width: number, top: number, bottom: number, color: Color): void {
  drawPanelRow(layer, width, top, Glyph.TopLeft, Glyph.Horizontal, Glyph.TopRight, color);
  for (let row = top + 1; row < bottom; row++) {
    drawPanelRow(layer, width, row, Glyph.Vertical, Glyph.Space, Glyph.Vertical, color);
  }
  drawPanelRow(layer, width, bottom, Glyph.BottomLeft, Glyph.Horizontal, Glyph.BottomRight, color);
}

function drawPanelRow(
  layer: Layer,
  width: number,
  row: number,
  left: Glyph,
  middle: Glyph,
  right: Glyph,
  color: Color,
): void {
  let column = layer.glyph((SCREEN_COLUMNS - width) >> 1, row, left, color);
  for (let i = 2; i < width; i++) column = layer.glyph(column, row, middle, color);
  layer.glyph(column, row, right, color);
}

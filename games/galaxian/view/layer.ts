import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from 'zeos-galaxian/libc';
import type { Sprite } from '../art/sprite';
import { CELLS, overlay, textCell } from './cell';

/** Sets of cells are kept as bits, 32 to a word. A shift counts modulo 32, so `1 << index` is a cell's bit. */
export const GROUP_SHIFT = 5;
export const GROUPS = (CELLS >> GROUP_SHIFT) + 1;

const ZERO = '0'.charCodeAt(0);

export function countDigits(value: number): number {
  return value < 10 ? 1 : 1 + countDigits(Math.trunc(value / 10));
}

/** A sheet the size of the screen to draw on. It remembers where, so that nobody need search it for changes. */
export class Layer {
  readonly cells = new Int32Array(CELLS);
  private readonly used = new Int32Array(GROUPS);

  /** The layer adds each cell that it touches to `changes`. */
  constructor(private readonly changes: Int32Array) {}

  clear(): void {
    const { used } = this;
    for (let group = 0; group < GROUPS; group++) {
      if (used[group] === 0) continue;
      this.changes[group] |= used[group];
      used[group] = 0;
      this.cells.fill(0, group << GROUP_SHIFT, (group + 1) << GROUP_SHIFT);
    }
  }

  erase(index: number): void {
    this.cells[index] = 0;
    this.changes[index >> GROUP_SHIFT] |= 1 << index;
  }

  /** Draws with its top left dot at a column and a line. It keeps off the status row and the last row. */
  sprite(sprite: Sprite, left: number, top: number): void {
    const { pairs, width } = sprite;
    const first = Math.max(0, -left);
    const end = Math.min(width, SCREEN_COLUMNS - left);
    const endRow = Math.min(SCREEN_ROWS - 1, (top + sprite.height + 1) >> 1);
    for (let row = Math.max(1, top >> 1); row < endRow; row++) {
      const from = (2 * row - top + 1) * width;
      const to = row * SCREEN_COLUMNS + left;
      for (let column = first; column < end; column++) {
        const dots = pairs[from + column];
        if (dots !== 0) this.put(to + column, dots);
      }
    }
  }

  /** The functions for text give the column after what they drew. */
  glyph(column: number, row: number, glyph: number, colors: number): number {
    if (column >= 0 && column < SCREEN_COLUMNS) {
      this.put(row * SCREEN_COLUMNS + column, textCell(glyph, colors));
    }
    return column + 1;
  }

  text(column: number, row: number, text: string, colors: number): number {
    for (let i = 0; i < text.length; i++) this.glyph(column + i, row, text.charCodeAt(i), colors);
    return column + text.length;
  }

  centered(row: number, text: string, colors: number): number {
    return this.text((SCREEN_COLUMNS - text.length) >> 1, row, text, colors);
  }

  number(column: number, row: number, value: number, colors: number): number {
    const last = value < 10 ? column : this.number(column, row, Math.trunc(value / 10), colors);
    return this.glyph(last, row, ZERO + (value % 10), colors);
  }

  /** Draws a number so that it ends before a column. */
  numberBefore(end: number, row: number, value: number, colors: number): number {
    return this.number(end - countDigits(value), row, value, colors);
  }

  /** Draws a label, and a white number after it. */
  figure(column: number, row: number, label: string, labelColor: Color, value: number): number {
    return this.number(this.text(column, row, label, labelColor), row, value, Color.White);
  }

  put(index: number, cell: number): void {
    const under = this.cells[index];
    this.cells[index] = under === 0 ? cell : overlay(cell, under);
    this.used[index >> GROUP_SHIFT] |= 1 << index;
    this.changes[index >> GROUP_SHIFT] |= 1 << index;
  }
}

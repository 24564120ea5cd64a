/*
 * A cell of a layer is text or two dots, and 0 if it is empty.
 *
 *   text   | 15  glyph  8 | 7 background 4 | 3 foreground 0 |
 *   dots   |      0       |   lower dot    |   upper dot    |
 */
import { SCREEN_COLUMNS, SCREEN_ROWS } from 'zeos-galaxian/libc';

export const CELLS = SCREEN_COLUMNS * SCREEN_ROWS;

export const GLYPH_SHIFT = 8;
export const BACKGROUND_SHIFT = 4;
export const COLOR_MASK = 0x0f;
const LOWER_MASK = 0xf0;

/** Bytes of code page 437. */
export enum Glyph {
  Pennant = 0x10,
  ArrowUp = 0x18,
  ArrowDown = 0x19,
  Triangle = 0x1e,
  Space = 0x20,
  Asterisk = 0x2a,
  Plus = 0x2b,
  LowDot = 0x2e,
  Underscore = 0x5f,
  Vertical = 0xb3,
  TopRight = 0xbf,
  BottomLeft = 0xc0,
  Horizontal = 0xc4,
  BottomRight = 0xd9,
  TopLeft = 0xda,
  FullBlock = 0xdb,
  LowerHalf = 0xdc,
  UpperHalf = 0xdf,
  MiddleDot = 0xfa,
}

/** A foreground on a background. A plain `Color` is that colour on black. */
export function colorsOf(foreground: number, background: number): number {
  return foreground | (background << BACKGROUND_SHIFT);
}

export function textCell(glyph: number, colors: number): number {
  return (glyph << GLYPH_SHIFT) | colors;
}

/** What shows when one cell lies over another, neither of them empty. Only dots can share a cell. */
export function overlay(front: number, back: number): number {
  if ((front | back) >> GLYPH_SHIFT !== 0) return front;
  if ((front & COLOR_MASK) === 0) return front | (back & COLOR_MASK);
  return (front & LOWER_MASK) === 0 ? front | (back & LOWER_MASK) : front;
}

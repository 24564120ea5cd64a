/* The statement leaves open which colours and bytes a console takes, and what is on it when the game starts. */
import * as libc from 'zeos-galaxian/libc';
import { Color, gotoxy, SCREEN_COLUMNS, SCREEN_ROWS, STDOUT } from 'zeos-galaxian/libc';
import { Glyph } from '../view/cell';
import { IS_OUR_KERNEL } from './calls';

/** The course's `zeos_show_clock` writes from column 70 of the top row. */
export const STATUS_COLUMNS = IS_OUR_KERNEL ? SCREEN_COLUMNS : 70;

const BRIGHT = 8;
const SPACES = '                                                                                ';

let refusesBrightBackgrounds = false;
let refusesHighBytes = false;
/** The colours have changed places, so the half blocks must too. */
let isInverted = false;

/** Finds out what the console refuses, and wipes it. A write to its last cell might scroll it, so none goes there. */
export function openConsole(): void {
  if (IS_OUR_KERNEL) return;
  refusesBrightBackgrounds = libc.set_color(Color.Black, Color.White) < 0;
  libc.set_color(Color.LightGray, Color.Black);
  gotoxy(0, 0);
  refusesHighBytes = libc.write(STDOUT, '█', 1) < 0;
  for (let row = 0; row < SCREEN_ROWS; row++) {
    gotoxy(0, row);
    libc.write(STDOUT, SPACES, row < SCREEN_ROWS - 1 ? SCREEN_COLUMNS : SCREEN_COLUMNS - 1);
  }
}

/** A bright background is always the lower dot of a cell. It is dimmed only if the upper one is bright too. */
export function set_color(foreground: number, background: number): void {
  if (IS_OUR_KERNEL || !refusesBrightBackgrounds) libc.set_color(foreground, background);
  else {
    isInverted = background >= BRIGHT && foreground < BRIGHT;
    if (isInverted) libc.set_color(background, foreground);
    else libc.set_color(foreground, background & ~BRIGHT);
  }
}

/** It may change `glyphs`. */
export function write(descriptor: number, glyphs: Uint8Array, count: number): void {
  if (!IS_OUR_KERNEL) {
    if (isInverted) glyphs.fill(Glyph.LowerHalf, 0, count);
    if (refusesHighBytes) for (let i = 0; i < count; i++) glyphs[i] = lookalike(glyphs[i]);
  }
  libc.write(descriptor, glyphs, count);
}

function lookalike(glyph: Glyph): number {
  if (glyph < 0x80) return glyph;
  if (glyph === Glyph.MiddleDot) return Glyph.LowDot;
  return (glyph < Glyph.FullBlock ? '+' : glyph === Glyph.LowerHalf ? 'o' : '#').charCodeAt(0);
}

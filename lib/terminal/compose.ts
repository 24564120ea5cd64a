import { CP437 } from '../abi/cp437';
import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { Vga } from '../machine/vga';
import type { Canvas } from './canvas';
import type { Position } from './overlay';

/** Most terminals open with 24 rows, and tmux takes one of those. So the machine's last rows may be cut off. */
export const FEWEST_ROWS = SCREEN_ROWS - 2;

const CHARACTER_CODES = Uint16Array.from(CP437, (glyph) => glyph.charCodeAt(0));

/** Puts VGA memory on the canvas with its top left corner at `at`. What does not fit is left out, and so is `skippedRow`. */
export function copyScreen({ cells }: Vga, canvas: Canvas, at: Position, skippedRow = Infinity): void {
  const { characters, attributes } = canvas;
  const columns = Math.min(SCREEN_COLUMNS, canvas.columns - at.x);
  const rows = Math.min(SCREEN_ROWS, canvas.rows - at.y);
  for (let y = 0; y < rows; y++) {
    const start = (at.y + y) * canvas.columns + at.x;
    const row = y < skippedRow ? y : y + 1;
    for (let x = 0; x < columns; x++) {
      const cell = cells[row * SCREEN_COLUMNS + x];
      characters[start + x] = CHARACTER_CODES[cell & 0xff];
      attributes[start + x] = cell >> 8;
    }
  }
}

export function screenFits(canvas: Canvas): boolean {
  return canvas.columns >= SCREEN_COLUMNS && canvas.rows >= FEWEST_ROWS;
}

export function centreScreen(canvas: Canvas): Position {
  return { x: margin(canvas.columns, SCREEN_COLUMNS), y: margin(canvas.rows, SCREEN_ROWS) };
}

/** The size comes first, in case there is room for nothing else. */
export function drawTooSmall(canvas: Canvas, quitKey: string): void {
  const lines = [
    `Needs ${SCREEN_COLUMNS}x${FEWEST_ROWS}`,
    `This window is ${canvas.columns}x${canvas.rows}.`,
    'Paused until it grows.',
    `${quitKey} quits.`,
  ];
  const top = margin(canvas.rows, lines.length);
  lines.forEach((line, i) => printCentred(canvas, top + i, line, i === 0 ? Color.Yellow : Color.LightGray));
}

function printCentred(canvas: Canvas, y: number, text: string, color: Color): void {
  canvas.print(margin(canvas.columns, text.length), y, text, color);
}

function margin(room: number, size: number): number {
  return Math.max(0, Math.floor((room - size) / 2));
}

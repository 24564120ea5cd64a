/*
 * VGA text memory: 80x25 cells of 16 bits, row by row.
 *
 *   | 15 background 12 | 11 foreground 8 | 7  code page 437  0 |
 */
import { CP437 } from '../abi/cp437';
import { type Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { PhysicalMemory } from './memory';

const TEXT_ADDRESS = 0xb8000;

export function makeAttribute(foreground: Color, background: Color): number {
  return (background << 4) | foreground;
}

export function makeCell(byte: number, attribute: number): number {
  return (attribute << 8) | byte;
}

export class Vga {
  readonly cells: Uint16Array;
  readonly cursor = { cell: 0, visible: false };

  constructor(memory: PhysicalMemory) {
    this.cells = new Uint16Array(memory.bytes.buffer, TEXT_ADDRESS, SCREEN_COLUMNS * SCREEN_ROWS);
  }

  /** Each row's glyphs, as Unicode. */
  text(): string[] {
    return this.rows().map((row) => row.map((cell) => CP437[cell & 0xff]).join(''));
  }

  attributes(): number[][] {
    return this.rows().map((row) => row.map((cell) => cell >> 8));
  }

  private rows(): number[][] {
    return Array.from({ length: SCREEN_ROWS }, (_, y) => [
      ...this.cells.subarray(y * SCREEN_COLUMNS, (y + 1) * SCREEN_COLUMNS),
    ]);
  }
}

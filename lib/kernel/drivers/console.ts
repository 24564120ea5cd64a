import { CP437 } from '../../abi/cp437';
import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from '../../abi/screen';
import { makeAttribute, makeCell, type Vga } from '../../machine/vga';
import type { Journal } from '../../target/journal';

const NEWLINE = 0x0a;
const SPACE = 0x20;

/** The text screen, with the one cursor and the one colour that all processes share. */
export class Console {
  private x = 0;
  private y = 0;
  private attribute = makeAttribute(Color.Green, Color.Black);

  constructor(
    private readonly vga: Vga,
    private readonly journal: Journal,
  ) {
    vga.cells.fill(makeCell(SPACE, makeAttribute(Color.LightGray, Color.Black)));
  }

  moveTo(x: number, y: number): void {
    this.x = x;
    this.y = y;
  }

  setColor(foreground: Color, background: Color): void {
    this.attribute = makeAttribute(foreground, background);
  }

  write(bytes: Uint8Array): void {
    for (const byte of bytes) this.put(byte);
    this.journal.onText?.(Array.from(bytes, (byte) => (byte === NEWLINE ? '\n' : CP437[byte])).join(''));
  }

  private put(byte: number): void {
    if (byte !== NEWLINE) this.vga.cells[this.y * SCREEN_COLUMNS + this.x++] = makeCell(byte, this.attribute);
    // As in ZeOS, nothing scrolls: the row after the last is the first.
    if (byte === NEWLINE || this.x === SCREEN_COLUMNS) this.moveTo(0, (this.y + 1) % SCREEN_ROWS);
  }
}

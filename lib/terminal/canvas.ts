import { Color } from '../abi/screen';
import { makeAttribute } from '../machine/vga';

/** One picture the size of the terminal window: a character and a VGA attribute for each cell. */
export class Canvas {
  /** UTF-16 code units, row by row. */
  readonly characters: Uint16Array;
  readonly attributes: Uint8Array;

  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.characters = new Uint16Array(columns * rows);
    this.attributes = new Uint8Array(columns * rows);
    this.clear();
  }

  clear(): void {
    this.characters.fill(0x20);
    this.attributes.fill(makeAttribute(Color.LightGray, Color.Black));
  }

  /** Writes `text` from (x, y) to the right. What falls outside the canvas is left out. */
  print(x: number, y: number, text: string, foreground: Color, background = Color.Black): void {
    if (y < 0 || y >= this.rows) return;
    for (let i = Math.max(0, -x); i < text.length && x + i < this.columns; i++) {
      this.characters[y * this.columns + x + i] = text.charCodeAt(i);
      this.attributes[y * this.columns + x + i] = makeAttribute(foreground, background);
    }
  }
}

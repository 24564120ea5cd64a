import { Color, gotoxy, SCREEN_COLUMNS, STDOUT } from 'zeos-galaxian/libc';
import { set_color, write } from '../fallbacks/console';
import { BACKGROUND_SHIFT, CELLS, COLOR_MASK, Glyph, GLYPH_SHIFT, overlay } from './cell';
import { GROUP_SHIFT, GROUPS, Layer } from './layer';

const UNKNOWN = -1;

/** Two layers, and the only way from them to the screen. It writes just the cells that changed. */
export class Display {
  private readonly changes = new Int32Array(GROUPS);
  /** For what seldom changes, and is drawn again only then. */
  readonly back = new Layer(this.changes);
  /** For what moves. */
  readonly front = new Layer(this.changes);
  private readonly shown = new Int32Array(CELLS);
  /** Neighbouring cells of the same colours wait here, to go in one `write`. */
  private readonly run = new Uint8Array(SCREEN_COLUMNS);
  private runLength = 0;
  /** The console's cursor, as it will be after the run, and its colours. */
  private cursor = UNKNOWN;
  private colors = UNKNOWN;

  present(): void {
    const { changes } = this;
    for (let group = 0; group < GROUPS; group++) {
      if (changes[group] !== 0) this.presentGroup(group << GROUP_SHIFT, changes[group]);
    }
    changes.fill(0);
    this.flush();
  }

  /** Looks at a cell for each of the bits, the lowest of which stands for cell `index`. */
  private presentGroup(index: number, bits: number): void {
    const front = this.front.cells;
    const back = this.back.cells;
    for (; bits !== 0; bits >>>= 1, index++) {
      for (; (bits & 0xf) === 0; bits >>>= 4) index += 4;
      if ((bits & 1) === 0) continue;
      const over = front[index];
      const under = back[index];
      const cell = over === 0 || under === 0 ? over | under : overlay(over, under);
      if (cell !== this.shown[index]) this.show(index, cell);
    }
  }

  private show(index: number, cell: number): void {
    this.shown[index] = cell;
    const glyph = cell >> GLYPH_SHIFT;
    const upper = cell & COLOR_MASK;
    const lower = (cell >> BACKGROUND_SHIFT) & COLOR_MASK;
    if (glyph !== 0) this.emit(index, glyph, cell & 0xff);
    // A blank keeps the foreground in use, which saves a call and lengthens the run.
    else if (cell === 0) this.emit(index, Glyph.Space, this.colors & COLOR_MASK);
    else if (upper === lower) this.emit(index, Glyph.FullBlock, upper);
    else if (upper === Color.Black) this.emit(index, Glyph.LowerHalf, lower);
    else this.emit(index, Glyph.UpperHalf, cell);
  }

  private emit(index: number, glyph: number, colors: number): void {
    if (index !== this.cursor || colors !== this.colors || this.runLength === SCREEN_COLUMNS) {
      this.flush();
      if (index !== this.cursor) gotoxy(index % SCREEN_COLUMNS, Math.trunc(index / SCREEN_COLUMNS));
      if (colors !== this.colors) set_color(colors & COLOR_MASK, colors >> BACKGROUND_SHIFT);
      this.colors = colors;
    }
    this.run[this.runLength++] = glyph;
    this.cursor = index + 1;
  }

  private flush(): void {
    if (this.runLength > 0) write(STDOUT, this.run, this.runLength);
    this.runLength = 0;
  }
}

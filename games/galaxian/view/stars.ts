import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from 'zeos-galaxian/libc';
import { Random } from '../rules/random';
import { Glyph } from './cell';
import type { Layer } from './layer';

const STARS = 36;
const LINES = 2 * (SCREEN_ROWS - 1);
const COLORS = [Color.DarkGray, Color.LightBlue, Color.Cyan, Color.LightGray, Color.Magenta, Color.Brown];

/** Frames that a star takes to sink by a line; the slow ones seem farther away. */
const PACES = [11, 17, 26];
const TWINKLE_FRAMES = 128;
const DARK_FRAMES = 28;

/** Stars are specks of text, and shots are solid blocks several times as fast: nobody takes one for the other. */
export class Stars {
  private readonly columns = new Int32Array(STARS);
  /** Each star's head start, in frames. */
  private readonly leads = new Int32Array(STARS);
  private frames = 0;

  constructor() {
    const random = new Random();
    for (let i = 0; i < STARS; i++) {
      this.columns[i] = Math.trunc((i * SCREEN_COLUMNS) / STARS) + random.between(0, 1);
      this.leads[i] = random.between(0, 9999);
    }
  }

  step(): void {
    this.frames++;
  }

  /** Draws on `front`, wherever `back` is empty. */
  draw(front: Layer, back: Layer): void {
    for (let i = 0; i < STARS; i++) {
      const time = this.frames + this.leads[i];
      if (time % TWINKLE_FRAMES < DARK_FRAMES) continue;
      const line = Math.trunc(time / PACES[i % PACES.length]) % LINES;
      const row = 1 + (line >> 1);
      if (back.cells[row * SCREEN_COLUMNS + this.columns[i]] !== 0) continue;
      const glyph = (line & 1) === 0 ? Glyph.MiddleDot : Glyph.LowDot;
      front.glyph(this.columns[i], row, glyph, COLORS[(i >> 1) % COLORS.length]);
    }
  }
}

import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from 'zeos-galaxian/libc';
import { Random } from '../rules/random';
import { Glyph, textCell } from './cell';
import type { Layer } from './layer';

const STARS = 39;
const LINES = 2 * (SCREEN_ROWS - 1);

/** A star twinkles through these. None is as bright as a shot. */
const SHADES = [
  Color.DarkGray,
  Color.Cyan,
  Color.LightGray,
  Color.DarkGray,
  Color.LightBlue,
  Color.Magenta,
  Color.Brown,
];

/** Frames that a star takes to sink by a line; the slow ones seem farther away. */
const PACES = [11, 17, 26];

class Star {
  /** Where it is on the screen, and how it looks there. */
  index = 0;
  cell = 0;
  /** Frames until it sinks. */
  wait = 1;

  constructor(
    private readonly column: number,
    readonly pace: number,
    private line: number,
    private shade: number,
  ) {}

  /** Sinks by so many lines, and goes on by so many shades. */
  change(lines: number, shades: number): void {
    this.line = (this.line + lines) % LINES;
    this.shade = (this.shade + shades) % SHADES.length;
    this.index = (1 + (this.line >> 1)) * SCREEN_COLUMNS + this.column;
    this.cell = textCell((this.line & 1) === 0 ? Glyph.MiddleDot : Glyph.LowDot, SHADES[this.shade]);
  }

  /** It keeps a cell away from whatever is drawn: beside a word, it would pass for a full stop. */
  isClearOf(cells: Int32Array): boolean {
    const { index } = this;
    return (cells[index - 1] | cells[index] | cells[index + 1]) === 0;
  }
}

/** Stars are dim specks of text, and shots are bright blocks several times as fast: nobody confuses the two. */
export class Stars {
  private readonly stars = new Array<Star>(STARS);
  private twinkler = 0;

  constructor() {
    const random = new Random();
    for (let i = 0; i < STARS; i++) {
      const pace = PACES[random.between(0, PACES.length - 1)];
      const star = new Star(1 + 2 * i + random.between(0, 1), pace, random.between(0, LINES - 1), i);
      star.change(0, 0);
      star.wait = random.between(1, pace);
      this.stars[i] = star;
    }
  }

  /** The stars sink, and the next one that `back` does not hide twinkles. */
  step(back: Layer): void {
    for (const star of this.stars) {
      if (--star.wait > 0) continue;
      star.wait = star.pace;
      star.change(1, 0);
    }
    for (let tries = 0; tries < STARS; tries++) {
      // Seven at a time, or the twinkle would be seen to sweep across the sky.
      this.twinkler = (this.twinkler + 7) % STARS;
      const star = this.stars[this.twinkler];
      star.change(0, 1);
      if (star.isClearOf(back.cells)) return;
    }
  }

  draw(front: Layer, back: Layer): void {
    for (const star of this.stars) {
      if (star.isClearOf(back.cells)) front.put(star.index, star.cell);
    }
  }
}

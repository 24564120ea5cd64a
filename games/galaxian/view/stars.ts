import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from 'zeos-galaxian/libc';
import { Random } from '../rules/random';
import { Glyph, textCell } from './cell';
import type { Layer } from './layer';

const STARS = 39;
const HIDDEN = -1;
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

/** Stars live in the gaps of the backdrop, so that a frame costs only those that move or twinkle. */
class Star {
  /** Frames until it sinks. */
  wait = 1;
  /** The cell that it is drawn in, or `HIDDEN`. */
  private index = HIDDEN;

  constructor(
    private readonly column: number,
    readonly pace: number,
    private line: number,
    private shade: number,
  ) {}

  /** Sinks by so many lines and goes on by so many shades. Tells whether it shows. */
  change(back: Layer, lines: number, shades: number): boolean {
    if (this.index !== HIDDEN) back.erase(this.index);
    this.line = (this.line + lines) % LINES;
    this.shade = (this.shade + shades) % SHADES.length;
    return this.draw(back);
  }

  /** It keeps a cell away from whatever is drawn: beside a word, it would pass for a full stop. */
  draw(back: Layer): boolean {
    const index = (1 + (this.line >> 1)) * SCREEN_COLUMNS + this.column;
    const shows = (back.cells[index - 1] | back.cells[index] | back.cells[index + 1]) === 0;
    const glyph = (this.line & 1) === 0 ? Glyph.MiddleDot : Glyph.LowDot;
    if (shows) back.put(index, textCell(glyph, SHADES[this.shade]));
    this.index = shows ? index : HIDDEN;
    return shows;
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
      this.stars[i] = new Star(2 + 2 * i, pace, random.between(0, LINES - 1), i % SHADES.length);
      this.stars[i].wait = random.between(1, pace);
    }
  }

  /** To be called whenever the backdrop has been drawn afresh. */
  draw(back: Layer): void {
    for (const star of this.stars) star.draw(back);
  }

  /** The stars sink, and the next one that shows twinkles. */
  step(back: Layer): void {
    for (const star of this.stars) {
      if (--star.wait > 0) continue;
      star.wait = star.pace;
      star.change(back, 1, 0);
    }
    for (let tries = 0; tries < STARS; tries++) {
      // Seven at a time, or the twinkle would be seen to sweep across the sky.
      this.twinkler = (this.twinkler + 7) % STARS;
      if (this.stars[this.twinkler].change(back, 0, 1)) return;
    }
  }
}

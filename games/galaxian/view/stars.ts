import { Color, SCREEN_COLUMNS, SCREEN_ROWS } from 'zeos-galaxian/libc';
import { Random } from '../rules/random';
import { Glyph } from './cell';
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
  line = 0;
  shade = 0;
  /** Frames until it sinks. */
  wait = 1;

  constructor(
    readonly column: number,
    readonly pace: number,
  ) {}

  get row(): number {
    return 1 + (this.line >> 1);
  }

  /** It keeps a cell away from whatever is on the layer: beside a word, it would pass for a full stop. */
  isClearOf(layer: Layer): boolean {
    const index = this.row * SCREEN_COLUMNS + this.column;
    return (layer.cells[index - 1] | layer.cells[index] | layer.cells[index + 1]) === 0;
  }
}

/** Stars are dim specks of text, and shots are bright blocks several times as fast: nobody confuses the two. */
export class Stars {
  private readonly stars = new Array<Star>(STARS);
  private twinkler = 0;

  constructor() {
    const random = new Random();
    for (let i = 0; i < STARS; i++) {
      const star = new Star(1 + 2 * i + random.between(0, 1), PACES[random.between(0, PACES.length - 1)]);
      star.line = random.between(0, LINES - 1);
      star.shade = i % SHADES.length;
      star.wait = random.between(1, star.pace);
      this.stars[i] = star;
    }
  }

  /** The stars sink, and the next one that `back` does not hide twinkles. */
  step(back: Layer): void {
    for (const star of this.stars) {
      if (--star.wait > 0) continue;
      star.wait = star.pace;
      star.line = (star.line + 1) % LINES;
    }
    for (let tries = 0; tries < STARS; tries++) {
      // Seven at a time, or the twinkle would be seen to sweep across the sky.
      this.twinkler = (this.twinkler + 7) % STARS;
      const star = this.stars[this.twinkler];
      star.shade = (star.shade + 1) % SHADES.length;
      if (star.isClearOf(back)) return;
    }
  }

  draw(front: Layer, back: Layer): void {
    for (const star of this.stars) {
      if (!star.isClearOf(back)) continue;
      front.glyph(
        star.column,
        star.row,
        (star.line & 1) === 0 ? Glyph.MiddleDot : Glyph.LowDot,
        SHADES[star.shade],
      );
    }
  }
}

import { byteForGlyph } from '../../abi/cp437';
import { Color } from '../../abi/screen';
import type { Appearance } from './appearance';
import { toAscii } from './ascii';
import { paletteFor } from './palette';

/** A cell as the terminal is to show it. A missing colour is the terminal's own. */
export interface Look {
  readonly glyph: string;
  readonly foreground?: number;
  readonly background?: number;
  readonly inverse?: boolean;
}

/** The block glyphs, each with the one that covers the rest of its cell. */
const COMPLEMENTS: Partial<Record<string, string>> = {
  ...{ ' ': '█', '▀': '▄', '▌': '▐' },
  ...{ '█': ' ', '▄': '▀', '▐': '▌' },
};

/** Works out how each character and attribute look in this terminal. Nothing but glyphs gets past here. */
export class Looks {
  unicode: boolean;
  private readonly palette?: number[];
  private readonly known = new Map<number, Look>();

  constructor({ colors, unicode }: Appearance) {
    this.palette = colors === 'none' ? undefined : paletteFor(colors);
    this.unicode = unicode;
  }

  fallBackToAscii(): void {
    this.unicode = false;
    this.known.clear();
  }

  of(character: number, attribute: number): Look {
    const key = (character << 8) | attribute;
    let look = this.known.get(key);
    if (!look)
      this.known.set(key, (look = this.workOut(glyphFor(character), attribute & 15, attribute >> 4)));
    return look;
  }

  private workOut(glyph: string, foreground: Color, background: Color): Look {
    const { palette } = this;
    if (!palette) {
      const look = monochrome(glyph, foreground, background);
      return this.unicode ? look : { ...look, glyph: toAscii(look.glyph) };
    }
    if (!this.unicode && glyph !== ' ' && COMPLEMENTS[glyph]) {
      // Sprites stay in one piece if their cells are all characters on black.
      const shape = toAscii(monochrome(glyph, foreground, background).glyph);
      return {
        glyph: shape,
        foreground: palette[foreground || background],
        background: palette[Color.Black],
      };
    }
    return {
      glyph: this.unicode ? glyph : toAscii(glyph),
      // All blanks of one background are alike, so that changing one into another costs nothing.
      foreground: palette[glyph === ' ' ? Color.LightGray : foreground],
      background: palette[background],
    };
  }
}

function glyphFor(character: number): string {
  const glyph = String.fromCharCode(character).replace('\u00a0', ' ');
  return byteForGlyph(glyph) < 0 ? '?' : glyph;
}

/** Black is paper and every other colour is ink. */
function monochrome(glyph: string, foreground: Color, background: Color): Look {
  const complement = COMPLEMENTS[glyph];
  if (background === Color.Black) return { glyph: foreground === Color.Black ? ' ' : glyph };
  if (glyph === ' ' || foreground === background) return { glyph: ' ', inverse: true };
  if (complement) return { glyph: foreground === Color.Black ? complement : '█' };
  return { glyph, inverse: true };
}

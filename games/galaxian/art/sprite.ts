/** The letter for each of VGA's colours, in their order. A capital is the bright one, and `.` is see-through. */
const PALETTE = '.bgcrmosdBGCRMYW';
const COLORS = colorsByLetter();

const GAP = 2;
const SPACE = ' '.charCodeAt(0);
const NEWLINE = '\n'.charCodeAt(0);

/** A picture made of dots. A dot is half a text cell, which makes it about square. */
export class Sprite {
  /**
   * Each dot's colour in the low nibble, and that of the dot below it in the high one, starting a line above
   * the picture. On whichever line the sprite is drawn, every other line of these is a row of cells.
   */
  readonly pairs: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pairs = new Uint8Array(width * (height + 1));
  }

  /** The colour of a dot, or 0 where the sprite is see-through. */
  colorAt(column: number, line: number): number {
    return this.pairs[line * this.width + column] >> 4;
  }

  paint(column: number, line: number, color: number): void {
    this.pairs[line * this.width + column] |= color << 4;
    this.pairs[(line + 1) * this.width + column] |= color;
  }
}

/**
 * Cuts a strip of pictures into sprites of one size. The strip begins with a line break, and its lines are
 * equally long: each has two spaces before each picture.
 */
export function cutStrip(strip: string): Sprite[] {
  const lineLength = find(strip, NEWLINE, 1);
  const width = Math.min(lineLength, find(strip, SPACE, 1 + GAP)) - 1 - GAP;
  const sprites = new Array<Sprite>(Math.trunc(lineLength / (GAP + width)));
  for (let i = 0; i < sprites.length; i++) {
    const sprite = new Sprite(width, Math.trunc(strip.length / lineLength));
    for (let line = 0; line < sprite.height; line++) {
      const start = 1 + line * lineLength + i * (GAP + width) + GAP;
      for (let column = 0; column < width; column++) {
        const color = COLORS[strip.charCodeAt(start + column)];
        if (color !== 0) sprite.paint(column, line, color);
      }
    }
    sprites[i] = sprite;
  }
  return sprites;
}

export function cutSprite(picture: string): Sprite {
  return cutStrip(picture)[0];
}

/** The index of a character from `start` on, or the text's length. */
function find(text: string, character: number, start: number): number {
  let index = start;
  while (index < text.length && text.charCodeAt(index) !== character) index++;
  return index;
}

function colorsByLetter(): Uint8Array {
  const colors = new Uint8Array(128);
  for (let color = 0; color < PALETTE.length; color++) colors[PALETTE.charCodeAt(color)] = color;
  return colors;
}

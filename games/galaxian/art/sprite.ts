/** The letter for each of VGA's colours, in their order. A capital is the bright one, and `.` is see-through. */
const PALETTE = '.bgcrmosdBGCRMYW';
const COLORS = colorsByLetter();

const GAP = 2;
const SPACE = ' '.charCodeAt(0);
const NEWLINE = '\n'.charCodeAt(0);

/** A picture made of dots. A dot is half a text cell, which makes it about square. */
export class Sprite {
  readonly height: number;
  private readonly dots: Uint8Array;
  private isPainted = false;

  /** Its picture begins at `start` in a strip whose lines are `lineLength` long. */
  constructor(
    private readonly strip: string,
    private readonly start: number,
    private readonly lineLength: number,
    readonly width: number,
  ) {
    this.height = Math.trunc(strip.length / lineLength);
    this.dots = new Uint8Array(width * (this.height + 1));
  }

  /**
   * Each dot's colour in the low nibble, and that of the dot below it in the high one, starting a line above
   * the picture. On whichever line the sprite is drawn, every other line of these is a row of cells.
   */
  get pairs(): Uint8Array {
    // Painting every sprite at the start would hold up the first picture.
    if (!this.isPainted) this.paint();
    return this.dots;
  }

  /** The colour of a dot, or 0 where the sprite is see-through. */
  colorAt(column: number, line: number): number {
    return this.pairs[line * this.width + column] >> 4;
  }

  private paint(): void {
    const { dots, width } = this;
    for (let line = 0; line < this.height; line++) {
      for (let column = 0; column < width; column++) {
        const color = COLORS[this.strip.charCodeAt(this.start + line * this.lineLength + column)];
        dots[line * width + column] |= color << 4;
        dots[(line + 1) * width + column] = color;
      }
    }
    this.isPainted = true;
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
    sprites[i] = new Sprite(strip, 1 + i * (GAP + width) + GAP, lineLength, width);
  }
  return sprites;
}

export function cutSprite(picture: string): Sprite {
  return cutStrip(picture)[0];
}

/** The index of a character from `start` on, or the text's length. */
export function find(text: string, character: number, start: number): number {
  let index = start;
  while (index < text.length && text.charCodeAt(index) !== character) index++;
  return index;
}

function colorsByLetter(): Uint8Array {
  const colors = new Uint8Array(128);
  for (let color = 0; color < PALETTE.length; color++) colors[PALETTE.charCodeAt(color)] = color;
  return colors;
}

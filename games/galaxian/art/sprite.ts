/** The letter for each of VGA's colours, in their order. A capital is the bright one, and `.` is see-through. */
const PALETTE = '.bgcrmosdBGCRMYW';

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

/** Cuts a strip of pictures, drawn side by side with spaces between them, into sprites of one size. */
export function cutStrip(strip: string): Sprite[] {
  let lines = 0;
  let words = 0;
  let dots = 0;
  let lineIsEmpty = true;
  for (let i = 1; i < strip.length; i++) {
    if (strip.charCodeAt(i) === NEWLINE) lineIsEmpty = true;
    if (!isDot(strip, i)) continue;
    dots++;
    if (!isDot(strip, i - 1)) words++;
    if (lineIsEmpty) lines++;
    lineIsEmpty = false;
  }
  const sprites = new Array<Sprite>(Math.trunc(words / lines));
  for (let i = 0; i < sprites.length; i++) sprites[i] = new Sprite(Math.trunc(dots / words), lines);
  paintStrip(strip, sprites);
  return sprites;
}

export function cutSprite(picture: string): Sprite {
  return cutStrip(picture)[0];
}

function paintStrip(strip: string, sprites: Sprite[]): void {
  const width = sprites[0].width;
  let dot = 0;
  for (let i = 0; i < strip.length; i++) {
    if (!isDot(strip, i)) continue;
    const word = Math.trunc(dot / width);
    const line = Math.trunc(word / sprites.length);
    sprites[word % sprites.length].paint(dot % width, line, colorOf(strip.charCodeAt(i)));
    dot++;
  }
}

function isDot(strip: string, index: number): boolean {
  return strip.charCodeAt(index) > SPACE;
}

function colorOf(letter: number): number {
  let color = PALETTE.length - 1;
  while (color > 0 && PALETTE.charCodeAt(color) !== letter) color--;
  return color;
}

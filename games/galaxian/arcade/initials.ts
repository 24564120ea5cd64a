/* Initials are three ASCII characters in one word, the first in the highest of its three bytes. */
import { Scancode } from 'zeos-galaxian/libc';

export const INITIALS_LENGTH = 3;

const ALPHABET = '-ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const BLANK = ALPHABET.charCodeAt(0);

/** What the keys type, by scancode. */
export const KEY_CAPS = '  1234567890-   QWERTYUIOP    ASDFGHJKL     ZXCVBNM';
const TYPES_NOTHING = ' '.charCodeAt(0);

/** The character at a place. NVRAM can hold anything, and what is not in the alphabet reads as a blank. */
export function initialAt(initials: number, place: number): number {
  return ALPHABET.charCodeAt(alphabetIndex(initials, place));
}

function alphabetIndex(initials: number, place: number): number {
  const character = (initials >> shiftFor(place)) & 0xff;
  let index = ALPHABET.length - 1;
  while (index > 0 && ALPHABET.charCodeAt(index) !== character) index--;
  return index;
}

function shiftFor(place: number): number {
  return 8 * (INITIALS_LENGTH - 1 - place);
}

/** Initials are typed, or dialled with the arrows: that is how to get a Q, since its key quits. */
export class InitialsEditor {
  initials = 0;
  /** The place that the next letter goes to; `INITIALS_LENGTH` when all are typed. */
  cursor = 0;
  private untouched = true;

  open(initials: number): void {
    this.initials = initials;
    this.cursor = 0;
    this.untouched = true;
  }

  accept(key: number): void {
    const last = INITIALS_LENGTH - 1;
    if (key === Scancode.Left) this.cursor = Math.max(0, this.cursor - 1);
    else if (key === Scancode.Right) this.cursor = Math.min(last, this.cursor + 1);
    else if (key === Scancode.Up) this.dial(1);
    else if (key === Scancode.Down) this.dial(ALPHABET.length - 1);
    else if (key === Scancode.Backspace) {
      this.cursor = Math.max(0, this.cursor - 1);
      this.put(BLANK);
    } else if (key < KEY_CAPS.length && KEY_CAPS.charCodeAt(key) !== TYPES_NOTHING) {
      this.type(KEY_CAPS.charCodeAt(key));
    }
  }

  private type(character: number): void {
    if (this.cursor === INITIALS_LENGTH) return;
    // Someone with two initials should not inherit the last player's third.
    if (this.untouched && this.cursor === 0) this.initials = 0;
    this.put(character);
    this.cursor++;
  }

  private dial(steps: number): void {
    this.cursor = Math.min(INITIALS_LENGTH - 1, this.cursor);
    this.put(ALPHABET.charCodeAt((alphabetIndex(this.initials, this.cursor) + steps) % ALPHABET.length));
  }

  private put(character: number): void {
    const shift = shiftFor(this.cursor);
    this.initials = (this.initials & ~(0xff << shift)) | (character << shift);
    this.untouched = false;
  }
}

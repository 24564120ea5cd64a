import { Scancode } from './scancodes';

/** The character of each make code on a US keyboard, or NUL. Arrows give 8 4 6 2, as in the course. */
const ARROWS = '\0'.repeat(14) + '8\0\x004\x006\0\x002';
const PLAIN = "\0\x1b1234567890-=\b\tqwertyuiop[]\n\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 " + ARROWS;
const SHIFTED = '\0\x1b!@#$%^&*()_+\b\tQWERTYUIOP{}\n\0ASDFGHJKL:"~\0|ZXCVBNM<>?\0\0\0 ' + ARROWS;

/** A key, and whether Shift has to be down with it. */
export interface Keystroke {
  key: Scancode;
  shift: boolean;
}

export function isArrow(key: Scancode): boolean {
  return key === Scancode.Up || key === Scancode.Left || key === Scancode.Right || key === Scancode.Down;
}

/** The ASCII code that a key types, or 0 if it types nothing. */
export function characterForKey(key: Scancode, shift: boolean): number {
  return (shift ? SHIFTED : PLAIN).charCodeAt(key) || 0;
}

/** How to type an ASCII character, if a US keyboard can. */
export function keystrokeForCharacter(character: string): Keystroke | undefined {
  if (character.length !== 1 || character === '\0') return undefined;
  if (PLAIN.includes(character)) return { key: PLAIN.indexOf(character), shift: false };
  if (SHIFTED.includes(character)) return { key: SHIFTED.indexOf(character), shift: true };
  return undefined;
}

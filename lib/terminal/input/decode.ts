import { isArrow, type Keystroke, keystrokeForCharacter } from '../../abi/keymap';
import { Scancode } from '../../abi/scancodes';
import { decodeOldMouse, decodeSgrMouse } from './decode-mouse';
import type { InputEvent } from './events';
import type { Token } from './tokenizer';

/** A key sequence's second parameter is one more than the sum of these. */
enum Modifier {
  Shift = 1,
  Control = 4,
  CapsLock = 64,
  /** Alt, Control, Super, Hyper and Meta: a letter pressed with one of them is a shortcut, not text. */
  Shortcut = 0b111110,
}

const RELEASE_EVENT = 3;
const KITTY_REPORTS_RELEASES = 2;

const { Up, Down, Left, Right } = Scancode;

/** By final byte. Lower case is rxvt's: with Shift after CSI, and with Control after SS3. */
const ARROWS: Partial<Record<string, Scancode>> = {
  ...{ A: Up, B: Down, C: Right, D: Left },
  ...{ a: Up, b: Down, c: Right, d: Left },
};

/** The keypad in the order of kitty's codes, and in that of the SS3 final bytes. */
const KITTY_KEYPAD = { first: 57399, keys: '0123456789./*-+\n=,4682' };
const SS3_KEYPAD = { first: 'j'.charCodeAt(0), keys: '*+,-./0123456789' };
/** The guest reads arrows as these digits, so the keypad can steer and type at once. */
const KEYPAD_ARROWS: Partial<Record<string, Scancode>> = { 8: Up, 2: Down, 6: Right, 4: Left };

/** F1 to F12 as `CSI number ~`. */
const FUNCTION_KEY_NUMBERS = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
/** rxvt's F3 to F10 with Shift, which on the Linux console are F1 to F8 with Shift. */
const SHIFTED_FUNCTION_KEY_NUMBERS = [25, 26, 28, 29, 31, 32, 33, 34];
/** The number that stands before xterm's `CSI 27 ; modifiers ; code ~`. */
const XTERM_MODIFIED_KEY = 27;

const FIXED_SEQUENCES: Partial<Record<string, InputEvent>> = {
  O: { type: 'focus-lost' },
  '200~': { type: 'paste-start' },
  '201~': { type: 'paste-end' },
  '0n': { type: 'receipt' },
  Z: { type: 'press', keystroke: { key: Scancode.Tab, shift: true } },
};

const CONTROL_COMMANDS: Partial<Record<string, InputEvent>> = {
  '\x03': { type: 'interrupt' },
  '\x0c': { type: 'repaint' },
  '\x1a': { type: 'suspend' },
};

/** Spaces and signs that an input method or the Option key types in place of ASCII's. */
const ASCII_TWINS = /[\u00a0\u3000\uff01-\uff5e]/;
/** The kitty protocol numbers the keys that type nothing from here on. */
const FIRST_PRIVATE_CODE = 0xe000;

/** What a token means, if anything, in a terminal whose TERM is `term`. */
export function decode(token: Token, term?: string): InputEvent | undefined {
  switch (token.kind) {
    case 'escape':
      return press(plain(Scancode.Escape));
    case 'character':
      return decodeCharacter(token.character);
    case 'mouse':
      return decodeOldMouse(token.bytes);
    case 'ss3':
      return decodeSs3(token.parameters, token.final);
    case 'csi':
      return (
        FIXED_SEQUENCES[token.parameters + token.final] ?? decodeCsi(token.parameters, token.final, term)
      );
  }
}

function decodeCharacter(typed: string): InputEvent | undefined {
  const character = ascii(typed.charCodeAt(0));
  if (typed > '\x7f' && character === undefined) return { type: 'foreign-key' };
  return CONTROL_COMMANDS[typed] ?? press(keystrokeFor(character ?? ''));
}

function decodeSs3(parameters: string, final: string): InputEvent | undefined {
  if (final === 'M') return press(plain(Scancode.Enter));
  const keystroke = plain(ARROWS[final]) ?? keypadKeystroke(SS3_KEYPAD, final.charCodeAt(0));
  return press(keystroke) ?? functionKey('PQRS'.indexOf(final), parameters.endsWith('2'));
}

/** A key is `CSI code:shifted:base ; modifiers:event final`, and any of the numbers may be missing. */
function decodeCsi(parameters: string, final: string, term?: string): InputEvent | undefined {
  if (parameters === '[') return functionKey('ABCDE'.indexOf(final), false);
  if (parameters.startsWith('<')) return decodeSgrMouse(parameters, final);
  // The cursor's position. On row 1 it could not be told from F3 with a modifier.
  if (/^2;\d+$/.test(parameters) && final === 'R')
    return { type: 'measure', cells: Number(parameters.slice(2)) - 1 };
  if (/^\?\d+$/.test(parameters) && final === 'u') {
    return { type: 'protocol', reportsReleases: (Number(parameters.slice(1)) & KITTY_REPORTS_RELEASES) > 0 };
  }
  if (!/^[\d:;]*$/.test(parameters)) return undefined;

  const [codes, [modifiersPlusOne, event] = [], text = []] = parameters
    .split(';')
    .map((field) => field.split(':').map(Number));
  const modifiers = (modifiersPlusOne || 1) - 1;
  const id = final === 'u' ? String(codes[0]) : final;
  if (event === RELEASE_EVENT) return { type: 'release', id };
  if (final === 'u') return decodeKey(codes, modifiers, id);
  if (final === '~' && codes[0] === XTERM_MODIFIED_KEY) return decodeKey(text, modifiers);
  const shift = (modifiers & Modifier.Shift) !== 0;
  if (final === '~' || final === '$') return numberedFunctionKey(codes[0], shift || final === '$', term);
  if (codes[0] > 1) return undefined;
  const key = ARROWS[final];
  return key ? press({ key, shift: shift || final >= 'a' }, id) : functionKey('PQRS'.indexOf(final), shift);
}

function numberedFunctionKey(code: number, shift: boolean, term?: string): InputEvent | undefined {
  const shifted = SHIFTED_FUNCTION_KEY_NUMBERS.indexOf(code);
  if (shifted >= 0) return functionKey(shifted + (term === 'linux' ? 0 : 2), true);
  return functionKey(FUNCTION_KEY_NUMBERS.indexOf(code), shift);
}

/** A key named by its Unicode number: as it is, with Shift, and on a US layout. */
function decodeKey([code, shifted, base]: number[], modifiers: number, id?: string): InputEvent | undefined {
  const shift = (modifiers & Modifier.Shift) !== 0;
  const keypad = keypadKeystroke(KITTY_KEYPAD, code);
  if (keypad) return press(isArrow(keypad.key) ? { ...keypad, shift } : keypad, id);
  const character = ascii(code) ?? ascii(base);
  if (character === undefined)
    return code > 0x7f && code < FIRST_PRIVATE_CODE ? { type: 'foreign-key' } : undefined;
  const isLetter = /[a-z]/i.test(character);
  if (modifiers & Modifier.Shortcut) {
    if (!isLetter || !(modifiers & Modifier.Control)) return undefined;
    return CONTROL_COMMANDS[String.fromCharCode(character.charCodeAt(0) & 0x1f)];
  }

  // Layouts differ in what Shift makes of a digit or a sign, so the terminal's word counts.
  const keystroke = keystrokeFor((shift && !isLetter ? ascii(shifted) : undefined) ?? character);
  if (!keystroke || (!isLetter && ascii(shifted))) return press(keystroke, id);
  const capsLock = isLetter && (modifiers & Modifier.CapsLock) !== 0;
  return press({ key: keystroke.key, shift: keystroke.shift || shift !== capsLock }, id);
}

function ascii(code: number | undefined): string | undefined {
  if (!code || code > 0xffff) return undefined;
  const character = String.fromCharCode(code);
  if (ASCII_TWINS.test(character)) return character.normalize('NFKC');
  return code < 0x80 ? character : undefined;
}

/** Terminals send CR for Enter and DEL for Backspace. */
function keystrokeFor(character: string): Keystroke | undefined {
  return keystrokeForCharacter(character.replace('\r', '\n').replace('\x7f', '\b'));
}

function keypadKeystroke(keypad: { first: number; keys: string }, code: number): Keystroke | undefined {
  const character = keypad.keys[code - keypad.first] ?? '';
  return plain(KEYPAD_ARROWS[character]) ?? keystrokeForCharacter(character);
}

function plain(key: Scancode | undefined): Keystroke | undefined {
  return key && { key, shift: false };
}

function press(keystroke: Keystroke | undefined, id?: string): InputEvent | undefined {
  return keystroke && { type: 'press', keystroke, id };
}

function functionKey(index: number, shift: boolean): InputEvent | undefined {
  return index < 0 ? undefined : { type: 'function-key', number: index + 1, shift };
}

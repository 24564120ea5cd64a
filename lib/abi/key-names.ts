import { type Keystroke, keystrokeForCharacter } from './keymap';
import { Scancode } from './scancodes';

/** The keys that a script cannot write as one character. */
const NAMED_KEYS = new Map([
  ['left', Scancode.Left],
  ['right', Scancode.Right],
  ['up', Scancode.Up],
  ['down', Scancode.Down],
  ['space', Scancode.Space],
  ['enter', Scancode.Enter],
  ['esc', Scancode.Escape],
  ['escape', Scancode.Escape],
  ['backspace', Scancode.Backspace],
  ['tab', Scancode.Tab],
  ['shift', Scancode.LeftShift],
  ['ctrl', Scancode.Control],
  ['alt', Scancode.Alt],
]);

/** `name` is one of `NAMED_KEYS` in any case, or a character of a US keyboard. Throws a RangeError if not. */
export function keystrokeNamed(name: string): Keystroke {
  const key = NAMED_KEYS.get(name.toLowerCase());
  const keystroke = key === undefined ? keystrokeForCharacter(name) : { key, shift: false };
  if (keystroke) return keystroke;
  const names = [...NAMED_KEYS.keys()].join(', ');
  throw new RangeError(`there is no key "${name}"; use one ASCII character, or one of: ${names}`);
}

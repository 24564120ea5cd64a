/*
 * Steering without scancodes. A character says that a key was struck, but not for how long: some kernels store it
 * as the key goes down and repeats, and others only as it comes up. So each one counts as a tap, which lasts a while.
 */
import { read, Scancode, SCANCODE_RELEASE } from 'zeos-galaxian/libc';
import { KEY_CAPS } from '../arcade/initials';
import { find } from '../art/sprite';
import type { Controls } from '../input/controls';
import type { Input } from '../input/input';
import type { Keyboard } from '../input/keyboard';
import { HAS_SCANCODES } from './calls';

/** The course's `char_map` has no Space, so X fires too. It gives the keypad's digits for the arrows. */
const CHARACTERS = ' X8462\n\r\b\x1b';
const KEYS = [
  Scancode.Space,
  Scancode.Space,
  Scancode.Up,
  Scancode.Left,
  Scancode.Right,
  Scancode.Down,
  Scancode.Enter,
  Scancode.Enter,
  Scancode.Backspace,
  Scancode.Escape,
];

/** Many kernels store a NUL for a key that their map lacks. It may be Space, so it fires, unless an arrow follows. */
const UNKNOWN_KEY = 0;

/** Three columns, and longer than the gap between two repeats. */
const TAP_FRAMES = 8;
/** Longer than the usual quantum, of ten ticks. */
const LONGEST_FRAMES = 40;

const character = new Uint8Array(1);
let direction = 0;
let framesLeft = 0;
let framesSinceTaps = 0;

/** For the keyboard process. It asks for one key at a time, since a `read` may wait for all that it was asked for. */
export function readCharacters(keyboard: Keyboard, controls: Controls): void {
  // Writing first makes the page this process's own, which many kernels' `read` forgets to do.
  character[0] = 0;
  while (!controls.quit && read(character, 1) > 0) {
    const key = keyFor(character[0]);
    keyboard.accept(key);
    keyboard.accept(key | SCANCODE_RELEASE);
  }
}

function keyFor(code: number): number {
  const capital = code >= 'a'.charCodeAt(0) ? code - ('a'.charCodeAt(0) - 'A'.charCodeAt(0)) : code;
  const special = find(CHARACTERS, capital, 0);
  if (special < KEYS.length) return KEYS[special];
  const key = find(KEY_CAPS, capital, 0);
  return key < KEY_CAPS.length ? key : UNKNOWN_KEY;
}

/** For the game process, after each `poll`. Taps that come together were made while the keyboard had no turn. */
export function stretchTaps(input: Input, isTyping: boolean): void {
  if (HAS_SCANCODES) return;
  framesSinceTaps++;
  if (input.steerPresses > 0) {
    direction = input.steer;
    framesLeft = Math.min(TAP_FRAMES * input.steerPresses, TAP_FRAMES + framesSinceTaps, LONGEST_FRAMES);
    framesSinceTaps = 0;
  }
  input.steer = framesLeft-- > 0 ? direction : 0;
  if (input.typed > 0 && input.typedKey(input.typed - 1) === UNKNOWN_KEY && !isTyping) {
    input.fire = true;
    input.firePressed = true;
  }
}

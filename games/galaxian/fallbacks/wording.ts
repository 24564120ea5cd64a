/* What the game says of its controls, which depends on the kernel and on the terminal. */
import { Steering } from 'zeos-galaxian/libc';
import { HAS_SCANCODES } from './calls';
import { CAN_YIELD } from './turns';

export const PLAY = HAS_SCANCODES ? 'PRESS SPACE TO PLAY' : 'PRESS SPACE OR X TO PLAY';
export const PLAY_AGAIN = HAS_SCANCODES ? 'PRESS SPACE TO PLAY AGAIN' : 'PRESS X TO PLAY AGAIN';
export const LET_GO = HAS_SCANCODES ? 'Let go of Space' : 'Let go of the fire key';
export const QUIT_KEYS = HAS_SCANCODES ? 'Q or Esc' : 'Q';

/** The title's words for moving and for firing, and a line of advice. */
export interface KeyHelp {
  move: string;
  fire: string;
  advice: string;
}

/** The arrows left and right, in code page 437. */
const ARROWS = '\x1b \x1a';
const MOUSE = 'Or steer with the mouse, and click to fire';

const EXACT: KeyHelp = { move: `${ARROWS} or A D`, fire: 'Space', advice: MOUSE };
const LATCH: KeyHelp = { move: `${ARROWS} or A D`, fire: 'Space', advice: `Down stops the ship. ${MOUSE}` };

/** Here any other key ends a held arrow's repeats. */
const HOLD: KeyHelp = {
  move: 'Mouse',
  fire: 'Click',
  advice: `Or move with ${ARROWS} or A D and fire with Space. Shift with ${ARROWS} does both`,
};

const CHARACTERS: KeyHelp = {
  move: 'A D or 4 6',
  fire: 'Space or X',
  advice: CAN_YIELD
    ? 'If a held key does not repeat on this kernel, tap it'
    : 'Keys wait for the end of a quantum. A yield call in this kernel would help',
};

export function helpFor(steering: Steering): KeyHelp {
  if (!HAS_SCANCODES) return CHARACTERS;
  if (steering === Steering.Hold) return HOLD;
  return steering === Steering.Latch ? LATCH : EXACT;
}

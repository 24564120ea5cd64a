import type { Keystroke } from '../../abi/keymap';

/** `x` and `y` count the window's cells from 0. */
export interface MouseReport {
  type: 'mouse';
  x: number;
  y: number;
  isDown: boolean;
}

/** What the session is asked to do or told, apart from pressing the machine's keys. */
export type Command =
  | MouseReport
  | { type: 'interrupt' | 'suspend' | 'repaint' | 'focus-lost' }
  | { type: 'function-key'; number: number; shift: boolean }
  /** The answer to a status request: the terminal has shown all that was sent before it. */
  | { type: 'receipt' }
  /** How many cells the terminal gave to the glyphs that were sent to be measured. */
  | { type: 'measure'; cells: number }
  /** A character that a US keyboard does not have. */
  | { type: 'foreign-key' }
  /** Firing has silenced a direction that was probably held. */
  | { type: 'keys-clash' };

/** What a token means. */
export type InputEvent =
  | Command
  /** `id` names the physical key, where the encoding is one that can also tell of its release. */
  | { type: 'press'; keystroke: Keystroke; id?: string }
  | { type: 'release'; id: string }
  | { type: 'protocol'; reportsReleases: boolean }
  | { type: 'paste-start' }
  | { type: 'paste-end' };

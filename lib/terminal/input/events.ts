import type { Keystroke } from '../../abi/keymap';

/** What the session is asked to do, apart from pressing the machine's keys. */
export type Command =
  | { type: 'interrupt' | 'suspend' }
  | { type: 'function-key'; number: number; shift: boolean }
  /** The answer to a status request: the terminal has shown all that was sent before it. */
  | { type: 'receipt' };

/** What a token means. */
export type InputEvent =
  | Command
  /** `id` names the physical key, where the encoding is one that can also tell of its release. */
  | { type: 'press'; keystroke: Keystroke; id?: string }
  | { type: 'release'; id: string }
  | { type: 'protocol'; reportsReleases: boolean }
  | { type: 'focus-lost' | 'paste-start' | 'paste-end' };

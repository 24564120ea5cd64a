import { MOUSE_WORDS, MouseWord } from 'zeos-galaxian/libc';
import type { Controls } from './controls';

/** The keyboard process's other half: turns the mouse's state into controls. */
export class Mouse {
  /** For `get_mouse` to fill. */
  readonly state = new Int32Array(MOUSE_WORDS);
  private moves = 0;
  private clicks = 0;

  constructor(private readonly controls: Controls) {}

  publish(): void {
    const { controls, state } = this;
    controls.mouseIsDown = state[MouseWord.IsDown] !== 0;
    if (state[MouseWord.Moves] === this.moves && state[MouseWord.Clicks] === this.clicks) return;
    controls.mouseColumn = state[MouseWord.Column];
    // Until it has moved, nobody knows where the pointer is.
    controls.mouseSteers = state[MouseWord.Moves] > 0;
    controls.firePresses += state[MouseWord.Clicks] - this.clicks;
    this.moves = state[MouseWord.Moves];
    this.clicks = state[MouseWord.Clicks];
  }
}

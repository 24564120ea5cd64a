import { SCREEN_COLUMNS, SCREEN_ROWS } from '../abi/screen';
import type { Outside } from './outside';

/** A pointer on the screen's cells, with one button. It counts what happens, so that a slow reader misses no click. */
export class Mouse {
  /** A program has asked about it. Only then does the host take the mouse from the user. */
  wanted = false;
  column = 0;
  row = 0;
  isDown = false;
  moves = 0;
  clicks = 0;

  constructor(private readonly outside: Outside) {}

  /** A place beyond the screen counts as the nearest one on it. */
  moveTo(column: number, row: number): void {
    this.outside.feed(() => {
      this.column = Math.max(0, Math.min(SCREEN_COLUMNS - 1, column));
      this.row = Math.max(0, Math.min(SCREEN_ROWS - 1, row));
      this.moves++;
    });
  }

  setButton(isDown: boolean): void {
    this.outside.feed(() => {
      if (isDown && !this.isDown) this.clicks++;
      this.isDown = isDown;
    });
  }
}

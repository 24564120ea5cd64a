import { isArrow, type Keystroke } from '../../abi/keymap';
import { Scancode } from '../../abi/scancodes';
import type { Keyboard } from '../../machine/keyboard';

/** Works the machine's keys. Shift is down only around a character, but stays down with an arrow. */
export class Fingers {
  private shiftedArrow?: Scancode;

  constructor(private readonly keyboard: Keyboard) {}

  strike(keystroke: Keystroke): void {
    const { key, shift } = keystroke;
    this.holdShiftFor(shift && isArrow(key) ? key : undefined);
    if (isArrow(key)) this.keyboard.press(key);
    else this.keyboard.strike(keystroke);
  }

  release(key: Scancode): void {
    this.keyboard.release(key);
    if (key === this.shiftedArrow) this.holdShiftFor(undefined);
  }

  private holdShiftFor(arrow: Scancode | undefined): void {
    if (arrow && !this.shiftedArrow) this.keyboard.press(Scancode.LeftShift);
    if (!arrow && this.shiftedArrow) this.keyboard.release(Scancode.LeftShift);
    this.shiftedArrow = arrow;
  }
}

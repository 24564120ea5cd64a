import type { Keystroke } from '../../abi/keymap';
import type { Scancode } from '../../abi/scancodes';
import type { Keyboard } from '../../machine/keyboard';

/** More than any keyboard has. */
const MAX_HELD = 256;

/** The keys of a terminal that reports releases: each is down exactly while it is held. */
export class HeldKeys {
  /** By physical key, for Shift may change what a key means between its press and its release. */
  private readonly down = new Map<string, Scancode>();

  constructor(private readonly keyboard: Keyboard) {}

  press(id: string, keystroke: Keystroke): void {
    if (this.down.get(id) !== keystroke.key) this.release(id);
    if (this.down.size >= MAX_HELD) this.releaseAll();
    this.down.set(id, keystroke.key);
    this.keyboard.strike(keystroke);
  }

  release(id: string): void {
    const key = this.down.get(id);
    this.down.delete(id);
    // An arrow and its twin on the keypad are one key to the machine.
    if (key !== undefined && ![...this.down.values()].includes(key)) this.keyboard.release(key);
  }

  releaseAll(): void {
    for (const id of this.down.keys()) this.release(id);
  }
}

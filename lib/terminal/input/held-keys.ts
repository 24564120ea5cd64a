import type { Keystroke } from '../../abi/keymap';
import type { Scancode } from '../../abi/scancodes';
import type { Fingers } from './fingers';

/** More than any keyboard has. */
const MAX_HELD = 256;

/** The keys of a terminal that reports releases: each is down exactly while it is held. */
export class HeldKeys {
  /** By physical key, for Shift may change what a key means between its press and its release. */
  private readonly down = new Map<string, Scancode>();

  constructor(private readonly fingers: Fingers) {}

  press(id: string, keystroke: Keystroke): void {
    if (this.down.get(id) !== keystroke.key) this.release(id);
    if (this.down.size >= MAX_HELD) this.releaseAll();
    this.adopt(id, keystroke.key);
    this.fingers.strike(keystroke);
  }

  /** Takes charge of a key that is down already. */
  adopt(id: string, key: Scancode): void {
    this.down.set(id, key);
  }

  release(id: string): void {
    const key = this.down.get(id);
    this.down.delete(id);
    // An arrow and its twin on the keypad are one key to the machine.
    if (key !== undefined && ![...this.down.values()].includes(key)) this.fingers.release(key);
  }

  releaseAll(): void {
    for (const id of this.down.keys()) this.release(id);
  }
}

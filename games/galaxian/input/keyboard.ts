import { Scancode, SCANCODE_EXTENDED, SCANCODE_RELEASE } from 'zeos-galaxian/libc';
import type { Controls } from './controls';

/** A keypad's arrows are digits while Num Lock is on. */
const LEFT_KEYS = [Scancode.Left, Scancode.A, Scancode.Digit4];
const RIGHT_KEYS = [Scancode.Right, Scancode.D, Scancode.Digit6];
/** Shift does not fire with a letter, where it may stand for Caps Lock. */
const ARROW_KEYS = [Scancode.Left, Scancode.Right];
const SHIFT_KEYS = [Scancode.LeftShift, Scancode.RightShift];

/** The keyboard process's half: turns scancodes into controls. */
export class Keyboard {
  private readonly down = new Uint8Array(SCANCODE_RELEASE);

  constructor(private readonly controls: Controls) {}

  accept(scancode: number): void {
    // An arrow means the same with its prefix as on the keypad without it.
    if (scancode === SCANCODE_EXTENDED) return;
    const key = scancode & ~SCANCODE_RELEASE;
    const pressed = key === scancode;
    const controls = this.controls;
    if (pressed) {
      controls.recentKeys = (controls.recentKeys << 8) | key;
      controls.keyPresses++;
      if (!this.isDown(key)) this.press(key);
      if (LEFT_KEYS.includes(key) || RIGHT_KEYS.includes(key)) {
        controls.steerPresses++;
        controls.mouseSteers = false;
      }
    }
    this.down[key] = pressed ? 1 : 0;
    controls.shiftFire = this.isAnyDown(SHIFT_KEYS) && this.isAnyDown(ARROW_KEYS);
    if (pressed && controls.shiftFire && ARROW_KEYS.includes(key)) controls.shiftFirePresses++;
    controls.fire = this.isDown(Scancode.Space);
    controls.steer = this.heldDirection();
  }

  /** A key went down; its repeats do not come here. */
  private press(key: number): void {
    const controls = this.controls;
    if (LEFT_KEYS.includes(key)) controls.lastSteer = -1;
    else if (RIGHT_KEYS.includes(key)) controls.lastSteer = 1;
    else if (key === Scancode.Space) controls.firePresses++;
    else if (key === Scancode.P) controls.pausePresses++;
    else if (key === Scancode.Up || key === Scancode.W) controls.autoFirePresses++;
    else if (key === Scancode.M) controls.soundPresses++;
    else if (key === Scancode.Q || key === Scancode.Escape) controls.quit = true;
  }

  /** With both directions held, the later one wins. */
  private heldDirection(): number {
    const left = this.isAnyDown(LEFT_KEYS);
    const right = this.isAnyDown(RIGHT_KEYS);
    if (left && right) return this.controls.lastSteer;
    if (left) return -1;
    return right ? 1 : 0;
  }

  private isAnyDown(keys: Scancode[]): boolean {
    for (const key of keys) if (this.isDown(key)) return true;
    return false;
  }

  private isDown(key: number): boolean {
    return this.down[key] !== 0;
  }
}

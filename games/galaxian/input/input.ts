import { Controls } from './controls';

const KEYS_REMEMBERED = 4;

export const NO_POINTER = -1;

/** The game process's half: what the player did since the last frame. */
export class Input {
  /** -1, 0 or 1. */
  steer = 0;
  /** How often a direction key went down, or repeated. */
  steerPresses = 0;
  /** The column to head for, if the mouse steers. */
  pointer = NO_POINTER;
  /** Held, or tapped since the last frame. */
  fire = false;
  firePressed = false;
  shiftFire = false;
  pausePressed = false;
  autoFirePressed = false;
  soundPressed = false;
  /** How many keys `typedKey` has. */
  typed = 0;
  private readonly seen = new Controls();

  poll(controls: Controls): void {
    const seen = this.seen;
    this.steerPresses = controls.steerPresses - seen.steerPresses;
    this.steer = controls.steer === 0 && this.steerPresses > 0 ? controls.lastSteer : controls.steer;
    this.pointer = controls.mouseSteers ? controls.mouseColumn : NO_POINTER;
    this.firePressed = controls.firePresses !== seen.firePresses;
    this.fire = controls.fire || controls.mouseIsDown || this.firePressed;
    this.shiftFire = controls.shiftFire || controls.shiftFirePresses !== seen.shiftFirePresses;
    this.pausePressed = ((controls.pausePresses - seen.pausePresses) & 1) === 1;
    this.autoFirePressed = ((controls.autoFirePresses - seen.autoFirePresses) & 1) === 1;
    this.soundPressed = ((controls.soundPresses - seen.soundPresses) & 1) === 1;
    this.typed = Math.min(KEYS_REMEMBERED, controls.keyPresses - seen.keyPresses);
    seen.steerPresses = controls.steerPresses;
    seen.firePresses = controls.firePresses;
    seen.pausePresses = controls.pausePresses;
    seen.shiftFirePresses = controls.shiftFirePresses;
    seen.autoFirePresses = controls.autoFirePresses;
    seen.soundPresses = controls.soundPresses;
    seen.keyPresses = controls.keyPresses;
    seen.recentKeys = controls.recentKeys;
  }

  /** The scancode of a key that went down since the last frame; number 0 came first. */
  typedKey(index: number): number {
    return (this.seen.recentKeys >> (8 * (this.typed - 1 - index))) & 0xff;
  }
}

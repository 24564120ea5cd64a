import { Controls } from './controls';

const KEYS_REMEMBERED = 4;

/** The game process's half: what the player did since the last frame. */
export class Input {
  /** -1, 0 or 1. */
  steer = 0;
  /** A direction key went down, or repeated. */
  steerPressed = false;
  /** Held, or tapped since the last frame. */
  fire = false;
  firePressed = false;
  pausePressed = false;
  /** How many keys `typedKey` has. */
  typed = 0;
  private readonly seen = new Controls();

  poll(controls: Controls): void {
    const seen = this.seen;
    this.steerPressed = controls.steerPresses !== seen.steerPresses;
    this.steer = controls.steer === 0 && this.steerPressed ? controls.lastSteer : controls.steer;
    this.firePressed = controls.firePresses !== seen.firePresses;
    this.fire = controls.fire || this.firePressed;
    this.pausePressed = ((controls.pausePresses - seen.pausePresses) & 1) === 1;
    this.typed = Math.min(KEYS_REMEMBERED, controls.keyPresses - seen.keyPresses);
    seen.steerPresses = controls.steerPresses;
    seen.firePresses = controls.firePresses;
    seen.pausePresses = controls.pausePresses;
    seen.keyPresses = controls.keyPresses;
    seen.recentKeys = controls.recentKeys;
  }

  /** The scancode of a key that went down since the last frame; number 0 came first. */
  typedKey(index: number): number {
    return (this.seen.recentKeys >> (8 * (this.typed - 1 - index))) & 0xff;
  }
}

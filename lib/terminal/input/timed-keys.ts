/*
 * Most terminals tell of presses only. A held key arrives as one press, a long silence, and then repeats,
 * which end when the key is released or when any other key is pressed:
 *
 *   finger     |=========================================|
 *   terminal   |                      |  |  |  |  |  |  |
 *   guest      |===|                  |====================|
 *
 * So the releases are made up here. A press is never made up: each one types a character.
 * Times are in milliseconds.
 */
import type { Keystroke } from '../../abi/keymap';
import { Scancode } from '../../abi/scancodes';
import type { Keyboard } from '../../machine/keyboard';

/** `hold` lets go of a direction when its repeats end; `latch` keeps it until another key is pressed. */
export type Steering = 'hold' | 'latch';

/** How long one press lasts: under three columns of the ship's way, and longer than a slow repeat. */
const TAP = 115;
/** A repeating key is let go after two missed repeats, but jitter must not make that sooner than this. */
const SHORTEST_WAIT = 75;
/** Presses that come closer together than this are keystrokes sent in a burst. */
const FASTEST_REPEAT = 5;
/** How long a held direction goes on once firing has silenced it. */
const COAST = 450;
/** How long a held fire key goes on after each direction: until that direction would repeat. */
const KEEP_FIRING = 700;

const FIRE = Scancode.Space;
const DIRECTIONS = [Scancode.Left, Scancode.Right, Scancode.A, Scancode.D, Scancode.Digit4, Scancode.Digit6];

interface Press {
  readonly at: number;
  /** The time since the press before, if this one was a repeat. */
  readonly interval?: number;
  until: number;
  /** Another key cut its repeats short, so it is probably still held. */
  silenced?: boolean;
}

/** The keys of a terminal that reports no releases. */
export class TimedKeys {
  private readonly down = new Map<Scancode, Press>();

  constructor(
    private readonly keyboard: Keyboard,
    private readonly steering: Steering,
  ) {}

  press(keystroke: Keystroke, now: number): void {
    const { key } = keystroke;
    this.releaseExpired(now);
    for (const direction of DIRECTIONS) {
      if (key === FIRE) this.coast(direction, now);
      else if (key === direction) this.keepFiring(now);
      else this.release(direction);
    }

    const before = this.down.get(key);
    const interval = before && now - before.at < TAP ? now - before.at : undefined;
    const isBurst = before && Math.max(now - before.at, before.interval ?? 0) < FASTEST_REPEAT;
    if (isBurst) this.keyboard.release(key);
    this.keyboard.strike(keystroke);
    this.down.set(key, { at: now, interval, until: now + this.duration(key, interval) });
  }

  releaseExpired(now: number): void {
    for (const [key, { until }] of this.down) if (until <= now) this.release(key);
  }

  releaseAll(): void {
    this.releaseExpired(Infinity);
  }

  private duration(key: Scancode, interval: number | undefined): number {
    if (this.steering === 'latch' && DIRECTIONS.includes(key)) return Infinity;
    return interval === undefined ? TAP : Math.min(TAP, Math.max(SHORTEST_WAIT, 2 * interval));
  }

  private coast(direction: Scancode, now: number): void {
    const press = this.down.get(direction);
    if (press && isRepeating(press, now)) press.until = Math.max(press.until, now + COAST);
  }

  private keepFiring(now: number): void {
    const press = this.down.get(FIRE);
    if (press && (press.silenced ||= isRepeating(press, now))) press.until = now + KEEP_FIRING;
  }

  private release(key: Scancode): void {
    if (this.down.delete(key)) this.keyboard.release(key);
  }
}

/** Whether the key has been repeating, and its next repeat is not overdue. */
function isRepeating({ at, interval }: Press, now: number): boolean {
  return interval !== undefined && now - at <= 1.5 * Math.max(SHORTEST_WAIT / 2, interval);
}

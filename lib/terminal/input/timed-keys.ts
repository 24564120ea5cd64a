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

const FIRE = Scancode.Space;
const DIRECTIONS = [Scancode.Left, Scancode.Right, Scancode.A, Scancode.D, Scancode.Digit4, Scancode.Digit6];

interface Press {
  readonly at: number;
  /** The time since the press before, if this one was a repeat. */
  readonly interval?: number;
  until: number;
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
    if (key === FIRE) this.coast(now);
    else this.releaseOtherDirections(key);

    const before = this.down.get(key);
    const interval = before && now - before.at < TAP ? now - before.at : undefined;
    if (before && now - before.at < FASTEST_REPEAT) this.keyboard.release(key);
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

  /** A direction whose next repeat is not overdue is probably still held, though we will hear no more of it. */
  private coast(now: number): void {
    for (const key of DIRECTIONS) {
      const press = this.down.get(key);
      if (press?.interval === undefined) continue;
      const overdue = now - press.at > Math.max(SHORTEST_WAIT / 2, press.interval) * 1.5;
      if (!overdue) press.until = Math.max(press.until, now + COAST);
    }
  }

  private releaseOtherDirections(pressed: Scancode): void {
    for (const key of DIRECTIONS) if (key !== pressed) this.release(key);
  }

  private release(key: Scancode): void {
    if (this.down.delete(key)) this.keyboard.release(key);
  }
}

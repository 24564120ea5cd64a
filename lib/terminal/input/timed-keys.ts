/*
 * Most terminals tell of presses only. A held key arrives as one press, a long silence, and then repeats,
 * which end when the key is released or when any other key is pressed:
 *
 *   finger     |=========================================|
 *   terminal   |                      |  |  |  |  |  |  |
 *   guest      |===|                  |====================|
 *
 * So the releases are made up here. A direction is never made up, for a ship that moves by itself is lost.
 * Times are in milliseconds.
 */
import type { Keystroke } from '../../abi/keymap';
import { Scancode } from '../../abi/scancodes';
import type { Fingers } from './fingers';

export interface TimingOptions {
  /** `hold` lets go of a direction when its repeats end; `latch` keeps it until another key is pressed. */
  steer: 'hold' | 'latch';
  /** Any other program may be reading text, to which a made-up press would add a character. */
  isGame: boolean;
}

/** How long one press lasts: under three columns of the ship's way, and longer than a slow repeat. */
const TAP = 115;
/** A repeating key is let go after two missed repeats, but jitter must not make that sooner than this. */
const SHORTEST_WAIT = 75;
/** Presses that come closer together than this are keystrokes sent in a burst. */
const FASTEST_REPEAT = 5;
/** The longest that a keyboard waits before it repeats. */
const REPEAT_DELAY = 700;

const FIRE = Scancode.Space;
const DIRECTIONS = [Scancode.Left, Scancode.Right, Scancode.A, Scancode.D, Scancode.Digit4, Scancode.Digit6];
/** Fire, auto-fire and sound: whoever presses these does not mean the ship to stop. */
const ASIDES = [FIRE, Scancode.Up, Scancode.W, Scancode.M];

interface Press {
  readonly id?: string;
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
  /** Until then the fire key may be held, though it has not had the time to repeat. */
  private fireMayBeHeldUntil = -Infinity;
  /** The fire key came while a direction was down, and no direction has come since. */
  private fireCutDirection = false;

  constructor(
    private readonly fingers: Fingers,
    private readonly options: TimingOptions,
    private readonly onClash: () => void,
  ) {}

  press(keystroke: Keystroke, now: number, id?: string): void {
    const { key } = keystroke;
    this.releaseExpired(now);
    if (!ASIDES.includes(key)) for (const other of DIRECTIONS) if (other !== key) this.release(other);

    const before = this.down.get(key);
    const interval = before && now - before.at < TAP ? now - before.at : undefined;
    const isBurst = before && Math.max(now - before.at, before.interval ?? 0) < FASTEST_REPEAT;
    if (isBurst) this.fingers.release(key);
    const isRepeat = interval !== undefined && !isBurst;
    if (key === FIRE) this.noteFire(isRepeat, now);
    else if (DIRECTIONS.includes(key)) this.keepFiring(isRepeat, now);
    else this.fireMayBeHeldUntil = -Infinity;

    this.fingers.strike(keystroke);
    this.down.set(key, { id, at: now, interval, until: now + this.duration(key, interval) });
  }

  /** Gives up the keys whose releases the terminal can tell of, and leaves them down. */
  handOver(adopt: (id: string, key: Scancode) => void): void {
    for (const [key, { id }] of this.down) if (id && this.down.delete(key)) adopt(id, key);
  }

  releaseExpired(now: number): void {
    for (const [key, { until }] of this.down) if (until <= now) this.release(key);
  }

  releaseAll(): void {
    this.releaseExpired(Infinity);
  }

  private duration(key: Scancode, interval: number | undefined): number {
    if (this.options.steer === 'latch' && DIRECTIONS.includes(key)) return Infinity;
    return interval === undefined ? TAP : Math.min(TAP, Math.max(SHORTEST_WAIT, 2 * interval));
  }

  private noteFire(isRepeat: boolean, now: number): void {
    if (!this.options.isGame) return;
    this.fireMayBeHeldUntil = isRepeat ? -Infinity : now + REPEAT_DELAY;
    const direction = DIRECTIONS.map((key) => this.down.get(key)).find(Boolean);
    this.fireCutDirection ||= direction !== undefined && this.options.steer === 'hold';
    if (this.fireCutDirection && (isRepeat || (direction && isRepeating(direction, now)))) this.onClash();
  }

  /** A direction silences the fire key. If that may be held, it stays down until the direction would repeat. */
  private keepFiring(isRepeat: boolean, now: number): void {
    const until = now + REPEAT_DELAY;
    const mayBeHeld = now < this.fireMayBeHeldUntil;
    const press = this.down.get(FIRE);
    this.fireCutDirection = false;
    if (mayBeHeld) this.fireMayBeHeldUntil = until;
    if (press && (press.silenced ||= isRepeating(press, now))) press.until = until;
    else if (mayBeHeld && isRepeat && !press) {
      this.fingers.strike({ key: FIRE, shift: false });
      this.down.set(FIRE, { at: now, until, silenced: true });
    }
  }

  private release(key: Scancode): void {
    if (this.down.delete(key)) this.fingers.release(key);
  }
}

/** Whether the key has been repeating, and its next repeat is not overdue. */
function isRepeating({ at, interval }: Press, now: number): boolean {
  return interval !== undefined && now - at <= 1.5 * Math.max(SHORTEST_WAIT / 2, interval);
}

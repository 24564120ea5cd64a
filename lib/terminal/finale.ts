import type { Target } from '../target/target';
import type { Notices } from './notices';
import type { SessionOptions } from './session-options';

/** Keys that come this soon after a crash, or are repeats of those, were meant for the program. */
const DEAF_MS = { afterCrash: 500, afterKey: 120 };

/** Decides when a run is over. Its end may stand on the screen first, but not beyond the run's `seconds`. */
export class Finale {
  /** A crash is on the screen, until a key is pressed. */
  isHolding = false;
  private isDismissed = false;
  private deafUntil = 0;
  private deathsSeen = 0;
  /** The real time since which the machine has stood at its end, or at a crash. */
  private standingSince?: number;

  constructor(
    private readonly target: Target,
    private readonly notices: Notices,
    private readonly options: SessionOptions,
  ) {}

  /** To be asked after each beat. */
  isOver(now: number): boolean {
    const { ended, journal, machine } = this.target;
    const { seconds = Infinity, overlay, holdOnCrash } = this.options;
    const isPaused = overlay?.speed === 0;
    if (holdOnCrash && ended && !isPaused && journal.deaths.length > this.deathsSeen) this.hold(now);
    this.deathsSeen = journal.deaths.length;

    if (this.isHolding || (isPaused && (ended || overlay.atCrash))) {
      this.standingSince ??= now;
      return this.isDismissed || machine.clock.seconds + (now - this.standingSince) / 1000 >= seconds;
    }
    this.standingSince = undefined;
    return !isPaused && (ended || machine.clock.now >= machine.clock.timeAt(seconds));
  }

  /** Whether the key was for us. */
  takeKey(now: number): boolean {
    if (!this.isHolding) return false;
    this.isDismissed ||= now >= this.deafUntil;
    this.deafUntil = Math.max(this.deafUntil, now + DEAF_MS.afterKey);
    return true;
  }

  private hold(now: number): void {
    this.isHolding = true;
    this.deafUntil = now + DEAF_MS.afterCrash;
    this.notices.holdWith('Press a key to leave.');
  }
}

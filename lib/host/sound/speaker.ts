/*
 * A player plays all that it is given, so whatever piles up before it makes every later sound late. Hence what
 * a busy host has made too late is dropped, and silence is not sent: in each one the player catches up.
 * Sound also piles up while a player starts, so one is kept ready for as long as any voice has a pitch.
 */
import type { Player } from './player';
import { SAMPLE_BYTES, SAMPLE_RATE, type Synthesizer } from './synthesizer';

const SAMPLES_PER_MS = SAMPLE_RATE / 1000;
/** The most that may be waiting to be played. */
const MOST_AHEAD = 50 * SAMPLES_PER_MS;
/** This much silence follows a sound, to push its end through the player's buffer. */
const TAIL = 40 * SAMPLES_PER_MS;
/** Otherwise a player is ended after this long a silence, so that sound which is off costs nothing. */
const IDLE_MS = 10_000;

/** Plays the machine's sound as it is made. */
export class Speaker {
  private inRealTime = true;
  private pending: Buffer[] = [];
  private tailLeft = 0;
  /** The real time at which the player will have played all that it has. */
  private playedUntil = -Infinity;

  /** With a `refusal`, no player is tried. */
  constructor(
    private readonly synthesizer: Synthesizer,
    private readonly player: Player,
    private readonly refusal?: string,
  ) {}

  /** Why there will be no sound. It is known only once there has been some to play. */
  get trouble(): string | undefined {
    if (this.playedUntil === -Infinity) return undefined;
    return this.refusal ?? (this.player.hasFailed ? 'No sound: no audio device was found.' : undefined);
  }

  get isPlaying(): boolean {
    return this.player.isOpen && performance.now() - this.playedUntil <= IDLE_MS;
  }

  /** Makes the sound up to the machine's present. */
  catchUp(): void {
    const { synthesizer } = this;
    const { due, holdsNote } = synthesizer;
    const wanted =
      this.inRealTime && !this.trouble ? Math.min(due, holdsNote ? MOST_AHEAD : this.tailLeft) : 0;
    if (wanted > 0) {
      this.pending.push(synthesizer.render(wanted));
      this.tailLeft = holdsNote ? TAIL : this.tailLeft - wanted;
    }
    synthesizer.skip(synthesizer.due);
  }

  /** To be called after each frame. Sound that is not made in real time is not played. */
  play(inRealTime: boolean): void {
    this.catchUp();
    this.inRealTime = inRealTime;
    const now = performance.now();
    if (this.pending.length > 0) this.send(Buffer.concat(this.pending.splice(0)), now);
    else if (this.synthesizer.isTuned && !this.refusal) this.player.open();
    else if (now - this.playedUntil > IDLE_MS) this.player.close();
  }

  stop(): void {
    this.pending = [];
    this.player.close();
  }

  private send(samples: Buffer, now: number): void {
    const start = Math.max(now, this.playedUntil);
    const room = Math.floor(MOST_AHEAD - (start - now) * SAMPLES_PER_MS);
    const newest = samples.subarray(Math.max(0, samples.length - room * SAMPLE_BYTES));
    this.playedUntil = start + newest.length / SAMPLE_BYTES / SAMPLES_PER_MS;
    if (!this.refusal) this.player.write(newest);
  }
}

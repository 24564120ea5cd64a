/*
 * Real time is cut into beats of a sixtieth of a second, each beginning with one of the machine's retraces.
 * In a beat the guest runs until it waits for the next retrace, or until the beat is over. Beats that the host
 * has missed are skipped: their time passes in the machine, but no instruction runs in them.
 *
 * Waking up costs more than a quiet frame does. So while nothing happens we doze, and run several beats a waking.
 */
import { FRAME_RATE } from '../abi/screen';
import type { Target } from '../target/target';

const BEAT_MS = 1000 / FRAME_RATE;
/** Timers are this imprecise, so a beat may begin this early. */
const SLACK_MS = 1;
/** However late the host wakes us, the guest gets this long. */
const SHORTEST_RUN_MS = 6;
/** Half a frame gives no picture, so a guest that draws in frames may take this long to finish one. */
const FRAME_RUN_MS = 100;
/** A longer gap is no slow host but a stopped process or a sleeping computer, and is not caught up. */
const PAUSE_MS = 2000;
/** The real clock is read between slices of instructions, which are sized to take about this long. */
const SLICE = { ms: 2, fewest: 500, most: 200_000 };
/** A guest that has not waited for a retrace in this many machine seconds does not draw in frames. */
const LONGEST_FRAME = 0.25;
const DOZE_BEATS = 5;

/** Makes machine time follow real time. */
export class Pacer {
  /** The real time at which machine time was 0, had it always run at `speed`. */
  private origin = 0;
  private speed = 0;
  private nextBeat = 0;
  private nextBeatAt = 0;
  private beatsPutOff = 0;
  private lastIdleAt = 0;
  /** The machine's clock as the last beat left it. A debugger may have moved it since, either way. */
  private leftAt = 0;
  private slice = SLICE.fewest;

  constructor(
    private readonly target: Target,
    private readonly wantedSpeed: () => number,
    private readonly lastSecond: number,
  ) {}

  /** Whether the guest is halfway through drawing, so that a picture now would be torn. */
  get midFrame(): boolean {
    return this.drawsInFrames && !this.target.idle && !this.target.ended;
  }

  get dozing(): boolean {
    return this.beatsPutOff > 0;
  }

  /** How many milliseconds to sleep before the next call of `advance`. */
  planSleep(isQuiet: boolean): number {
    this.beatsPutOff = isQuiet && this.target.idle ? DOZE_BEATS : 0;
    return Math.max(1, Math.ceil(this.nextBeatAt + this.beatsPutOff * BEAT_MS - performance.now()));
  }

  /** The time from the last beat to the next one will not count. */
  pause(): void {
    this.speed = 0;
  }

  /** Runs the beat that real time has reached, after any that were put off. */
  advance(): void {
    const now = performance.now();
    const { clock } = this.target.machine;
    const speed = this.wantedSpeed();
    const anchored = speed === this.speed && clock.now === this.leftAt && now - this.nextBeatAt < PAUSE_MS;
    this.speed = speed;
    this.nextBeatAt = now + BEAT_MS;
    if (speed === 0) return;
    if (clock.now < this.leftAt) this.lastIdleAt = -Infinity;
    if (!anchored) this.origin = now - (clock.seconds * 1000) / speed;

    const current = Math.floor((now + SLACK_MS - this.origin) / BEAT_MS);
    // A little lateness loses no frame of a doze.
    const first = anchored && this.dozing ? Math.max(this.nextBeat, current - 2 * DOZE_BEATS) : current;
    this.nextBeat = current + 1;
    this.nextBeatAt = this.origin + this.nextBeat * BEAT_MS;
    const allowance = this.drawsInFrames ? FRAME_RUN_MS : SHORTEST_RUN_MS;
    const deadline = Math.max(this.nextBeatAt - 2 * SLACK_MS, now + allowance);
    const startOf = (beat: number): number => Math.min(this.lastSecond, (beat * speed) / FRAME_RATE);
    for (let beat = first; beat <= current && this.speed !== 0; beat++) {
      this.target.skipTo(startOf(beat));
      this.run(startOf(beat + 1), deadline);
    }
    this.leftAt = clock.now;
  }

  private get drawsInFrames(): boolean {
    return this.speed === 1 && this.target.machine.clock.seconds - this.lastIdleAt < LONGEST_FRAME;
  }

  /** Runs the guest up to `end` in machine time, but not beyond `deadline` in real time. */
  private run(end: number, deadline: number): void {
    const { target, speed } = this;
    const { clock } = target.machine;
    let now = performance.now();
    while (clock.now < clock.timeAt(end) && !target.ended) {
      const sliceEnd = Math.min(end, (clock.now + this.slice) / clock.instructionsPerSecond);
      // In slow motion a retrace falls anywhere in a beat, so idleness does not end one.
      if (speed === 1) target.runUntilIdle(sliceEnd);
      else target.runUntil(sliceEnd);
      const began = now;
      now = performance.now();
      this.resizeSlice(now - began);
      if (target.idle) this.lastIdleAt = clock.seconds;
      if ((speed === 1 && target.idle) || now >= deadline || this.wantedSpeed() !== speed) break;
    }
    if (this.wantedSpeed() !== speed) this.pause();
  }

  private resizeSlice(tookMs: number): void {
    const size = tookMs > SLICE.ms ? this.slice >> 2 : this.slice * 2;
    this.slice = Math.min(SLICE.most, Math.max(SLICE.fewest, size));
  }
}

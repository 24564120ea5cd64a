import { TICKS_PER_TEN_SECONDS } from 'zeos-galaxian/libc';

const TICKS_PER_SAMPLE = 7;
const SAMPLES = 7;

/**
 * Frames per second, over the last two seconds or so. A tick lasts three frames, so samples are taken just as
 * the clock changes: that leaves an error of one frame instead of one tick.
 */
export class FrameCounter {
  /** 0 until there are two samples. */
  perSecond = 0;
  private readonly sampledTicks = new Int32Array(SAMPLES);
  private readonly sampledFrames = new Int32Array(SAMPLES);
  private samples = 0;
  private frames = 0;
  private nextSample = 0;

  /** Counts a frame that began at `now`, in ticks. */
  count(now: number): void {
    if (this.frames++ === 0) this.nextSample = now + 1;
    if (now < this.nextSample) return;
    this.nextSample = now + TICKS_PER_SAMPLE;
    this.sampledTicks[this.samples % SAMPLES] = now;
    this.sampledFrames[this.samples % SAMPLES] = this.frames;
    if (++this.samples === 1) return;
    const oldest = this.samples < SAMPLES ? 0 : this.samples % SAMPLES;
    const ticks = now - this.sampledTicks[oldest];
    const frames = this.frames - this.sampledFrames[oldest];
    this.perSecond = Math.trunc((frames * TICKS_PER_TEN_SECONDS + 5 * ticks) / (10 * ticks));
  }
}

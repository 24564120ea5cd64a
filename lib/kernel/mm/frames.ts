import { KERNEL_FRAMES, type PhysicalMemory } from '../../machine/memory';
import { panic } from '../support/panic';

/** Hands out the frames above the kernel's, and counts each one's users. A frame with no user is free. */
export class FrameAllocator {
  private readonly counts: Int32Array;
  /** A stack, with the lowest frame on top at boot. */
  private readonly freeFrames: number[] = [];

  constructor(private readonly memory: PhysicalMemory) {
    this.counts = new Int32Array(memory.frameCount);
    for (let frame = memory.frameCount - 1; frame >= KERNEL_FRAMES; frame--) this.freeFrames.push(frame);
  }

  get total(): number {
    return this.memory.frameCount - KERNEL_FRAMES;
  }

  /** Callers look here before they change anything, so that no failure has to be undone. */
  get free(): number {
    return this.freeFrames.length;
  }

  users(frame: number): number {
    return this.counts[frame];
  }

  /** A frame of zeros, with one user. */
  allocate(): number {
    const frame = this.take();
    this.memory.zeroFrame(frame);
    return frame;
  }

  /** A frame with the same bytes as `original`, and one user. */
  allocateCopy(original: number): number {
    const frame = this.take();
    this.memory.copyFrame(original, frame);
    return frame;
  }

  /** Adds a user. */
  retain(frame: number): number {
    if (!(this.counts[frame] > 0)) panic(`frame ${frame} is free, and cannot get another user`);
    this.counts[frame]++;
    return frame;
  }

  /** Removes a user. The last one frees the frame. */
  release(frame: number): void {
    if (!(this.counts[frame] > 0)) panic(`frame ${frame} was released more often than it was used`);
    if (--this.counts[frame] === 0) this.freeFrames.push(frame);
  }

  private take(): number {
    const frame = this.freeFrames.pop() ?? panic('a frame was taken without a check that one is free');
    this.counts[frame] = 1;
    return frame;
  }
}

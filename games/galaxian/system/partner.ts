import { FRAME_RATE } from 'zeos-galaxian/libc';
import { get_stats } from '../fallbacks/calls';

/** The other process. If the kernel kills it, for want of memory say, this one should not stay behind. */
export class Partner {
  private readonly stats = new Int32Array(7);
  private frames = 0;

  constructor(private readonly pid: number) {}

  /** To be asked each frame; it asks the kernel once a second. */
  isAlive(): boolean {
    return ++this.frames % FRAME_RATE !== 0 || get_stats(this.pid, this.stats) === 0;
  }
}

import { PAGE_SIZE } from '../../abi/memory-map';
import type { PhysicalMemory } from '../../machine/memory';

const FRAME_BYTES = PAGE_SIZE + 300;
/** Most of memory is zeros, which are compared this many frames at a time. */
const RUN_FRAMES = 16;
const ZEROS = new Uint8Array(RUN_FRAMES * PAGE_SIZE);
const ZERO_FRAME = ZEROS.subarray(0, PAGE_SIZE);

export interface SavedFrame {
  readonly frame: number;
  readonly contents: Uint8Array;
  readonly bytes: number;
}

/** Saves RAM, lowest frame first. It finds changes by comparing, so the CPU's stores need no bookkeeping. */
export class FrameSaver {
  private readonly ram: Buffer;
  private latest: SavedFrame[] = [];

  constructor(private readonly memory: PhysicalMemory) {
    this.ram = Buffer.from(memory.bytes.buffer, memory.bytes.byteOffset, memory.bytes.length);
  }

  /** A frame that has not changed gives the very record that it gave before. One never used gives none. */
  save(): SavedFrame[] {
    const saved: SavedFrame[] = [];
    this.compareWith(this.latest, (frame, isSame, old) => {
      if (isSame && old) saved.push(old);
      if (isSame) return;
      const contents = this.memory.bytes.slice(frame * PAGE_SIZE, (frame + 1) * PAGE_SIZE);
      saved.push({ frame, contents, bytes: FRAME_BYTES });
    });
    return (this.latest = saved);
  }

  restore(saved: SavedFrame[]): void {
    this.compareWith(saved, (frame, isSame, old) => {
      if (!isSame) this.memory.restoreFrame(frame, old?.contents ?? ZERO_FRAME);
    });
    this.latest = saved;
  }

  /** Visits at least the frames that differ, and those that `saved` has. */
  private compareWith(
    saved: SavedFrame[],
    visit: (frame: number, isSame: boolean, old?: SavedFrame) => void,
  ): void {
    const { frameCount } = this.memory;
    for (let first = 0, next = 0; first < frameCount; first += RUN_FRAMES) {
      const end = Math.min(frameCount, first + RUN_FRAMES);
      if ((saved[next]?.frame ?? end) >= end && this.holds(first, end, ZEROS)) continue;
      for (let frame = first; frame < end; frame++) {
        const old = saved[next]?.frame === frame ? saved[next++] : undefined;
        visit(frame, this.holds(frame, frame + 1, old?.contents ?? ZEROS), old);
      }
    }
  }

  private holds(first: number, end: number, contents: Uint8Array): boolean {
    return this.ram.compare(contents, 0, (end - first) * PAGE_SIZE, first * PAGE_SIZE, end * PAGE_SIZE) === 0;
  }
}

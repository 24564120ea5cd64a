import { PAGE_SHIFT, PAGE_SIZE } from '../abi/memory-map';
import { Arena } from './cpu/arena';

/** The first megabyte is the kernel's, and holds the VGA text. */
export const KERNEL_FRAMES = 256;

/**
 * RAM. Everything but the CPU changes it through these methods, so that the CPU notices changed code.
 * Beyond its end, writes are lost and reads give 0.
 */
export class PhysicalMemory {
  /** RAM is at its start. */
  readonly arena: Arena;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** Called when a watched byte is about to change. Its whole frame is then no longer watched. */
  onWatchedWrite: ((frame: number) => void) | undefined;
  /** For each frame with watched bytes, a 1 at the offset of each. */
  private readonly watched = new Map<number, Uint8Array>();

  constructor(readonly frameCount: number) {
    this.arena = new Arena(frameCount * PAGE_SIZE);
    this.bytes = this.arena.allocate(Uint8Array, frameCount * PAGE_SIZE);
    this.words = new Int32Array(this.bytes.buffer, 0, this.bytes.length / 4);
  }

  /** `address` is a multiple of 4. */
  readWord(address: number): number {
    return this.words[address >>> 2] | 0;
  }

  /** `address` is a multiple of 4. */
  writeWord(address: number, value: number): void {
    this.announceWrite(address, 4);
    this.words[address >>> 2] = value;
  }

  writeByte(address: number, value: number): void {
    this.announceWrite(address, 1);
    this.bytes[address] = value;
  }

  /** The bytes lie within one frame. */
  writeBytes(address: number, bytes: Uint8Array): void {
    this.announceWrite(address, bytes.length);
    this.bytes.set(bytes, address);
  }

  zeroFrame(frame: number): void {
    this.announceWrite(frame << PAGE_SHIFT, PAGE_SIZE);
    this.bytes.fill(0, frame << PAGE_SHIFT, (frame + 1) << PAGE_SHIFT);
  }

  copyFrame(from: number, to: number): void {
    this.announceWrite(to << PAGE_SHIFT, PAGE_SIZE);
    this.bytes.copyWithin(to << PAGE_SHIFT, from << PAGE_SHIFT, (from + 1) << PAGE_SHIFT);
  }

  /** Like `writeBytes` for a whole frame, but watched bytes that stay the same do not count as written. */
  restoreFrame(frame: number, bytes: Uint8Array): void {
    const start = frame << PAGE_SHIFT;
    const differs = (mark: number, offset: number): boolean =>
      mark !== 0 && bytes[offset] !== this.bytes[start + offset];
    if (this.watched.get(frame)?.some(differs)) this.announceWrite(start, PAGE_SIZE);
    this.bytes.set(bytes, start);
  }

  watch(address: number, length: number): void {
    const frame = address >>> PAGE_SHIFT;
    const marks = this.watched.get(frame) ?? new Uint8Array(PAGE_SIZE);
    marks.fill(1, address % PAGE_SIZE, (address % PAGE_SIZE) + length);
    this.watched.set(frame, marks);
  }

  isWatched(frame: number): boolean {
    return this.watched.has(frame);
  }

  unwatch(frame: number): void {
    this.watched.delete(frame);
  }

  private announceWrite(address: number, length: number): void {
    const frame = address >>> PAGE_SHIFT;
    const marks = this.watched.get(frame);
    if (marks === undefined) return;
    const start = address % PAGE_SIZE;
    for (let offset = start; offset < start + length; offset++) {
      if (marks[offset] === 0) continue;
      this.unwatch(frame);
      this.onWatchedWrite?.(frame);
      return;
    }
  }
}

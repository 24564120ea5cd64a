import { PAGE_SHIFT, PAGE_SIZE } from '../abi/memory-map';

/** The first megabyte is the kernel's, and holds the VGA text. */
export const KERNEL_FRAMES = 256;

/** RAM. Everything but the CPU changes it through these methods, so that the CPU notices changed code. */
export class PhysicalMemory {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;

  constructor(readonly frameCount: number) {
    this.bytes = new Uint8Array(frameCount * PAGE_SIZE);
    this.words = new Int32Array(this.bytes.buffer);
  }

  /** `address` is a multiple of 4. */
  readWord(address: number): number {
    return this.words[address >>> 2];
  }

  /** `address` is a multiple of 4. */
  writeWord(address: number, value: number): void {
    this.words[address >>> 2] = value;
  }

  /** The bytes lie within one frame. */
  writeBytes(address: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, address);
  }

  zeroFrame(frame: number): void {
    this.bytes.fill(0, frame << PAGE_SHIFT, (frame + 1) << PAGE_SHIFT);
  }

  copyFrame(from: number, to: number): void {
    this.bytes.copyWithin(to << PAGE_SHIFT, from << PAGE_SHIFT, (from + 1) << PAGE_SHIFT);
  }
}

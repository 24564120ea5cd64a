import { PAGE_SHIFT } from '../abi/memory-map';
import type { PhysicalMemory } from './memory';
import { directorySlot, frameOf, makeEntry, pageOf, PRESENT, tableSlot, USER, WRITABLE } from './paging';

const PAGE_COUNT = 2 ** (32 - PAGE_SHIFT);
const TO_READ = PRESENT | USER;
const TO_WRITE = PRESENT | USER | WRITABLE;

/** Turns ring 3's pages into frames. What it has once looked up, it believes until it is told to forget. */
export class Mmu {
  /**
   * The TLB as translated code reads it: for each page its frame's address, or 0 for "ask `translate`".
   * The host backs only the few parts of these arrays that are ever touched.
   */
  readonly readable: Int32Array;
  /** The same for stores. A frame that holds translated code is left out, so that its stores are seen. */
  readonly writable: Int32Array;
  /** Changes whenever an earlier answer of `translate` may have stopped being true. */
  epoch = 0;
  /** How many times the page tables have been walked. */
  walks = 0;
  /** For each page, its frame and the rights that both levels of the tables grant. */
  private readonly tlb = new Map<number, number>();
  private directoryFrame = 0;

  constructor(private readonly memory: PhysicalMemory) {
    this.readable = memory.arena.allocate(Int32Array, PAGE_COUNT);
    this.writable = memory.arena.allocate(Int32Array, PAGE_COUNT);
  }

  /** A write to CR3. */
  loadDirectory(frame: number): void {
    this.directoryFrame = frame;
    this.flush();
  }

  flush(): void {
    for (const page of this.tlb.keys()) this.readable[page] = this.writable[page] = 0;
    this.tlb.clear();
    this.epoch++;
  }

  /** `invlpg`. */
  invalidate(address: number): void {
    const page = pageOf(address);
    this.readable[page] = this.writable[page] = 0;
    this.tlb.delete(page);
    this.epoch++;
  }

  /** The frame behind `page`, or undefined if the access is a page fault. */
  translate(page: number, write: boolean): number | undefined {
    const rights = write ? TO_WRITE : TO_READ;
    let entry = this.tlb.get(page) ?? 0;
    if ((entry & rights) !== rights) {
      const stale = entry;
      entry = this.walk(page);
      if ((entry & rights) !== rights) return undefined;
      if (stale !== 0) this.epoch++;
      this.tlb.set(page, entry);
    }
    const frame = frameOf(entry);
    this.readable[page] = frame << PAGE_SHIFT;
    this.writable[page] = entry & WRITABLE && !this.memory.isWatched(frame) ? frame << PAGE_SHIFT : 0;
    return frame;
  }

  /** Watches bytes within one frame, for ring 3's stores as well as the kernel's. */
  watch(address: number, length: number): void {
    const frame = address >>> PAGE_SHIFT;
    if (!this.memory.isWatched(frame)) {
      for (const [page, entry] of this.tlb) if (frameOf(entry) === frame) this.writable[page] = 0;
    }
    this.memory.watch(address, length);
  }

  private walk(page: number): number {
    this.walks++;
    const table = this.readEntry(directorySlot(this.directoryFrame, page));
    if (!(table & PRESENT)) return 0;
    const entry = this.readEntry(tableSlot(frameOf(table), page));
    return makeEntry(frameOf(entry), table & entry & TO_WRITE);
  }

  /** An entry that points beyond the end of memory counts as absent. */
  private readEntry(slot: number): number {
    const entry = this.memory.readWord(slot);
    return frameOf(entry) < this.memory.frameCount ? entry : 0;
  }
}

import { PAGE_SHIFT, PAGE_SIZE } from '../abi/memory-map';
import type { Access } from './cpu/trap';
import type { PhysicalMemory } from './memory';
import {
  ACCESSED,
  directorySlot,
  DIRTY,
  ENTRIES_PER_TABLE,
  frameOf,
  makeEntry,
  pageOf,
  PRESENT,
  tableSlot,
  USER,
  WRITABLE,
} from './paging';
import type { Observer } from './pc/observer';

const PAGE_COUNT = 2 ** (32 - PAGE_SHIFT);
const RIGHTS = PRESENT | USER | WRITABLE;
/** In the TLB: the tables have stopped granting what this entry does. */
const STALE = 0x200;

/**
 * The TLB as translated code reads it, in ring 3 or in the others: for each page its frame's address, or 0 for
 * "ask `translate`". The host backs only the few parts of these arrays that are ever touched.
 */
export interface TlbView {
  readonly isUser: boolean;
  readonly readable: Int32Array;
  /** A frame that holds translated code or page tables is left out, so that its stores are seen. */
  readonly writable: Int32Array;
}

/** What CR0 and CR3 say. */
interface Mode {
  readonly directory: number;
  readonly paging: boolean;
  /** Read-only pages are so for ring 0 too. */
  readonly writeProtect: boolean;
}

export interface MmuState {
  readonly mode: Mode;
  readonly tlb: ReadonlyMap<number, number>;
  readonly tables: ReadonlyMap<number, number>;
}

/** Turns pages into frames. What it has once looked up, it believes until it is told to forget. */
export class Mmu {
  readonly user: TlbView;
  readonly supervisor: TlbView;
  /** The one of these whose rights count now. */
  view: TlbView;
  /** Changes whenever an earlier answer of `translate` may have stopped being true. */
  epoch = 0;
  /** How many times the TLB has been filled. */
  fills = 0;
  /** There is one if the kernel is machine code. Only then are accessed and dirty bits kept, and the tables watched. */
  observer: Observer | undefined;
  private mode: Mode = { directory: 0, paging: true, writeProtect: false };
  /** For each page, its frame, the rights that both levels of the tables grant, and DIRTY. */
  private tlb = new Map<number, number>();
  /** The frames of the tables that the TLB has been filled from, by the first page of each. */
  private tables = new Map<number, number>();
  private hidden: ReadonlySet<number> = new Set();

  constructor(private readonly memory: PhysicalMemory) {
    const table = (): Int32Array => memory.arena.allocate(Int32Array, PAGE_COUNT);
    this.view = this.user = { isUser: true, readable: table(), writable: table() };
    this.supervisor = { isUser: false, readable: table(), writable: table() };
  }

  /** The frame that CR3 names. */
  get directory(): number {
    return this.mode.directory;
  }

  /** A write to CR3. */
  loadDirectory(directory: number): void {
    this.setMode({ ...this.mode, directory });
  }

  setMode(mode: Mode): void {
    this.mode = mode;
    this.flush();
  }

  flush(): void {
    for (const page of this.tlb.keys()) this.withdraw(page);
    this.tlb.clear();
    if (this.tables.size > 0) this.tables.clear();
    this.epoch++;
  }

  /** `invlpg`. */
  invalidate(address: number): void {
    this.withdraw(pageOf(address));
    this.tlb.delete(pageOf(address));
    this.epoch++;
  }

  /** The frame behind `address`, or undefined if the access is a page fault. */
  translate(address: number, access: Access): number | undefined {
    const page = pageOf(address);
    const rights = this.rightsFor(access, this.view);
    let entry = this.tlb.get(page) ?? 0;
    if (!grants(entry, access === 'write' ? rights | DIRTY : rights)) {
      if (entry !== 0) this.invalidate(address);
      entry = this.walk(page);
      if (!grants(entry, rights)) return undefined;
      entry = this.fill(page, entry, access === 'write');
    } else if (entry & STALE && this.disagrees(page, entry, rights)) {
      this.observer?.staleAccess?.(address >>> 0, access, entry & ~STALE);
      this.tlb.set(page, (entry &= ~STALE));
    }
    if (access === 'write' && ((entry & STALE ? this.walk(page) : entry) & RIGHTS) === (PRESENT | USER))
      this.observer?.wroteReadOnly?.(address >>> 0, frameOf(entry));
    this.publish(page, entry);
    return frameOf(entry);
  }

  /** Where a byte lies that `translate` has just allowed an access to. Unsigned. */
  physical(address: number): number {
    return frameOf(this.tlb.get(pageOf(address)) as number) * PAGE_SIZE + (address & (PAGE_SIZE - 1));
  }

  /** What the tables say of a page: its frame and rights, or 0 if it is absent. This changes nothing. */
  walk(page: number): number {
    if (!this.mode.paging) return makeEntry(page, RIGHTS);
    const table = this.memory.readWord(directorySlot(this.mode.directory, page));
    if (!(table & PRESENT)) return 0;
    const entry = this.memory.readWord(tableSlot(frameOf(table), page));
    return entry & PRESENT ? makeEntry(frameOf(entry), (table & entry & RIGHTS) | (entry & DIRTY)) : 0;
  }

  /** Watches bytes within one frame, for the CPU's stores as well as the kernel's. */
  watch(address: number, length: number): void {
    const frame = address >>> PAGE_SHIFT;
    if (!this.memory.isWatched(frame)) this.withdrawStores(frame);
    this.memory.watch(address, length);
  }

  /** Makes every access to these pages, and no longer to any others, go the slow way. */
  hide(pages: ReadonlySet<number>): void {
    this.hidden = pages;
    for (const page of pages) this.withdraw(page);
  }

  /** The CPU has stored into the word at this physical address, the slow way. */
  noteStore(address: number): void {
    const [frame, index] = [address >>> PAGE_SHIFT, (address & (PAGE_SIZE - 1)) >> 2];
    for (const [firstPage, table] of this.tables) {
      if (frame === table) this.recheck(firstPage + index);
      if (frame !== this.mode.directory || firstPage !== index * ENTRIES_PER_TABLE) continue;
      for (let i = 0; i < ENTRIES_PER_TABLE; i++) this.recheck(firstPage + i);
    }
  }

  save(): MmuState {
    return { mode: this.mode, tlb: new Map(this.tlb), tables: new Map(this.tables) };
  }

  restore({ mode, tlb, tables }: MmuState): void {
    this.setMode(mode);
    this.tlb = new Map(tlb);
    this.tables = new Map(tables);
  }

  private rightsFor(access: Access, { isUser }: TlbView): number {
    const needsWritable = access === 'write' && (isUser || this.mode.writeProtect);
    return PRESENT | (isUser ? USER : 0) | (needsWritable ? WRITABLE : 0);
  }

  private fill(page: number, found: number, write: boolean): number {
    const marks = this.observer !== undefined && this.mode.paging;
    if (marks) this.markUsed(page, write ? ACCESSED | DIRTY : ACCESSED);
    const entry = write || !marks ? found | DIRTY : found;
    this.tlb.set(page, entry);
    this.fills++;
    return entry;
  }

  private markUsed(page: number, bits: number): void {
    const { memory, tables } = this;
    const { directory } = this.mode;
    const upper = directorySlot(directory, page);
    const table = frameOf(memory.readWord(upper));
    const lower = tableSlot(table, page);
    memory.writeWord(upper, memory.readWord(upper) | ACCESSED);
    memory.writeWord(lower, memory.readWord(lower) | bits);
    const firstPage = page - (page % ENTRIES_PER_TABLE);
    if (tables.get(firstPage) === table) return;
    tables.set(firstPage, table);
    this.withdrawStores(table);
  }

  private recheck(page: number): void {
    const entry = this.tlb.get(page);
    if (entry === undefined) return;
    const isStale = this.disagrees(page, entry, entry & RIGHTS);
    this.tlb.set(page, isStale ? entry | STALE : entry & ~STALE);
    if (!isStale) return;
    this.withdraw(page);
    this.epoch++;
    if (!(entry & STALE)) this.observer?.entryChanged?.(page);
  }

  private disagrees(page: number, cached: number, rights: number): boolean {
    const entry = this.walk(page);
    return !grants(entry, rights) || frameOf(entry) !== frameOf(cached);
  }

  /** Lets translated code use the entry by itself, as far as nobody needs to see that. */
  private publish(page: number, entry: number): void {
    const frame = frameOf(entry);
    if (entry & STALE || frame >= this.memory.frameCount || this.hidden.has(page)) return;
    const base = frame << PAGE_SHIFT;
    const takesStores =
      grants(entry, WRITABLE | DIRTY) && !this.memory.isWatched(frame) && !this.isTable(frame);
    if (entry & USER) setPage(this.user, page, base, takesStores ? base : 0);
    if (this.observer) setPage(this.supervisor, page, base, takesStores ? base : 0);
  }

  private isTable(frame: number): boolean {
    for (const table of this.tables.values())
      if (frame === table || frame === this.mode.directory) return true;
    return false;
  }

  private withdraw(page: number): void {
    setPage(this.user, page, 0, 0);
    if (this.observer) setPage(this.supervisor, page, 0, 0);
  }

  private withdrawStores(frame: number): void {
    for (const [page, entry] of this.tlb) if (frameOf(entry) === frame) this.withdraw(page);
  }
}

function grants(entry: number, rights: number): boolean {
  return (entry & rights) === rights;
}

function setPage({ readable, writable }: TlbView, page: number, forLoads: number, forStores: number): void {
  readable[page] = forLoads;
  writable[page] = forStores;
}

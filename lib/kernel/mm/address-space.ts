import { USER_LAST } from '../../abi/memory-map';
import type { PhysicalMemory } from '../../machine/memory';
import type { Mmu } from '../../machine/mmu';
import { PageTables } from '../../machine/page-tables';
import { directorySlot, frameOf, makeEntry, pageOf, tableSlot } from '../../machine/paging';
import type { Journal } from '../../target/journal';
import { panic } from '../support/panic';
import type { FrameAllocator } from './frames';
import { PRIVATE_PAGE } from './page-flags';

const LAST_PAGE = pageOf(USER_LAST);

/** All that memory management works with. It knows nothing of processes. */
export interface Mm {
  readonly memory: PhysicalMemory;
  readonly mmu: Mmu;
  readonly frames: FrameAllocator;
  readonly journal: Journal;
}

/**
 * One process's page tables. They live in simulated memory, where the MMU reads them, and nowhere else.
 * Each entry is one user of its frame. Whoever changes an entry must also see to the TLB.
 */
export class AddressSpace extends PageTables {
  /** Every page from `endPage` up to this one is taken. It spares `lowestFreePage` a long search. */
  private searchFrom: number;

  /** Takes one frame, for the directory. `endPage` is the first page above the program. */
  constructor(
    readonly mm: Mm,
    readonly endPage: number,
  ) {
    super(mm.memory, mm.frames.allocate());
    this.searchFrom = endPage;
  }

  /** Points the page at `frame`. The caller has counted this user, and releases any frame it replaces. */
  map(page: number, frame: number, flags: number): void {
    const table = this.tableFor(page) ?? this.addTableFor(page);
    this.memory.writeWord(tableSlot(table, page), makeEntry(frame, flags));
  }

  /** Releases the page's frame, and its table if that is left empty. */
  unmap(page: number): void {
    const { frames } = this.mm;
    const entry = this.entry(page) || panic(`page ${page} is not mapped, and cannot be unmapped`);
    const table = this.tableFor(page) as number;
    frames.release(frameOf(entry));
    this.memory.writeWord(tableSlot(table, page), 0);
    if (page >= this.endPage) this.searchFrom = Math.min(this.searchFrom, page);
    if (this.entriesOf(table).findLast((it) => it !== 0) === undefined) {
      this.memory.writeWord(directorySlot(this.directory, page), 0);
      frames.release(table);
    }
  }

  lowestFreePage(): number | undefined {
    while (this.searchFrom <= LAST_PAGE && this.entry(this.searchFrom) !== 0) this.searchFrom++;
    return this.searchFrom <= LAST_PAGE ? this.searchFrom : undefined;
  }

  /** Releases every page, every table and the directory. A frame that others still use stays theirs. */
  destroy(): void {
    const { frames } = this.mm;
    this.forEachPage((_page, entry) => frames.release(frameOf(entry)));
    for (const table of this.tables()) frames.release(table.frame);
    frames.release(this.directory);
  }

  private addTableFor(page: number): number {
    const table = this.mm.frames.allocate();
    // The directory allows everything, and leaves it to each page's entry to say no.
    this.memory.writeWord(directorySlot(this.directory, page), makeEntry(table, PRIVATE_PAGE));
    return table;
  }
}

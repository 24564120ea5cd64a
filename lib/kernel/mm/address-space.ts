import { USER_LAST } from '../../abi/memory-map';
import type { PhysicalMemory } from '../../machine/memory';
import {
  directorySlot,
  ENTRIES_PER_TABLE,
  frameOf,
  makeEntry,
  pageOf,
  tableSlot,
} from '../../machine/paging';
import { panic } from '../panic';
import type { FrameAllocator } from './frames';
import { PRIVATE_PAGE } from './page-flags';

const LAST_PAGE = pageOf(USER_LAST);

/** A page table, and the first of the pages that it covers. */
interface Table {
  frame: number;
  firstPage: number;
}

/**
 * One process's page tables. They live in simulated memory, where the MMU reads them, and nowhere else.
 * Each entry is one user of its frame. Whoever changes an entry must also see to the TLB.
 */
export class AddressSpace {
  /** The frame that CR3 names while the process runs. */
  readonly directory: number;
  /** Every page from `endPage` up to this one is taken. It spares `lowestFreePage` a long search. */
  private searchFrom: number;

  /** Takes one frame. `endPage` is the first page above the program. */
  constructor(
    private readonly memory: PhysicalMemory,
    private readonly frames: FrameAllocator,
    readonly endPage: number,
  ) {
    this.directory = frames.allocate();
    this.searchFrom = endPage;
  }

  /** The page's entry, or 0 if it is not mapped. */
  entry(page: number): number {
    const table = this.tableFor(page);
    return table === 0 ? 0 : this.memory.readWord(tableSlot(table, page));
  }

  /** Whether mapping `page` would take a frame for a new table. */
  lacksTableFor(page: number): boolean {
    return this.tableFor(page) === 0;
  }

  /** Points the page at `frame`. The caller has counted this user, and releases any frame it replaces. */
  map(page: number, frame: number, flags: number): void {
    let table = this.tableFor(page);
    if (table === 0) {
      table = this.frames.allocate();
      // The directory allows everything, and leaves it to each page's entry to say no.
      this.memory.writeWord(directorySlot(this.directory, page), makeEntry(table, PRIVATE_PAGE));
    }
    this.memory.writeWord(tableSlot(table, page), makeEntry(frame, flags));
  }

  /** Releases the page's frame, and its table if that is left empty. */
  unmap(page: number): void {
    const entry = this.entry(page) || panic(`page ${page} is not mapped, and cannot be unmapped`);
    const table = this.tableFor(page);
    this.frames.release(frameOf(entry));
    this.memory.writeWord(tableSlot(table, page), 0);
    if (page >= this.endPage) this.searchFrom = Math.min(this.searchFrom, page);
    if (this.entriesOf(table).findLast((it) => it !== 0) === undefined) {
      this.memory.writeWord(directorySlot(this.directory, page), 0);
      this.frames.release(table);
    }
  }

  lowestFreePage(): number | undefined {
    while (this.searchFrom <= LAST_PAGE && this.entry(this.searchFrom) !== 0) this.searchFrom++;
    return this.searchFrom <= LAST_PAGE ? this.searchFrom : undefined;
  }

  tables(): Table[] {
    const tables: Table[] = [];
    this.forEachEntry(this.directory, (index, entry) => {
      tables.push({ frame: frameOf(entry), firstPage: index * ENTRIES_PER_TABLE });
    });
    return tables;
  }

  /** Visits the mapped pages from the lowest up. `visit` may change or unmap the page that it is given. */
  forEachPage(visit: (page: number, entry: number) => void): void {
    for (const { frame, firstPage } of this.tables()) {
      this.forEachEntry(frame, (index, entry) => visit(firstPage + index, entry));
    }
  }

  /** Releases every page, every table and the directory. */
  destroy(): void {
    this.forEachPage((_page, entry) => this.frames.release(frameOf(entry)));
    for (const table of this.tables()) this.frames.release(table.frame);
    this.frames.release(this.directory);
  }

  private tableFor(page: number): number {
    return frameOf(this.memory.readWord(directorySlot(this.directory, page)));
  }

  private entriesOf(table: number): Int32Array {
    return this.memory.words.subarray(table * ENTRIES_PER_TABLE, (table + 1) * ENTRIES_PER_TABLE);
  }

  private forEachEntry(table: number, visit: (index: number, entry: number) => void): void {
    const entries = this.entriesOf(table);
    for (let index = 0; index < entries.length; index++) {
      if (entries[index] !== 0) visit(index, entries[index]);
    }
  }
}

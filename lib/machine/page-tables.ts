import { PAGE_SHIFT, PAGE_SIZE } from '../abi/memory-map';
import type { PhysicalMemory } from './memory';
import { directorySlot, ENTRIES_PER_TABLE, frameOf, pageOf, PRESENT, tableSlot } from './paging';

/** A page table, and the first of the pages that it covers. */
interface Table {
  frame: number;
  firstPage: number;
}

/** An address space as its tables in memory have it. Looking takes no fault, and leaves the TLB alone. */
export class PageTables {
  /** `directory` is the frame that CR3 names. */
  constructor(
    readonly memory: PhysicalMemory,
    readonly directory: number,
  ) {}

  /** The page's entry, or 0 if it is not mapped. */
  entry(page: number): number {
    const table = this.tableFor(page);
    return table === undefined ? 0 : this.entryAt(tableSlot(table, page));
  }

  /** The frame of the table that covers `page`, if there is one. */
  tableFor(page: number): number | undefined {
    const entry = this.entryAt(directorySlot(this.directory, page));
    return entry === 0 ? undefined : frameOf(entry);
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

  /** Where `address` lies in physical memory, if it is mapped. */
  physical(address: number): number | undefined {
    const entry = this.entry(pageOf(address));
    return entry === 0 ? undefined : (frameOf(entry) << PAGE_SHIFT) + (address & (PAGE_SIZE - 1));
  }

  readByte(address: number): number | undefined {
    const at = this.physical(address);
    return at === undefined ? undefined : this.memory.bytes[at];
  }

  /** A signed 32-bit word, which may lie across two pages. */
  readWord(address: number): number | undefined {
    if (address % 4 === 0) {
      const at = this.physical(address);
      return at === undefined ? undefined : this.memory.readWord(at);
    }
    const bytes = [3, 2, 1, 0].map((i) => this.readByte(address + i));
    return bytes.every((byte) => byte !== undefined)
      ? bytes.reduce((word, byte) => (word << 8) | byte)
      : undefined;
  }

  protected entriesOf(table: number): Int32Array {
    return this.memory.words.subarray(table * ENTRIES_PER_TABLE, (table + 1) * ENTRIES_PER_TABLE);
  }

  private entryAt(slot: number): number {
    const entry = this.memory.readWord(slot);
    return this.isMapping(entry) ? entry : 0;
  }

  /** An entry that points beyond the end of memory has nothing to show, and counts as absent. */
  private isMapping(entry: number): boolean {
    return (entry & PRESENT) !== 0 && frameOf(entry) < this.memory.frameCount;
  }

  private forEachEntry(table: number, visit: (index: number, entry: number) => void): void {
    const entries = this.entriesOf(table);
    for (let index = 0; index < entries.length; index++) {
      if (this.isMapping(entries[index])) visit(index, entries[index]);
    }
  }
}

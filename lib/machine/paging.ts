/*
 * The i386's two-level page tables. An address picks an entry of the directory, which names a table,
 * and an entry of that table, which names a frame:
 *
 *   address   | 31  directory index  22 | 21  table index  12 | 11        offset         0 |
 *   entry     | 31                  frame                  12 | 11 kernel's 9 | . D A . . U W P |
 */
import { PAGE_SHIFT, PAGE_SIZE } from '../abi/memory-map';

export const ENTRIES_PER_TABLE = 1024;

export const PRESENT = 0x1;
export const WRITABLE = 0x2;
export const USER = 0x4;
export const ACCESSED = 0x20;
export const DIRTY = 0x40;

export function pageOf(address: number): number {
  return address >>> PAGE_SHIFT;
}

export function frameOf(entry: number): number {
  return entry >>> PAGE_SHIFT;
}

export function makeEntry(frame: number, flags: number): number {
  return (frame << PAGE_SHIFT) | flags;
}

/** The physical address of the directory entry that covers `page`. */
export function directorySlot(directoryFrame: number, page: number): number {
  return directoryFrame * PAGE_SIZE + (page >>> 10) * 4;
}

/** The physical address of the table entry for `page`. */
export function tableSlot(tableFrame: number, page: number): number {
  return tableFrame * PAGE_SIZE + (page % ENTRIES_PER_TABLE) * 4;
}

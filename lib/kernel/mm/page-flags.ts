/*
 * The four kinds of user page. The MMU ignores bits 9 to 11 of an entry, so the kernel notes there why a
 * page is as it is.
 */
import { PRESENT, USER, WRITABLE } from '../../machine/paging';

/** Read-only to the MMU, but the process may write: its first store faults and gets it a copy. */
export const COPY_ON_WRITE = 1 << 9;
/** Attached by `shmat`: it stays shared across `fork`. */
export const SHARED = 1 << 10;

export const CODE_PAGE = PRESENT | USER;
export const PRIVATE_PAGE = PRESENT | USER | WRITABLE;
export const COW_PAGE = PRESENT | USER | COPY_ON_WRITE;
export const SHARED_PAGE = PRESENT | USER | WRITABLE | SHARED;

export function flagsOf(entry: number): number {
  return entry & 0xfff;
}

/*
 * A process's address space, unless its ELF file says otherwise:
 *
 *   0x00000000  the kernel's: any access faults
 *   0x00100000  code, read-only
 *   0x00108000  data, growing up  \ 20 pages
 *   0x0011BFF0  stack, growing down /
 *   0x0011C000  free for shared pages
 *   0x80000000  the end of user space
 */

export const PAGE_SHIFT = 12;
export const PAGE_SIZE = 4096;

export const USER_START = 0x100000;
/** The last user address. One more would not be a positive 32-bit integer. */
export const USER_LAST = 0x7fffffff;

export const CODE_START = 0x100000;
export const DATA_START = 0x108000;
export const DATA_PAGES = 20;

/** ESP starts this many bytes below the end of the data pages. */
export const STACK_GAP = 16;

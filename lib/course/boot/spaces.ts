/* What page tables alone say of who shares what. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { KERNEL_FRAMES } from '../../machine/memory';
import { PageTables } from '../../machine/page-tables';
import { directorySlot, frameOf, pageOf, PRESENT, USER, WRITABLE } from '../../machine/paging';

/** How much of a stack's top must be alike in parent and child. */
const STACK_COMPARED = 64;

/**
 * The course's `fork` gives a child the kernel's pages with the user's bit set, so that bit alone does not tell.
 * They are the first megabyte, at its own addresses.
 */
export function isUserPage(page: number, entry: number): boolean {
  return (entry & USER) !== 0 && !(page < KERNEL_FRAMES && frameOf(entry) === page);
}

export function forEachUserPage(space: PageTables, visit: (page: number, entry: number) => void): void {
  space.forEachPage((page, entry) => isUserPage(page, entry) && visit(page, entry));
}

export function readOnlyPages(space: PageTables): Set<number> {
  const pages = new Set<number>();
  forEachUserPage(space, (page, entry) => entry & WRITABLE || pages.add(page));
  return pages;
}

export function mapsFrame(space: PageTables, frame: number): boolean {
  let found = false;
  forEachUserPage(space, (_, entry) => (found ||= frameOf(entry) === frame));
  return found;
}

/**
 * A child's directory is not in CR3 until the child runs. But it is somewhere in memory: one that nobody has
 * `taken`, with its parent's kernel and its parent's stack, be that the same frame or a copy.
 */
export function findChildSpace(
  parent: PageTables,
  taken: Set<number>,
  kernelAddress: number,
  esp: number,
): PageTables | undefined {
  const { memory } = parent;
  const [kernel, stack = 0] = [parent.physical(kernelAddress), parent.physical(esp)];
  const length = Math.min(STACK_COMPARED, PAGE_SIZE - (esp % PAGE_SIZE));
  const top = memory.bytes.subarray(stack, stack + length);
  const isCopied = (parent.entry(pageOf(esp)) & WRITABLE) !== 0;
  for (let frame = 0; frame < memory.frameCount; frame++) {
    const tableEntry = memory.readWord(directorySlot(frame, pageOf(esp)));
    if ((tableEntry & (PRESENT | USER)) !== (PRESENT | USER) || taken.has(frame)) continue;
    const space = new PageTables(memory, frame);
    const at = space.physical(esp);
    if (at === undefined || space.physical(kernelAddress) !== kernel) continue;
    if (at === stack || (isCopied && top.every((byte, i) => byte === memory.bytes[at + i]))) return space;
  }
  return undefined;
}

/** Of the child's pages that are not code. */
export function countInherited(
  parent: PageTables,
  child: PageTables,
  codePages: ReadonlySet<number>,
): { cowPages: number; copiedPages: number } {
  const counts = { cowPages: 0, copiedPages: 0 };
  forEachUserPage(child, (page, entry) => {
    if (codePages.has(page)) return;
    if (frameOf(entry) !== frameOf(parent.entry(page))) counts.copiedPages++;
    else if (!(entry & WRITABLE)) counts.cowPages++;
  });
  return counts;
}

/* What page tables alone say of who shares what. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { PageTables } from '../../machine/page-tables';
import { directorySlot, frameOf, pageOf, PRESENT, USER, WRITABLE } from '../../machine/paging';

/** How much of a stack's top must be alike in parent and child. */
const STACK_COMPARED = 64;

export function forEachUserPage(space: PageTables, visit: (page: number, entry: number) => void): void {
  space.forEachPage((page, entry) => entry & USER && visit(page, entry));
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
 * `taken`, with its parent's kernel and the same words on its stack. One that shares the stack's frame comes first.
 */
export function findChildSpace(
  parent: PageTables,
  taken: Set<number>,
  kernelAddress: number,
  esp: number,
): PageTables | undefined {
  const { memory } = parent;
  const length = Math.min(STACK_COMPARED, PAGE_SIZE - (esp % PAGE_SIZE));
  const stackOf = (space: PageTables): string =>
    Array.from({ length }, (_, offset) => space.readByte(esp + offset)).join();
  const [kernel, stack] = [parent.physical(kernelAddress), stackOf(parent)];
  const candidates: PageTables[] = [];
  for (let frame = 0; frame < memory.frameCount; frame++) {
    const tableEntry = memory.readWord(directorySlot(frame, pageOf(esp)));
    if ((tableEntry & (PRESENT | USER)) !== (PRESENT | USER) || taken.has(frame)) continue;
    const space = new PageTables(memory, frame);
    if (space.physical(kernelAddress) === kernel && stackOf(space) === stack) candidates.push(space);
  }
  return candidates.find((space) => space.physical(esp) === parent.physical(esp)) ?? candidates[0];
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

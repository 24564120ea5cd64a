import { frameOf } from '../../machine/paging';
import { AddressSpace } from './address-space';
import { COW_PAGE, flagsOf, PRIVATE_PAGE } from './page-flags';

export type ForkKind = 'cow' | 'copy';

interface Duplicate {
  space: AddressSpace;
  cowPages: number;
  copiedPages: number;
}

/**
 * The memory half of `fork`. Code and shared pages get one more user. A writable private page becomes
 * copy-on-write in both processes, or with `--fork copy` is copied at once, as in the course's first kernel.
 * Gives undefined, with nothing changed, if there are too few frames.
 */
export function duplicateAddressSpace(parent: AddressSpace, kind: ForkKind): Duplicate | undefined {
  const { frames, mmu } = parent.mm;
  if (frames.free < framesNeeded(parent, kind)) return undefined;

  const child = new AddressSpace(parent.mm, parent.endPage);
  let cowPages = 0;
  let copiedPages = 0;
  parent.forEachPage((page, entry) => {
    const frame = frameOf(entry);
    const flags = flagsOf(entry);
    if (flags !== PRIVATE_PAGE && flags !== COW_PAGE) {
      child.map(page, frames.retain(frame), flags);
    } else if (kind === 'copy') {
      child.map(page, frames.allocateCopy(frame), PRIVATE_PAGE);
      copiedPages++;
    } else {
      parent.map(page, frame, COW_PAGE);
      child.map(page, frames.retain(frame), COW_PAGE);
      cowPages++;
    }
  });

  // The TLB still says that the parent may write to the pages that it has just lost.
  mmu.flush();
  return { space: child, cowPages, copiedPages };
}

/** A directory, the tables, and any pages that are copied at once. */
function framesNeeded(parent: AddressSpace, kind: ForkKind): number {
  let needed = 1 + parent.tables().length;
  if (kind === 'copy') {
    parent.forEachPage((_page, entry) => {
      if (flagsOf(entry) === PRIVATE_PAGE) needed++;
    });
  }
  return needed;
}

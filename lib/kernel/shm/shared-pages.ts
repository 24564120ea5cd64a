import { Errno } from '../../abi/errno';
import { PAGE_SHIFT, PAGE_SIZE, USER_LAST, USER_START } from '../../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../../abi/syscalls';
import { frameOf, pageOf } from '../../machine/paging';
import type { AddressSpace, Mm } from '../mm/address-space';
import { SHARED, SHARED_PAGE } from '../mm/page-flags';

interface SharedPage {
  readonly id: number;
  readonly frame: number;
  /** Set by `shmrm`: zero the page when its last mapping goes. */
  marked: boolean;
}

/** The ten shared pages. The kernel is a user of each one's frame, so the content outlasts every process. */
export class SharedPages {
  readonly pages: readonly SharedPage[];

  constructor(private readonly mm: Mm) {
    this.pages = Array.from({ length: SHARED_PAGE_COUNT }, (_, id) => ({
      id,
      frame: mm.frames.allocate(),
      marked: false,
    }));
  }

  mappings({ frame }: SharedPage): number {
    return this.mm.frames.users(frame) - 1;
  }

  /** `shmat`. Gives the address, or -errno. */
  attach(space: AddressSpace, id: number, wish: number): number {
    const shared = this.pages[id] as SharedPage | undefined;
    if (shared === undefined || wish % PAGE_SIZE !== 0) return -Errno.EINVAL;
    const available = wish >= USER_START && wish <= USER_LAST && space.entry(pageOf(wish)) === 0;
    const page = available ? pageOf(wish) : space.lowestFreePage();
    if (page === undefined) return -Errno.ENOMEM;
    if (space.tableFor(page) === undefined && this.mm.frames.free === 0) return -Errno.ENOMEM;

    const { frame } = shared;
    const address = page << PAGE_SHIFT;
    space.map(page, this.mm.frames.retain(frame), SHARED_PAGE);
    this.mm.journal.note({ event: 'shmat', id, address, frame, mappings: this.mappings(shared) });
    return address;
  }

  /** `shmdt`. Gives 0, or -errno. */
  detach(space: AddressSpace, address: number): number {
    const page = pageOf(address);
    const frame = frameOf(space.entry(page));
    const shared = this.pages.find((candidate) => candidate.frame === frame);
    if (shared === undefined || address % PAGE_SIZE !== 0) return -Errno.EINVAL;

    space.unmap(page);
    this.mm.mmu.invalidate(address);
    const zeroed = this.zeroIfDue(shared);
    const mappings = this.mappings(shared);
    this.mm.journal.note({ event: 'shmdt', id: shared.id, address, mappings, zeroed });
    return 0;
  }

  detachAll(space: AddressSpace): void {
    space.forEachPage((page, entry) => {
      if (entry & SHARED) this.detach(space, page << PAGE_SHIFT);
    });
  }

  /** `shmrm`. Gives 0, or -errno. */
  mark(id: number): number {
    const shared = this.pages[id] as SharedPage | undefined;
    if (shared === undefined) return -Errno.EINVAL;
    shared.marked = true;
    const zeroed = this.zeroIfDue(shared);
    this.mm.journal.note({ event: 'shmrm', id, mappings: this.mappings(shared), zeroed });
    return 0;
  }

  private zeroIfDue(shared: SharedPage): boolean {
    if (!shared.marked || this.mappings(shared) > 0) return false;
    this.mm.memory.zeroFrame(shared.frame);
    shared.marked = false;
    return true;
  }
}

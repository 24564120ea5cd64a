import { Errno } from '../../abi/errno';
import { PAGE_SHIFT, PAGE_SIZE, USER_LAST, USER_START } from '../../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../../abi/syscalls';
import type { Machine } from '../../machine/machine';
import { frameOf, pageOf } from '../../machine/paging';
import type { Events } from '../../target/events';
import type { FrameAllocator } from '../mm/frames';
import { SHARED, SHARED_PAGE } from '../mm/page-flags';
import type { Process } from '../sched/process';

const DETACHED_PAGES_REMEMBERED = 32;

interface SharedPage {
  readonly id: number;
  readonly frame: number;
  /** Set by `shmrm`: zero the page when its last mapping goes. */
  marked: boolean;
}

/** The ten shared pages. The kernel is a user of each one's frame, so the content outlasts every process. */
export class SharedPages {
  readonly pages: readonly SharedPage[];

  constructor(
    private readonly machine: Machine,
    private readonly frames: FrameAllocator,
    private readonly events: Events,
  ) {
    this.pages = Array.from({ length: SHARED_PAGE_COUNT }, (_, id) => ({
      id,
      frame: frames.allocate(),
      marked: false,
    }));
  }

  mappings({ frame }: SharedPage): number {
    return this.frames.users(frame) - 1;
  }

  /** `shmat`. Gives the address, or -errno. */
  attach(process: Process, id: number, wish: number): number {
    const shared = this.pages[id] as SharedPage | undefined;
    if (shared === undefined || wish % PAGE_SIZE !== 0) return -Errno.EINVAL;
    const { space } = process;
    const available = wish >= USER_START && wish <= USER_LAST && space.entry(pageOf(wish)) === 0;
    const page = available ? pageOf(wish) : space.lowestFreePage();
    if (page === undefined || (space.lacksTableFor(page) && this.frames.free === 0)) return -Errno.ENOMEM;

    const { frame } = shared;
    const address = page << PAGE_SHIFT;
    space.map(page, this.frames.retain(frame), SHARED_PAGE);
    this.events.emit(process.pid, { event: 'shmat', id, address, frame, mappings: this.mappings(shared) });
    return address;
  }

  /** `shmdt`. Gives 0, or -errno. */
  detach(process: Process, address: number): number {
    const page = pageOf(address);
    const frame = frameOf(process.space.entry(page));
    const shared = this.pages.find((candidate) => candidate.frame === frame);
    if (shared === undefined || address % PAGE_SIZE !== 0) return -Errno.EINVAL;

    process.space.unmap(page);
    this.machine.mmu.invalidate(address);
    process.detachedPages = [page, ...process.detachedPages].slice(0, DETACHED_PAGES_REMEMBERED);
    const zeroed = this.zeroIfDue(shared);
    const mappings = this.mappings(shared);
    this.events.emit(process.pid, { event: 'shmdt', id: shared.id, address, mappings, zeroed });
    return 0;
  }

  detachAll(process: Process): void {
    process.space.forEachPage((page, entry) => {
      if (entry & SHARED) this.detach(process, page << PAGE_SHIFT);
    });
  }

  /** `shmrm`. Gives 0, or -errno. */
  mark(process: Process, id: number): number {
    const shared = this.pages[id] as SharedPage | undefined;
    if (shared === undefined) return -Errno.EINVAL;
    shared.marked = true;
    const zeroed = this.zeroIfDue(shared);
    this.events.emit(process.pid, { event: 'shmrm', id, mappings: this.mappings(shared), zeroed });
    return 0;
  }

  private zeroIfDue(shared: SharedPage): boolean {
    if (!shared.marked || this.mappings(shared) > 0) return false;
    this.machine.memory.zeroFrame(shared.frame);
    shared.marked = false;
    return true;
  }
}

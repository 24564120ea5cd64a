/* Breakpoints and watchpoints, at unsigned virtual addresses. The code that they stop cannot tell that they are there. */
import type { Mmu } from '../mmu';
import { pageOf } from '../paging';
import type { Executor } from './translation/executor';
import type { Hit, Watchpoint } from './trap';

export class Stops {
  /** Gives true to end the run there. A breakpoint is hit each time that its instruction is tried. */
  onHit: ((hit: Hit) => boolean) | undefined;
  private watchpoints: readonly Watchpoint[] = [];

  constructor(
    private readonly executor: Executor,
    private readonly mmu: Mmu,
  ) {}

  /** Replaces those that there were. */
  setBreakpoints(addresses: Iterable<number>): void {
    this.executor.code.setBreakpoints(new Set([...addresses].map((address) => address | 0)));
  }

  /** Replaces those that there were. */
  setWatchpoints(watchpoints: readonly Watchpoint[]): void {
    const pages = new Set<number>();
    for (const { address, length } of watchpoints) {
      const last = pageOf(Math.min(address + length, 2 ** 32) - 1);
      for (let page = pageOf(address); page <= last; page++) pages.add(page);
    }
    this.watchpoints = [...watchpoints];
    this.mmu.hide(pages);
    this.executor.bus.onSlowAccess = pages.size > 0 ? this.noteAccess : undefined;
  }

  private readonly noteAccess = (start: number, size: number, access: 'read' | 'write'): void => {
    const { executor } = this;
    for (const watchpoint of this.watchpoints) {
      const address = Math.max(start, watchpoint.address);
      const overlaps = address < Math.min(start + size, watchpoint.address + watchpoint.length);
      if (overlaps && (watchpoint.access === access || watchpoint.access === 'any'))
        executor.trap ??= { kind: 'watchpoint', eip: executor.eip >>> 0, watchpoint, address };
    }
  };
}

import { frameOf, pageOf } from '../../machine/paging';
import type { Process } from '../sched/process';
import type { KernelState } from '../state';
import { COPY_ON_WRITE, PRIVATE_PAGE } from './page-flags';

export function isCopyOnWrite(process: Process, address: number): boolean {
  return (process.space.entry(pageOf(address)) & COPY_ON_WRITE) !== 0;
}

/**
 * Resolves a write to a copy-on-write page: the writer gets a copy of its own, unless it is the frame's last
 * user and can simply keep it. Gives false, with nothing changed, if there is no frame for the copy.
 */
export function copyOnWrite(
  kernel: KernelState,
  writer: Process,
  address: number,
  byKernel: boolean,
): boolean {
  const { frames, counters } = kernel;
  const page = pageOf(address);
  const frame = frameOf(writer.space.entry(page));
  const users = frames.users(frame);

  let copy: number | null = null;
  if (users > 1) {
    if (frames.free === 0) return false;
    copy = frames.allocateCopy(frame);
    frames.release(frame);
    counters.pagesCopied++;
  }
  writer.space.map(page, copy ?? frame, PRIVATE_PAGE);
  kernel.machine.mmu.invalidate(address);

  counters.cowFaults++;
  writer.cowFaults++;
  kernel.events.emit(writer.pid, { event: 'cow', address, frame, users, copy, byKernel });
  return true;
}

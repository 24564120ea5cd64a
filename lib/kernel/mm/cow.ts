/* The second half of `fork`: the copy that it put off, made when somebody first writes. */
import { frameOf, pageOf } from '../../machine/paging';
import type { AddressSpace } from './address-space';
import { COPY_ON_WRITE, PRIVATE_PAGE } from './page-flags';

export function isCopyOnWrite(space: AddressSpace, address: number): boolean {
  return (space.entry(pageOf(address)) & COPY_ON_WRITE) !== 0;
}

/**
 * Resolves a write to a copy-on-write page: the writer gets a copy of its own, unless it is the frame's last
 * user and can simply keep it. Gives false, with nothing changed, if there is no frame for the copy.
 */
export function copyOnWrite(space: AddressSpace, address: number, byKernel: boolean): boolean {
  const { frames, mmu, journal } = space.mm;
  const page = pageOf(address);
  const frame = frameOf(space.entry(page));
  const users = frames.users(frame);

  let copy: number | null = null;
  if (users > 1) {
    if (frames.free === 0) return false;
    copy = frames.allocateCopy(frame);
    frames.release(frame);
  }
  space.map(page, copy ?? frame, PRIVATE_PAGE);
  // The TLB still leads to the old frame.
  mmu.invalidate(address);

  journal.note({ event: 'cow', address, frame, users, copy, byKernel });
  return true;
}

import { AddressSpace } from '../mm/address-space';
import { CODE_PAGE, PRIVATE_PAGE } from '../mm/page-flags';
import { fillUserMemory } from '../mm/user-access';
import type { KernelState } from '../state';

/** Builds the first process's address space, and copies the program into it. */
export function loadProgram({ machine, frames, program }: KernelState): AddressSpace {
  const lastPage = [...program.pages.keys()][program.pages.size - 1];
  const space = new AddressSpace(machine.memory, frames, lastPage + 1);
  for (const [page, writable] of program.pages) {
    space.map(page, frames.allocate(), writable ? PRIVATE_PAGE : CODE_PAGE);
  }
  for (const { address, bytes } of program.segments) fillUserMemory(machine.memory, space, address, bytes);
  return space;
}

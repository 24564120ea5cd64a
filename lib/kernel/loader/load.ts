import { AddressSpace, type Mm } from '../mm/address-space';
import { CODE_PAGE, PRIVATE_PAGE } from '../mm/page-flags';
import { fillUserMemory } from '../mm/user-access';
import type { Program } from './program';

/** Builds the first process's address space, and copies the program into it. */
export function loadProgram(mm: Mm, program: Program): AddressSpace {
  const lastPage = [...program.pages.keys()][program.pages.size - 1];
  const space = new AddressSpace(mm, lastPage + 1);
  for (const [page, writable] of program.pages) {
    space.map(page, mm.frames.allocate(), writable ? PRIVATE_PAGE : CODE_PAGE);
  }
  for (const { address, bytes } of program.segments) fillUserMemory(space, address, bytes);
  return space;
}

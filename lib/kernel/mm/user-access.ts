/*
 * The kernel's way into a process's memory. A pointer from a user is never trusted: the whole range is
 * checked against the page tables before the first byte moves.
 */
import { PAGE_SIZE, USER_LAST } from '../../abi/memory-map';
import { pageOf, PRESENT, WRITABLE } from '../../machine/paging';
import { panic } from '../support/panic';
import type { AddressSpace } from './address-space';
import { copyOnWrite, isCopyOnWrite } from './cow';
import { COPY_ON_WRITE } from './page-flags';

export function canRead(space: AddressSpace, address: number, length: number): boolean {
  return allPagesHave(space, address, length, PRESENT);
}

export function canWrite(space: AddressSpace, address: number, length: number): boolean {
  return allPagesHave(space, address, length, WRITABLE | COPY_ON_WRITE);
}

/** The range's bytes where they lie, in one piece for each page. The caller has checked `canRead`. */
export function viewUserMemory(space: AddressSpace, start: number, length: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let at = start; at < start + length; at = nextPage(at)) {
    const from = physical(space, at);
    pieces.push(space.memory.bytes.subarray(from, from + Math.min(nextPage(at), start + length) - at));
  }
  return pieces;
}

/**
 * The caller has checked `canWrite`. The kernel's stores pass no MMU, so it has to resolve copy-on-write
 * itself, or it would write into the parent's memory too. Gives false if there is no frame for a copy.
 */
export function copyToUser(space: AddressSpace, start: number, bytes: Uint8Array): boolean {
  for (let at = start; at < start + bytes.length; at = nextPage(at)) {
    if (isCopyOnWrite(space, at) && !copyOnWrite(space, at, true)) return false;
  }
  fillUserMemory(space, start, bytes);
  return true;
}

/** Stores into mapped pages, whatever their rights. Neighbouring pages need not be neighbouring frames. */
export function fillUserMemory(space: AddressSpace, start: number, bytes: Uint8Array): void {
  for (let at = start; at < start + bytes.length; at = nextPage(at)) {
    space.memory.writeBytes(physical(space, at), bytes.subarray(at - start, nextPage(at) - start));
  }
}

function allPagesHave(space: AddressSpace, address: number, length: number, anyOfFlags: number): boolean {
  if (length === 0) return true;
  const last = (address >>> 0) + length - 1;
  if (last > USER_LAST) return false;
  for (let page = pageOf(address); page <= pageOf(last); page++) {
    if (!(space.entry(page) & anyOfFlags)) return false;
  }
  return true;
}

function physical(space: AddressSpace, address: number): number {
  return space.physical(address) ?? panic("a user's buffer was used without a check that it is mapped");
}

function nextPage(address: number): number {
  return (pageOf(address) + 1) * PAGE_SIZE;
}

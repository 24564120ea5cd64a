/*
 * The kernel's way into a process's memory. A pointer from a user is never trusted: the whole range is
 * checked against the page tables before the first byte moves.
 */
import { PAGE_SHIFT, PAGE_SIZE, USER_LAST } from '../../abi/memory-map';
import type { PhysicalMemory } from '../../machine/memory';
import { frameOf, pageOf, PRESENT, WRITABLE } from '../../machine/paging';
import type { Process } from '../sched/process';
import type { KernelState } from '../state';
import type { AddressSpace } from './address-space';
import { copyOnWrite, isCopyOnWrite } from './cow';
import { COPY_ON_WRITE } from './page-flags';

export function canRead(process: Process, address: number, length: number): boolean {
  return allPagesHave(process, address, length, PRESENT);
}

export function canWrite(process: Process, address: number, length: number): boolean {
  return allPagesHave(process, address, length, WRITABLE | COPY_ON_WRITE);
}

/** The caller has checked `canRead`. */
export function readUserByte({ machine }: KernelState, process: Process, address: number): number {
  return machine.memory.bytes[physical(process.space, address)];
}

/** The range's bytes where they lie, in one piece for each page. The caller has checked `canRead`. */
export function viewUserMemory(
  kernel: KernelState,
  process: Process,
  start: number,
  length: number,
): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let at = start; at < start + length; at = nextPage(at)) {
    const from = physical(process.space, at);
    pieces.push(
      kernel.machine.memory.bytes.subarray(from, from + Math.min(nextPage(at), start + length) - at),
    );
  }
  return pieces;
}

/** The 32-bit word at `address`, or undefined if the process could not read it. */
export function readUserWord(kernel: KernelState, process: Process, address: number): number | undefined {
  if (!canRead(process, address, 4)) return undefined;
  if (address % 4 === 0) return kernel.machine.memory.readWord(physical(process.space, address));
  return [3, 2, 1, 0].reduce((word, i) => (word << 8) | readUserByte(kernel, process, address + i), 0);
}

/**
 * The caller has checked `canWrite`. The kernel's stores pass no MMU, so it has to resolve copy-on-write
 * itself, or it would write into the parent's memory too. Gives false if there is no frame for a copy.
 */
export function copyToUser(kernel: KernelState, process: Process, start: number, bytes: Uint8Array): boolean {
  for (let at = start; at < start + bytes.length; at = nextPage(at)) {
    if (isCopyOnWrite(process, at) && !copyOnWrite(kernel, process, at, true)) return false;
  }
  fillUserMemory(kernel.machine.memory, process.space, start, bytes);
  return true;
}

/** Stores into mapped pages, whatever their rights. Neighbouring pages need not be neighbouring frames. */
export function fillUserMemory(
  memory: PhysicalMemory,
  space: AddressSpace,
  start: number,
  bytes: Uint8Array,
): void {
  for (let at = start; at < start + bytes.length; at = nextPage(at)) {
    memory.writeBytes(physical(space, at), bytes.subarray(at - start, nextPage(at) - start));
  }
}

function allPagesHave(process: Process, address: number, length: number, anyOfFlags: number): boolean {
  if (length === 0) return true;
  const last = (address >>> 0) + length - 1;
  if (last > USER_LAST) return false;
  for (let page = pageOf(address); page <= pageOf(last); page++) {
    if (!(process.space.entry(page) & anyOfFlags)) return false;
  }
  return true;
}

function physical(space: AddressSpace, address: number): number {
  return (frameOf(space.entry(pageOf(address))) << PAGE_SHIFT) + (address % PAGE_SIZE);
}

function nextPage(address: number): number {
  return (pageOf(address) + 1) * PAGE_SIZE;
}

import { Errno } from '../../abi/errno';
import { noFrameForCopy } from '../diagnosis';
import { killProcess } from '../lifecycle';
import { copyToUser } from '../mm/user-access';
import type { Process } from '../sched/process';
import type { KernelState } from '../state';

/** A system call. Its arguments are signed 32-bit integers, and it gives its result or -errno. */
export type Handler = (kernel: KernelState, caller: Process, a: number, b: number, c: number) => number;

/** A handler gives this in place of a result if it cannot finish yet. The process then makes the same call again. */
export const RESTART = -512;

/** Whether `value` is one of 0 to `count` - 1. */
export function isBelow(value: number, count: number): boolean {
  return value >= 0 && value < count;
}

/** Copies a result to a buffer that passed `canWrite`. With no frame for it, the caller dies as after a store. */
export function deliver(kernel: KernelState, caller: Process, address: number, bytes: Uint8Array): number {
  if (copyToUser(caller.space, address, bytes)) return 0;
  killProcess(kernel, caller, { ...noFrameForCopy(address), eip: kernel.lastCallEip });
  return -Errno.ENOMEM;
}

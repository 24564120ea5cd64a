import { Errno } from '../../abi/errno';
import { STATS_WORDS } from '../../abi/syscalls';
import { IDLE_PID } from '../../target/target';
import { exitProcess } from '../lifecycle';
import { canWrite } from '../mm/user-access';
import type { Process } from '../sched/process';
import type { KernelState } from '../state';
import { deliver, type Handler } from './handler';

export const sysExit: Handler = (kernel, caller) => {
  exitProcess(kernel, caller);
  return 0;
};

export const sysGetpid: Handler = (_kernel, caller) => caller.pid;

export const sysGettime: Handler = (kernel) => kernel.scheduler.ticks;

export const sysYield: Handler = (kernel, caller) => {
  kernel.scheduler.makeReady(caller);
  return 0;
};

export const sysWaitFrame: Handler = (kernel, caller) => {
  kernel.scheduler.block(caller, kernel.retraceWaiters);
  return 0;
};

/** An `unblock` that came first is not lost: it is used up in place of the sleep. */
export const sysBlock: Handler = (kernel, caller) => {
  if (caller.pendingUnblocks > 0) {
    caller.pendingUnblocks--;
  } else {
    caller.awaitsUnblock = true;
    kernel.scheduler.block(caller);
  }
  return 0;
};

export const sysUnblock: Handler = (kernel, caller, pid) => {
  const child = kernel.processes.find(pid);
  if (child?.parentPid !== caller.pid) return -Errno.ESRCH;
  if (child.awaitsUnblock) kernel.scheduler.makeReady(child);
  else child.pendingUnblocks++;
  child.awaitsUnblock = false;
  return 0;
};

export const sysGetStats: Handler = (kernel, caller, pid, buffer) => {
  if (pid < 0) return -Errno.EINVAL;
  if (!canWrite(caller.space, buffer, STATS_WORDS * 4)) return -Errno.EFAULT;
  const process = kernel.processes.find(pid);
  if (process === undefined && pid !== IDLE_PID) return -Errno.ESRCH;
  const stats = process ? statsOf(process, kernel.scheduler.ticks) : statsOfIdle(kernel);
  return deliver(kernel, caller, buffer, new Uint8Array(Uint32Array.from(stats).buffer));
};

function statsOf(process: Process, now: number): number[] {
  return [
    process.ticksIn('running', now) - process.systemTicks,
    process.systemTicks,
    process.ticksIn('blocked', now),
    process.ticksIn('ready', now),
    now - process.bornAt,
    process.timesScheduled,
    process.quantumLeft,
  ];
}

/** Idle runs in the kernel, never blocks and has no quantum. */
function statsOfIdle({ scheduler }: KernelState): number[] {
  const { ticks, idle } = scheduler;
  return [0, idle.ticks, 0, ticks - idle.ticks, ticks, idle.timesScheduled, 0];
}

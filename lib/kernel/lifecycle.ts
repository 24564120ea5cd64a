/* How processes begin and end. */
import { Errno } from '../abi/errno';
import { hex } from '../abi/hex';
import { initialState } from '../machine/cpu/cpu';
import { Register } from '../machine/cpu/registers';
import { loadProgram } from './loader/load';
import { duplicateAddressSpace } from './mm/fork';
import type { Process } from './sched/process';
import type { KernelState } from './state';

/** A program may go on making children that crash. */
const MAX_DEATHS_KEPT = 1000;

/** Why a process has to die: what it did, and the likely reason where that is plain. */
export interface Cause {
  what: string;
  hint?: string;
  /** The memory that it reached for, after a page fault. */
  address?: number;
  /** The instruction at fault, if EIP has moved past it. */
  eip?: number;
}

export function startFirstProcess(kernel: KernelState): void {
  const { program, processes, scheduler } = kernel;
  const context = initialState(program.entry, program.layout.stackStart);
  scheduler.makeReady(processes.create(loadProgram(kernel), context, scheduler.ticks));
}

/** Gives the child's PID, or -errno. The child wakes up in the same call, with 0 in eax. */
export function forkProcess(kernel: KernelState, parent: Process): number {
  const { processes, scheduler } = kernel;
  if (processes.full) return -Errno.ENOMEM;
  const duplicate = duplicateAddressSpace(kernel, parent.space);
  if (duplicate === undefined) return -Errno.EAGAIN;

  const { space, cowPages, copiedPages } = duplicate;
  const context = kernel.machine.cpu.save();
  context.registers[Register.eax] = 0;
  const child = processes.create(space, context, scheduler.ticks);
  child.detachedPages = parent.detachedPages;
  scheduler.makeReady(child);
  kernel.events.emit(parent.pid, { event: 'fork', child: child.pid, cowPages, copiedPages });
  return child.pid;
}

/** Frees all that the running process has. There is no `wait`, so nothing is left behind. */
export function exitProcess(kernel: KernelState, process: Process): void {
  const { frames } = kernel;
  const freeBefore = frames.free;
  kernel.sharedPages.detachAll(process);
  process.space.destroy();
  kernel.processes.remove(process);
  process.enter('dead', kernel.scheduler.ticks);
  kernel.events.emit(process.pid, { event: 'exit', framesFreed: frames.free - freeBefore });
}

/** Ends the running process, and says why. The others go on. */
export function killProcess(kernel: KernelState, process: Process, cause: Cause): void {
  const { what, hint, address = null, eip = kernel.machine.cpu.eip } = cause;
  const name = kernel.program.symbols.at(eip)?.name;
  const place = `at EIP ${hex(eip)}${name === undefined ? '' : ` in ${name}`}`;
  const message = `PID ${process.pid} killed: ${what} ${place}${hint === undefined ? '' : ` (${hint})`}`;
  kernel.counters.fatalFaults++;
  if (kernel.deaths.length < MAX_DEATHS_KEPT) kernel.deaths.push({ pid: process.pid, message });
  kernel.events.emit(process.pid, { event: 'kill', message, eip, address });
  exitProcess(kernel, process);
}

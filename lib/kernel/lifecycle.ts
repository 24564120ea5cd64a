/* How the first process begins, and how each one ends. The others begin in `syscalls/fork.ts`. */
import { initialState } from '../machine/cpu/cpu';
import { type Cause, describeDeath } from './diagnosis';
import { loadProgram } from './loader/load';
import type { Process } from './sched/process';
import type { KernelState } from './state';

export function startFirstProcess({ mm, program, processes, scheduler }: KernelState): void {
  const context = initialState(program.entry, program.layout.stackStart);
  scheduler.makeReady(processes.create(loadProgram(mm, program), context, scheduler.ticks));
}

/** Frees all that the running process has. There is no `wait`, so nothing is left behind. */
export function exitProcess(kernel: KernelState, process: Process): void {
  const { frames } = kernel.mm;
  const freeBefore = frames.free;
  kernel.sharedPages.detachAll(process.space);
  process.space.destroy();
  kernel.processes.remove(process);
  process.enter('dead', kernel.scheduler.ticks);
  kernel.journal.note({ event: 'exit', framesFreed: frames.free - freeBefore });
}

/** Ends the running process, and says why. The others go on. */
export function killProcess(kernel: KernelState, process: Process, cause: Cause): void {
  kernel.journal.note(describeDeath(kernel, process, cause));
  exitProcess(kernel, process);
}

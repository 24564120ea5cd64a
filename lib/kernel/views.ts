/* The kernel's data as front ends see it. Nothing here changes anything. */
import { KeyboardMode } from '../abi/syscalls';
import type { CpuState } from '../machine/cpu/cpu';
import { KERNEL_FRAMES } from '../machine/memory';
import { WRITABLE } from '../machine/paging';
import type { Internals, PageKind, ProcessView } from '../target/target';
import { COPY_ON_WRITE, SHARED } from './mm/page-flags';
import type { Process } from './sched/process';
import type { KernelState } from './state';
import { CALLS } from './syscalls/table';

export function registersOf({ machine, scheduler }: KernelState, process: Process): CpuState {
  return process === scheduler.current ? machine.cpu.save() : process.context;
}

export function viewProcess(kernel: KernelState, process: Process): ProcessView {
  const { pid, state, space, instructions, quantumLeft, callCounts } = process;
  const made = CALLS.filter((call) => callCounts[call.id] > 0);
  return {
    pid,
    state: state as ProcessView['state'],
    space,
    cpu: registersOf(kernel, process),
    instructions,
    cowFaults: kernel.clues.of(pid).cowFaults,
    quantumLeft,
    syscalls: Object.fromEntries(made.map((call) => [call.name, callCounts[call.id]])),
  };
}

export function kindOfEntry(entry: number): PageKind {
  if (entry & SHARED) return 'shared';
  if (entry & COPY_ON_WRITE) return 'COW';
  return entry & WRITABLE ? 'private' : 'code';
}

export function viewInternals({ mm: { frames }, sharedPages, keyboard }: KernelState): Internals {
  const { slots, head, tail, count } = keyboard.buffer;
  const givesScancodes = keyboard.mode === KeyboardMode.Scancodes;
  return {
    frames: { first: KERNEL_FRAMES, total: frames.total, free: frames.free },
    sharedPages: sharedPages.pages.map((page) => ({ ...page, mappings: sharedPages.mappings(page) })),
    keyboard: { slots, head, tail, count, dropped: keyboard.dropped, givesScancodes },
  };
}

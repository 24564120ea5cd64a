import type { Register } from '../machine/cpu/registers';
import type { Machine } from '../machine/machine';
import { Journal } from '../target/journal';
import { Clues } from './clues';
import { Console } from './drivers/console';
import { KeyboardDriver } from './drivers/keyboard';
import type { Program } from './loader/program';
import type { Mm } from './mm/address-space';
import type { ForkKind } from './mm/fork';
import { FrameAllocator } from './mm/frames';
import { ProcessTable } from './sched/process-table';
import { ProcessQueue } from './sched/queue';
import { Scheduler } from './sched/scheduler';
import { SharedPages } from './shm/shared-pages';

export interface KernelOptions {
  /** Process slots, idle's among them. */
  tasks: number;
  fork: ForkKind;
  read?: 'blocking' | 'nonblocking';
  /** The program was written for a student's kernel, and may expect what ours does not do. */
  isStudents?: boolean;
  /** A student's own numbering: the function at each position of their table, such as `sys_read`. */
  callNames?: readonly (string | undefined)[];
  /** Where a call's three arguments are, if not in ebx, ecx and edx. */
  argumentRegisters?: readonly Register[];
}

/** The kernel's data: what a kernel in C keeps in global variables. Every handler is given it. */
export class KernelState {
  readonly journal: Journal;
  readonly clues: Clues;
  readonly mm: Mm;
  readonly sharedPages: SharedPages;
  readonly processes: ProcessTable;
  readonly scheduler: Scheduler;
  readonly keyboard: KeyboardDriver;
  readonly console: Console;
  /** The processes that are blocked in `wait_frame`. */
  readonly retraceWaiters = new ProcessQueue();
  /** Those that are blocked in `read`, with `--read blocking`. */
  readonly keyWaiters = new ProcessQueue();
  /** When the latest system call was made, by the clock, and from which instruction. */
  lastCallTime = -1;
  lastCallEip = 0;

  constructor(
    readonly machine: Machine,
    readonly options: KernelOptions,
    readonly program: Program,
  ) {
    const { memory, mmu, clock, vga } = machine;
    const journal = (this.journal = new Journal(clock, () => this.scheduler.currentPid));
    this.clues = new Clues(journal);
    this.mm = { memory, mmu, frames: new FrameAllocator(memory), journal };
    this.sharedPages = new SharedPages(this.mm);
    this.processes = new ProcessTable(options.tasks);
    this.scheduler = new Scheduler(machine, journal);
    this.keyboard = new KeyboardDriver(journal);
    this.console = new Console(vga, journal);
  }
}

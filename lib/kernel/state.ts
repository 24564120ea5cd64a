import type { Register } from '../machine/cpu/registers';
import type { Machine } from '../machine/machine';
import { Console } from './drivers/console';
import { KeyboardDriver } from './drivers/keyboard';
import { Events } from '../target/events';
import type { Program } from './loader/program';
import { FrameAllocator } from './mm/frames';
import { ProcessTable } from './sched/process-table';
import { ProcessQueue } from './sched/queue';
import { Scheduler } from './sched/scheduler';
import { SharedPages } from './shm/shared-pages';

export interface KernelOptions {
  /** Process slots, idle's among them. */
  tasks: number;
  fork: 'cow' | 'copy';
  /** A student's own numbering: the function at each position of their table, such as `sys_read`. */
  callNames?: readonly string[];
  /** Where a call's three arguments are, if not in ebx, ecx and edx. */
  argumentRegisters?: readonly Register[];
}

/** A program that tries every call number should not bury the first warnings. */
const MAX_WARNINGS = 20;

interface Death {
  pid: number;
  message: string;
}

/** The kernel's data: what a kernel in C keeps in global variables. Every handler is given it. */
export class KernelState {
  readonly events: Events;
  readonly frames: FrameAllocator;
  readonly sharedPages: SharedPages;
  readonly processes: ProcessTable;
  readonly scheduler: Scheduler;
  readonly keyboard: KeyboardDriver;
  readonly console: Console;
  /** The processes that are blocked in `wait_frame`. */
  readonly retraceWaiters = new ProcessQueue();
  readonly counters = { cowFaults: 0, fatalFaults: 0, pagesCopied: 0, calls: 0 };
  /** Why the first processes to be killed were, oldest first. */
  readonly deaths: Death[] = [];
  /** What the program's author should know, though nobody died of it. */
  readonly warnings: string[] = [];
  /** When the latest system call was made, by the clock, and from which instruction. */
  lastCallTime = -1;
  lastCallEip = 0;

  constructor(
    readonly machine: Machine,
    readonly options: KernelOptions,
    readonly program: Program,
  ) {
    this.events = new Events(machine.clock);
    this.frames = new FrameAllocator(machine.memory);
    this.sharedPages = new SharedPages(machine, this.frames, this.events);
    this.processes = new ProcessTable(options.tasks);
    this.scheduler = new Scheduler(machine, this.events);
    this.keyboard = new KeyboardDriver(this.events);
    this.console = new Console(machine.vga);
  }

  /** Each warning is given once. */
  warn(pid: number, message: string): void {
    if (this.warnings.length === MAX_WARNINGS || this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.events.emit(pid, { event: 'warning', message });
  }
}

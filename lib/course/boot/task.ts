import type { CpuState } from '../../machine/cpu/cpu';
import type { Cause } from '../../machine/pc/observer';
import type { Position } from '../../target/backtrace';
import { IDLE_PID } from '../../target/target';
import type { Moment } from './sight';

/** One way into the kernel that has not been returned from yet. Its position is what it interrupted. */
export interface Entry extends Position {
  /** The last one is what the handler is for. */
  chain: readonly Cause[];
  ring: number;
  /** ESP at the handler's first instruction. */
  handlerEsp: number;
  /** How many instructions the CPU had run. */
  time: number;
  /** Of a system call. */
  call: number | undefined;
  /** Only while somebody listens. */
  args: number[] | undefined;
  fault: Fault | undefined;
}

/** An exception, and what was true when it came. */
export interface Fault {
  cause: Cause;
  /** How many looks have found its handler running. */
  looks: number;
  /** The general registers. */
  registers: Int32Array;
  /** Of a page fault: the two entries on the way to its address, present or not. */
  directoryEntry: number;
  tableEntry: number;
}

/** What the hardware can know of a process or a thread: a kernel stack, an address space, and what it has done. */
export class Task {
  /** Stays that of idle until the task shows that it has a program. */
  pid = IDLE_PID;
  /** The kernel has said so, as a result of `fork` or `getpid`. */
  isPidKnown = false;
  /** Where it left its program, first, and then whatever interrupted the kernel. */
  entries: Entry[] = [];
  /** Up to when it last lost the CPU. */
  instructions = 0;
  cowFaults = 0;
  /** By number. */
  readonly callCounts = new Map<number, number>();
  /** The fault that it was last sent back to, and how often that has come again with nothing run between. */
  retry: { entry: Entry; count: number; returnedAt: number } | undefined;
  /** How it lost the CPU. */
  cpu: CpuState | undefined;
  leftAt: Moment | undefined;

  /** A child that has not run yet has shown no stack. */
  constructor(
    public stackTop: number | undefined,
    public directory: number,
  ) {}
}

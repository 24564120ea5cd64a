import { SYSCALL_LIMIT } from '../../abi/syscalls';
import type { CpuState } from '../../machine/cpu/cpu';
import type { AddressSpace } from '../mm/address-space';

export type ProcessState = 'running' | 'ready' | 'blocked' | 'dead';

/** All that the kernel knows about one process: ZeOS's `task_struct`. */
export class Process {
  state: ProcessState = 'ready';
  /** The process behind this one in the queue that it waits in. */
  next: Process | undefined;
  parentPid: number | undefined;
  /** It sleeps in `block`. */
  awaitsUnblock = false;
  pendingUnblocks = 0;
  /** How far its `write` has come, between the pieces of a long one. */
  written = 0;
  quantumLeft = 0;
  timesScheduled = 0;
  /** Those of its running ticks that fell on a system call. */
  systemTicks = 0;
  instructions = 0;
  /** How often it has made each call, indexed by `Syscall`. */
  readonly callCounts = new Float64Array(SYSCALL_LIMIT);
  private readonly pastTicks = { running: 0, ready: 0, blocked: 0, dead: 0 };
  private stateSince: number;

  /** `context` holds the registers while another process has the CPU. */
  constructor(
    readonly pid: number,
    readonly space: AddressSpace,
    public context: CpuState,
    readonly bornAt: number,
  ) {
    this.stateSince = bornAt;
  }

  /** Ticks are booked here and not by the timer, which would have to visit every process. */
  enter(state: ProcessState, now: number): void {
    this.pastTicks[this.state] += now - this.stateSince;
    this.stateSince = now;
    this.state = state;
  }

  /** The tick that has just fallen on a call was spent running, even if that call gave up the CPU. */
  bookSystemTick(now: number): void {
    this.systemTicks++;
    if (this.state === 'running') return;
    this.pastTicks.running++;
    this.stateSince = now;
  }

  ticksIn(state: ProcessState, now: number): number {
    return this.pastTicks[state] + (state === this.state ? now - this.stateSince : 0);
  }
}

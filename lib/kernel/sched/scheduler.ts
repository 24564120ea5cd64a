import type { Machine } from '../../machine/machine';
import type { Journal } from '../../target/journal';
import { IDLE_PID } from '../../target/target';
import type { Process } from './process';
import { ProcessQueue } from './queue';

const QUANTUM_TICKS = 10;

/**
 * Round robin. Calls and interrupts only change a process's state; the CPU changes hands in `schedule`,
 * on the way back to user mode.
 */
export class Scheduler {
  /** The process whose registers are in the CPU, or undefined for idle, which only halts. */
  current: Process | undefined;
  /** Timer ticks since boot. */
  ticks = 0;
  readonly idle = { ticks: 0, timesScheduled: 0 };
  private readonly ready = new ProcessQueue();

  constructor(
    private readonly machine: Machine,
    private readonly journal: Journal,
  ) {}

  get currentPid(): number {
    return this.current?.pid ?? IDLE_PID;
  }

  /** Sends a process to the back of the ready queue. */
  makeReady(process: Process): void {
    process.enter('ready', this.ticks);
    this.ready.add(process);
  }

  /** With no queue, whoever wakes the process has to know it by its PID. */
  block(process: Process, queue?: ProcessQueue): void {
    process.enter('blocked', this.ticks);
    queue?.add(process);
  }

  wakeAll(queue: ProcessQueue): void {
    for (let process = queue.take(); process; process = queue.take()) this.makeReady(process);
  }

  /** A timer tick. It takes the CPU from a process that has used up its quantum. */
  tick(duringCall: boolean): void {
    this.ticks++;
    const { current } = this;
    if (current === undefined) this.idle.ticks++;
    else if (duringCall) current.bookSystemTick(this.ticks);
    if (current?.state === 'running' && --current.quantumLeft === 0) this.makeReady(current);
  }

  /** Gives the CPU to the first ready process, unless the current one may go on. */
  schedule(): void {
    if (this.current?.state === 'running') return;
    const next = this.ready.take();
    if (next !== this.current) this.switchTo(next);
    if (next === undefined) return;
    next.enter('running', this.ticks);
    next.quantumLeft = QUANTUM_TICKS;
  }

  /** The context switch: one process's registers out, the other's in, and its page directory into CR3. */
  private switchTo(next: Process | undefined): void {
    const { cpu, mmu } = this.machine;
    this.journal.note({ event: 'switch', to: next?.pid ?? IDLE_PID });
    if (this.current) this.current.context = cpu.save();
    if (next) {
      cpu.restore(next.context);
      mmu.loadDirectory(next.space.directory);
    }
    (next ?? this.idle).timesScheduled++;
    this.current = next;
  }
}

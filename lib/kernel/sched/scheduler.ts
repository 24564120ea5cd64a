import type { Machine } from '../../machine/machine';
import type { Events } from '../../target/events';
import type { Process } from './process';
import { ProcessQueue } from './queue';

export const IDLE_PID = 0;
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
  switches = 0;
  /** `time` is by the machine's clock. */
  readonly idle = { time: 0, ticks: 0, timesScheduled: 0 };
  private readonly ready = new ProcessQueue();

  constructor(
    private readonly machine: Machine,
    private readonly events: Events,
  ) {}

  get currentPid(): number {
    return this.current?.pid ?? IDLE_PID;
  }

  /** Sends a process to the back of the ready queue. */
  makeReady(process: Process): void {
    process.enter('ready', this.ticks);
    this.ready.add(process);
  }

  block(process: Process, queue: ProcessQueue): void {
    process.enter('blocked', this.ticks);
    queue.add(process);
  }

  wakeAll(queue: ProcessQueue): void {
    for (let process = queue.take(); process; process = queue.take()) this.makeReady(process);
  }

  /** A timer tick. It takes the CPU from a process that has used up its quantum. */
  tick(duringCall: boolean): void {
    this.ticks++;
    const { current } = this;
    if (current === undefined) this.idle.ticks++;
    if (current?.state !== 'running') return;
    if (duringCall) current.systemTicks++;
    if (--current.quantumLeft === 0) this.makeReady(current);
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

  private switchTo(next: Process | undefined): void {
    const { cpu, mmu } = this.machine;
    this.events.emit(this.currentPid, { event: 'switch', to: next?.pid ?? IDLE_PID });
    if (this.current) this.current.context = cpu.save();
    if (next) {
      cpu.restore(next.context);
      mmu.loadDirectory(next.space.directory);
    }
    (next ?? this.idle).timesScheduled++;
    this.current = next;
    this.switches++;
  }
}

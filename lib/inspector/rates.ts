import { IDLE_PID, type Target } from '../target/target';

/** Rates are taken over at least this much machine time, once there has been that much. */
const WINDOW_SECONDS = 1;

interface Sample {
  time: number;
  calls: number;
  instructions: Map<number, number>;
}

/** What has gone on lately, from the differences between samples of the kernel's counters. */
export class Rates {
  private older: Sample;
  private newer: Sample;
  private latest: Sample;

  constructor(private readonly target: Target) {
    this.older = this.newer = this.latest = this.sample();
  }

  update(): void {
    this.latest = this.sample();
    if (this.latest.time - this.newer.time < this.target.machine.clock.timeAt(WINDOW_SECONDS)) return;
    this.older = this.newer;
    this.newer = this.latest;
  }

  get callsPerSecond(): number {
    return this.perInstruction(this.latest.calls - this.older.calls) * this.target.machine.clock.timeAt(1);
  }

  /** The part of the machine's time, from 0 to 1, in which the process ran. */
  share(pid: number): number {
    const count = ({ instructions }: Sample): number => instructions.get(pid) ?? 0;
    return this.perInstruction(count(this.latest) - count(this.older));
  }

  private perInstruction(count: number): number {
    return count / (this.latest.time - this.older.time || 1);
  }

  private sample(): Sample {
    const { machine, journal } = this.target;
    const instructions = new Map(this.target.listProcesses().map((it) => [it.pid, it.instructions]));
    instructions.set(IDLE_PID, machine.clock.now - machine.cpu.instructions);
    return { time: machine.clock.now, calls: journal.counters.calls, instructions };
  }
}

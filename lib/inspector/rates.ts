import { IDLE_PID, type Target } from '../target/target';

/** A rate is taken over at least this much machine time. Until there has been that much, it is undefined. */
const WINDOW_SECONDS = 1;

interface Sample {
  time: number;
  calls: number;
  instructions: Map<number, number>;
}

/** What has gone on lately, from the differences between samples of the counters. */
export class Rates {
  private readonly first: Sample;
  private older: Sample;
  private newer: Sample;
  private latest: Sample;

  constructor(private readonly target: Target) {
    this.first = this.older = this.newer = this.latest = this.sample();
  }

  update(): void {
    this.latest = this.sample();
    // After a step backwards, a sample from the future is of no use.
    if (this.older.time > this.latest.time) this.older = this.first;
    if (this.newer.time > this.latest.time) this.newer = this.older;
    if (this.latest.time - this.newer.time < this.window) return;
    this.older = this.newer;
    this.newer = this.latest;
  }

  get callsPerSecond(): number | undefined {
    const { instructionsPerSecond } = this.target.machine.clock;
    return this.perInstruction((this.latest.calls - this.older.calls) * instructionsPerSecond);
  }

  /** The part of the machine's time, from 0 to 1, in which the process ran. */
  share(pid: number): number | undefined {
    const count = ({ instructions }: Sample): number => instructions.get(pid) ?? 0;
    return this.perInstruction(Math.max(0, count(this.latest) - count(this.older)));
  }

  private get window(): number {
    return this.target.machine.clock.timeAt(WINDOW_SECONDS);
  }

  private perInstruction(count: number): number | undefined {
    const time = this.latest.time - this.older.time;
    return time >= this.window ? count / time : undefined;
  }

  private sample(): Sample {
    const { machine, journal } = this.target;
    const instructions = new Map(this.target.listProcesses().map((it) => [it.pid, it.instructions]));
    // A student's idle task runs instructions, which cannot be told from those of processes that have ended.
    if (this.target.internals()) instructions.set(IDLE_PID, machine.clock.now - machine.cpu.instructions);
    return { time: machine.clock.now, calls: journal.counters.calls, instructions };
  }
}

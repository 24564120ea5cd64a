import type { Process } from './process';

/** Processes in the order of their arrival, linked through `Process.next`. Each is in one queue at most. */
export class ProcessQueue {
  private first: Process | undefined;
  private last: Process | undefined;

  get isEmpty(): boolean {
    return this.first === undefined;
  }

  add(process: Process): void {
    process.next = undefined;
    if (this.last === undefined) this.first = process;
    else this.last.next = process;
    this.last = process;
  }

  take(): Process | undefined {
    const process = this.first;
    this.first = process?.next;
    if (this.first === undefined) this.last = undefined;
    return process;
  }
}

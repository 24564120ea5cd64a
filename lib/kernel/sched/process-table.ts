import type { CpuState } from '../../machine/cpu/cpu';
import type { AddressSpace } from '../mm/address-space';
import { panic } from '../support/panic';
import { Process } from './process';

const FIRST_PID = 1;
const FIRST_CHILD_PID = 1001;

/** The live processes, oldest first. Idle has one of the slots, but nothing to keep in it. */
export class ProcessTable {
  private readonly byPid = new Map<number, Process>();
  private nextPid = FIRST_PID;

  constructor(private readonly slots: number) {}

  get size(): number {
    return this.byPid.size;
  }

  get full(): boolean {
    return this.size + 1 >= this.slots;
  }

  all(): Process[] {
    return [...this.byPid.values()];
  }

  find(pid: number): Process | undefined {
    return this.byPid.get(pid);
  }

  /** No PID is given twice. */
  create(space: AddressSpace, context: CpuState, now: number): Process {
    if (this.full) panic('a process was created without a check that a slot is free');
    const process = new Process(this.nextPid, space, context, now);
    this.nextPid = Math.max(this.nextPid + 1, FIRST_CHILD_PID);
    this.byPid.set(process.pid, process);
    return process;
  }

  remove(process: Process): void {
    this.byPid.delete(process.pid);
  }
}

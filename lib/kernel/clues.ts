/* What each process has been through. The kernel decides nothing by it: it only serves to tell and explain. */
import { pageOf } from '../machine/paging';
import type { Journal } from '../target/journal';

const DETACHED_PAGES_REMEMBERED = 32;

export interface Failure {
  name: string;
  /** -errno. */
  result: number;
  mayGiveAddress: boolean;
}

interface Past {
  failure?: Failure;
  cowFaults: number;
  /** Latest first. */
  detachedPages: readonly number[];
}

export class Clues {
  private readonly byPid = new Map<number, Past>();

  constructor(journal: Journal) {
    journal.on('cow', ({ pid }) => this.of(pid).cowFaults++);
    journal.on('shmdt', ({ pid, address }) => {
      const past = this.of(pid);
      past.detachedPages = [pageOf(address), ...past.detachedPages].slice(0, DETACHED_PAGES_REMEMBERED);
    });
    journal.on('fork', ({ pid, child }) => this.byPid.set(child, { ...this.of(pid), cowFaults: 0 }));
    journal.on('exit', ({ pid }) => this.byPid.delete(pid));
  }

  /** The `write` of an error message should not hide the `shmat` that it is about. */
  noteFailure(pid: number, failure: Failure): void {
    const past = this.of(pid);
    if (failure.mayGiveAddress || !past.failure?.mayGiveAddress) past.failure = failure;
  }

  of(pid: number): Past {
    let past = this.byPid.get(pid);
    if (!past) this.byPid.set(pid, (past = { cowFaults: 0, detachedPages: [] }));
    return past;
  }
}

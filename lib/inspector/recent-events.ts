import { pageOf } from '../machine/paging';
import type { KernelEvent } from '../target/events';
import { tell, tellSharing } from './story';

const ENTRIES_KEPT = 100;
const TURNS_KEPT = 40;
/** How long a fault lights up its page, in machine time: a pause keeps it lit. */
const LIT_SECONDS = 1;

export interface Entry {
  event: KernelEvent;
  text: string;
}

/** One process's page. */
export interface PageRef {
  pid: number;
  page: number;
}

/** What has happened lately. The debugger saves it with the machine, so it goes backwards too. */
export class RecentEvents {
  /** Those that are worth telling, oldest first. */
  readonly entries: Entry[] = [];
  /** Who got the CPU and when, oldest first. */
  readonly turns: { pid: number; since: number }[];

  /** `isOpaque`: the kernel is known only from the hardware's side. */
  constructor(
    runningPid: number,
    private readonly isOpaque: boolean,
  ) {
    this.turns = [{ pid: runningPid, since: 0 }];
  }

  hear(event: KernelEvent): void {
    const { entries, turns } = this;
    if (
      event.event === 'switch' &&
      turns.push(Object.freeze({ pid: event.to, since: event.time })) > TURNS_KEPT
    )
      turns.shift();
    const text = tell(event) ?? (this.isOpaque && event.event === 'syscall' ? tellSharing(event) : undefined);
    if (text !== undefined && entries.push(Object.freeze({ event, text })) > ENTRIES_KEPT) entries.shift();
  }

  /** The copy-on-write faults that are still lit at `seconds`, oldest first. */
  litFaults(seconds: number): PageRef[] {
    return this.entries.flatMap(({ event }) =>
      event.event === 'cow' && event.time >= seconds - LIT_SECONDS
        ? [{ pid: event.pid, page: pageOf(event.address) }]
        : [],
    );
  }
}

import type { KernelEvent } from '../target/events';
import type { Target } from '../target/target';
import { pageOf } from '../machine/paging';
import { tell } from './story';

const ENTRIES_KEPT = 100;
/** How long a fault lights up its page, in machine time: a pause keeps it lit. */
const LIT_SECONDS = 1;

export interface Entry {
  event: KernelEvent;
  text: string;
}

export interface Fault {
  pid: number;
  page: number;
}

/** The recent events that are worth telling. */
export class RecentEvents {
  /** Oldest first. */
  readonly entries: Entry[] = [];

  constructor(private readonly target: Target) {
    target.journal.listen((event) => {
      const text = tell(event);
      if (text !== undefined && this.entries.push({ event, text }) > ENTRIES_KEPT) this.entries.shift();
    });
  }

  /** The page faults that are still lit, oldest first. */
  recentFaults(): Fault[] {
    const since = this.target.machine.clock.seconds - LIT_SECONDS;
    return this.entries.flatMap(({ event }) =>
      event.event === 'cow' && event.time >= since ? [{ pid: event.pid, page: pageOf(event.address) }] : [],
    );
  }
}

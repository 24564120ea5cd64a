import type { Input } from '../../machine/outside';
import { firstAt, isBefore, type Moment } from './moment';

const ENTRY_BYTES = 160;

/** Something from outside: an input, or time that a slow or sleeping host let pass without instructions. */
export interface Entry {
  readonly at: Moment;
  readonly what: Input | { skipTo: number };
}

/** All that came from outside between runs, oldest first. */
export class InputLog {
  private readonly entries: Entry[] = [];

  get bytes(): number {
    return this.entries.length * ENTRY_BYTES;
  }

  add(entry: Entry): void {
    this.entries.push(entry);
  }

  /** The first that is not before `moment`. */
  from(moment: Moment): Entry | undefined {
    return this.entries[this.countBefore(moment)];
  }

  /** The first moment at `time`. There is none in the middle of a skip, so its start stands for it. */
  momentAt(time: number): Moment {
    const entry: Entry | undefined = this.entries[this.countBefore(firstAt(time)) - 1];
    return entry && 'skipTo' in entry.what && entry.what.skipTo > time ? entry.at : firstAt(time);
  }

  dropBefore(moment: Moment): void {
    this.entries.splice(0, this.countBefore(moment));
  }

  dropFrom(moment: Moment): void {
    this.entries.length = this.countBefore(moment);
  }

  private countBefore(moment: Moment): number {
    let [low, high] = [0, this.entries.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isBefore(this.entries[middle].at, moment)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

import type { KernelEvent } from '../../target/events';
import { IDLE_PID } from '../../target/target';
import { CurrentSpace } from '../current-space';
import { isBefore, type Moment } from '../history/moment';
import type { Timeline } from '../history/timeline';
import { isAlive, isRunning, type Motion, type Spot, spotOf } from './motion';
import type { Search } from './search';

/** How much machine time is gone through at once. It begins small, because most steps are short. */
const REACH = { first: 16, growth: 4, most: 4096 };
const RETURN_OPCODES: unknown[] = [0xc2, 0xc3];

export interface Footprint extends Spot {
  at: Moment;
  /** Set for a `ret`. */
  returnsTo?: number;
}

/** The instructions of a process, or of any, from the latest back. Before its birth they are its parent's. */
export class Trail {
  private prints: Footprint[] = [];
  private reach = REACH.first;

  constructor(
    private readonly timeline: Timeline,
    private readonly search: Search,
    private end: Moment,
    private pid?: number,
  ) {}

  /** Undefined at the start of history. It leaves the machine anywhere. */
  *previous(): Motion<Footprint | undefined> {
    while (this.prints.length === 0 && isBefore(this.timeline.start, this.end)) {
      yield 'backwards';
      this.retrace();
      if (this.prints.length > 0) break;
      const left = yield* this.search.latest({ isQuiet: true, isGoal: (it) => this.endsTurn(it) }, this.end);
      if (!left) return undefined;
      this.end = left.at;
    }
    const print = this.prints.pop();
    if (this.pid !== undefined && print) this.pid = print.pid;
    return print;
  }

  /** Steps through the time just before `end`, which then moves back. */
  private retrace(): void {
    const { timeline, end, pid } = this;
    const { target } = timeline;
    const space = new CurrentSpace(target.machine);
    this.end = timeline.momentAt(end.time - this.reach);
    this.reach = Math.min(REACH.most, this.reach * REACH.growth);
    timeline.seek(this.end);
    while (isBefore(timeline.now, end)) {
      const counts = isRunning(target, pid) || (!!pid && !isAlive(target, pid));
      const spot = spotOf(target);
      const isReturn = RETURN_OPCODES.includes(space.readByte(spot.eip));
      const print = { ...spot, at: timeline.now, returnsTo: isReturn ? space.readWord(spot.esp) : undefined };
      if (timeline.step(end.time) && counts) this.prints.push(print);
    }
  }

  private endsTurn(event: KernelEvent): boolean {
    if (event.event === 'fork') return event.child === this.pid;
    return (
      event.event === 'switch' && (this.pid === undefined ? event.pid !== IDLE_PID : event.pid === this.pid)
    );
  }
}

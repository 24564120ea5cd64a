import type { KernelEvent } from '../../target/events';
import type { Target } from '../../target/target';
import { isBefore, later, type Moment } from '../history/moment';
import type { Timeline } from '../history/timeline';
import type { Stop } from '../stop';
import { lineNamer } from './lines';
import type { Lookout, Quest } from './lookout';
import { CALL_LENGTHS, isAlive, isNotable, type Motion, nextRetrace, spotOf, type Stride } from './motion';
import { Search } from './search';
import { type Footprint, Trail } from './trail';

type Crash = Extract<Stop, { reason: 'crash' }>;

/** Steps backwards. Each works out where it would lead, and then looks for a reason to stop on the way. */
export class Backwards {
  /** Where the step under way began, for if it is given up. */
  origin: Moment;
  /** The crash that was last stopped at. */
  private reported: { before: Moment; after: Moment } | undefined;
  private readonly search: Search;
  private readonly target: Target;

  constructor(
    private readonly timeline: Timeline,
    lookout: Lookout,
  ) {
    this.target = timeline.target;
    this.search = new Search(timeline, lookout);
    this.origin = timeline.now;
  }

  *go(stride: Stride, pid?: number): Motion<Stop> {
    const { timeline, target } = this;
    const origin = (this.origin = timeline.now);
    const goal = yield* this.goalOf(stride, pid);
    const quest: Quest = { isNotable: (event) => stride === 'event' && isNotable(event, pid) };
    const find = yield* this.search.latest(quest, origin, goal);
    if (find?.stop.reason === 'crash') {
      timeline.seek(find.at);
      return yield* this.toCrash(find.stop);
    }
    const at = find?.at ?? goal ?? timeline.start;
    timeline.seek(
      find?.stop.reason === 'watchpoint' ? later(timeline.start, { ...at, time: at.time - 1 }) : at,
    );
    if (this.reported && isBefore(timeline.now, this.reported.before)) this.reported = undefined;
    return find?.stop ?? { reason: goal ? 'step' : 'start', pid: target.runningPid };
  }

  /** Goes from just after a crash to just before its instruction, if history reaches that far. */
  *toCrash(crash: Crash): Motion<Stop> {
    const after = (this.origin = this.timeline.now);
    this.reported = { before: (yield* this.lastAttempt(crash.event.eip, after)) ?? after, after };
    this.timeline.seek(this.reported.before);
    return crash;
  }

  /** Going on from the stop at a crash lets it happen. */
  isAtReportedCrash(): boolean {
    const { time, turn } = this.timeline.now;
    return this.reported?.after.time === time && this.reported.after.turn === turn;
  }

  /** A booted kernel runs its handler before a crash is certain, and no breakpoint stops where there is no code. */
  private *lastAttempt(eip: number, end: Moment): Motion<Moment | undefined> {
    const latest = yield* this.trailFrom(end).previous();
    if (latest?.eip === eip) return latest.at;
    const isGoal = (event: KernelEvent): boolean => event.event === 'fault' && event.eip === eip;
    const find = yield* this.search.latest({ isQuiet: true, addresses: [eip], isGoal }, end);
    const print = find && (yield* this.trailFrom(find.at).previous());
    return print?.eip === eip ? print.at : find?.at;
  }

  /** Undefined if it lies before the start of history, or if only a find can end the step. */
  private *goalOf(stride: Stride, pid?: number): Motion<Moment | undefined> {
    const { timeline, target, origin } = this;
    if (stride === 'event' || stride === 'breakpoint') return undefined;
    if (stride === 'line' || stride === 'over') return yield* this.lineStart(stride === 'over', pid);
    if (stride === 'frame') {
      const time = nextRetrace(target.machine.clock, 'backwards');
      return time < timeline.start.time ? undefined : timeline.momentAt(time);
    }
    const trail = this.trailFrom(origin, pid);
    let print = yield* trail.previous();
    while (stride !== 'instruction' && print?.at.time === origin.time) print = yield* trail.previous();
    return print?.at;
  }

  /** The start of the line that the latest instruction belongs to. */
  private *lineStart(isOver: boolean, chosen?: number): Motion<Moment | undefined> {
    const { timeline, target } = this;
    if (chosen === undefined && target.idle)
      timeline.seek((yield* this.goalOf('instruction')) ?? timeline.start);
    const pid = chosen ?? target.runningPid;
    const lineOf = lineNamer(target, pid, isOver);
    let start: { at: Moment; line: string } | undefined;
    for (let trail = this.trailFrom(this.origin, pid), print; (print = yield* trail.previous());) {
      const isFromLine = print.returnsTo && lineOf({ ...print, eip: print.returnsTo - 1 }) !== undefined;
      if (print.returnsTo && isFromLine && (isOver || lineOf(print) === undefined)) {
        print = yield* this.callOf(print, print.returnsTo);
        trail = this.trailFrom(print.at, print.pid);
      }
      const line = lineOf(print);
      if (line === undefined) continue;
      if (start && line !== start.line) break;
      start = { at: print.at, line };
    }
    return start?.at;
  }

  /** The call that a `ret` returns from, or if there was none, the `ret` itself. */
  private *callOf(ret: Footprint, back: number): Motion<Footprint> {
    const { timeline, target } = this;
    const isThere = (): boolean =>
      spotOf(target).esp === ret.esp + 4 && (target.runningPid === ret.pid || !isAlive(target, ret.pid));
    const addresses = CALL_LENGTHS.map((length) => (back - length) >>> 0);
    const find = yield* this.search.latest({ isQuiet: true, addresses, isThere }, ret.at);
    if (!find) return ret;
    timeline.seek(find.at);
    return { ...spotOf(target), at: find.at };
  }

  private trailFrom(end: Moment, pid?: number): Trail {
    return new Trail(this.timeline, this.search, end, pid);
  }
}

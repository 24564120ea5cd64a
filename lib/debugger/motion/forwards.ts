import type { Target } from '../../target/target';
import { CurrentSpace } from '../current-space';
import { firstAt } from '../history/moment';
import type { Timeline } from '../history/timeline';
import type { Stop } from '../stop';
import type { Backwards } from './backwards';
import { lineNamer } from './lines';
import type { Lookout, Quest } from './lookout';
import { CALL_LENGTHS, isAlive, isNotable, isRunning, nextRetrace, spotOf } from './motion';
import type { Motion, Range, Spot, Stride } from './motion';

/** Each part of a step gives the stop that cut it short, or undefined if it got there. */
type Part = Motion<Stop | undefined>;

/** Steps forwards, through the past or into what has not happened yet. */
export class Forwards {
  /** How far the front end lets the machine go for now. */
  allowance = { time: 0, untilIdle: false };
  private readonly target: Target;

  constructor(
    private readonly timeline: Timeline,
    private readonly lookout: Lookout,
    private readonly backwards: Backwards,
  ) {
    this.target = timeline.target;
  }

  *go(stride: Stride, pid?: number): Motion<Stop> {
    const { target } = this;
    this.lookout.pass(true);
    const stop = yield* this.partFor(stride, pid);
    return stop ?? { reason: target.ended ? 'end' : 'step', pid: pid ?? target.runningPid };
  }

  private *partFor(stride: Stride, pid?: number): Part {
    if (stride === 'instruction') return yield* this.instruction(pid);
    if (stride === 'line' || stride === 'over') return yield* this.line(stride === 'over', pid);
    if (stride === 'frame') return yield* this.until({}, nextRetrace(this.target.machine.clock, 'forwards'));
    if (stride === 'event') return yield* this.until({ isNotable: (event) => isNotable(event, pid) });
    if (stride === 'breakpoint') return yield* this.until({});
    return yield* this.range(stride, pid);
  }

  /** A step through source is not to end in the handler of an interrupt that happens to come. */
  private *instruction(pid?: number, passesInterrupts = false): Part {
    const { target, timeline } = this;
    const quest: Quest = { isGoal: ({ event }) => passesInterrupts && event === 'interrupt' };
    for (let isDone = false; !isDone;) {
      let stop = yield* this.untilRunning(pid);
      if (stop) return stop;
      yield 'forwards';
      const before = spotOf(target);
      const found = this.lookout.watch(quest, () => (isDone = isRunning(target, pid) && timeline.step()));
      if (found?.reason === 'step') [stop, isDone] = [yield* this.untilBack(before), false];
      else if (found) stop = yield* this.judge(found);
      if (stop) return stop;
    }
    return undefined;
  }

  private *range({ start, end }: Range, pid?: number): Part {
    const { clock, cpu } = this.target.machine;
    for (;;) {
      let stop = yield* this.untilRunning(pid);
      const began = clock.now;
      stop ??= yield* this.instruction(pid, end > start);
      if (stop || !isRunning(this.target, pid)) return stop;
      if (clock.now > began && (cpu.eip < start || cpu.eip >= end)) return undefined;
    }
  }

  private *line(isOver: boolean, chosen?: number): Part {
    const { target } = this;
    let stop = yield* this.untilRunning(chosen);
    if (stop) return stop;
    const pid = target.runningPid;
    const lineOf = lineNamer(target, pid, isOver);
    const first = lineOf(spotOf(target));
    for (let line = first; line === first || line === undefined; line = lineOf(spotOf(target))) {
      const before = spotOf(target);
      stop = (yield* this.instruction(pid, true)) ?? (yield* this.untilRunning(pid));
      if (stop) return stop;
      const back = returnAddress(target, before);
      if (back === undefined || line === undefined) continue;
      if (!isOver && lineOf(spotOf(target)) !== undefined) return undefined;
      stop = yield* this.untilBack({ ...before, eip: back });
      if (stop) return stop;
    }
    return undefined;
  }

  private *untilBack({ pid, eip, esp }: Spot): Part {
    const { target } = this;
    const isThere = (): boolean => target.runningPid === pid && spotOf(target).esp >= esp;
    const quest: Quest = { addresses: [eip], isThere, isGoal: (it) => it.event === 'exit' && it.pid === pid };
    return (yield* this.until(quest)) ?? (yield* this.untilRunning(pid));
  }

  private *untilRunning(pid?: number): Part {
    const { target } = this;
    while (target.ended || !isRunning(target, pid)) {
      if (target.ended) return { reason: 'end', pid: target.runningPid };
      if (pid && !isAlive(target, pid)) return { reason: 'step', pid: target.runningPid };
      const end = target.idle
        ? Math.max(target.machine.clock.nextAlarm, this.timeline.now.time + 1)
        : Infinity;
      const stop = yield* this.until({ isGoal: ({ event }) => event === 'switch' }, end);
      if (stop) return stop;
    }
    return undefined;
  }

  private *until(quest: Quest, end = Infinity): Part {
    const { target, timeline } = this;
    while (target.machine.clock.now < end) {
      if (target.ended) return { reason: 'end', pid: target.runningPid };
      yield 'forwards';
      const { time, untilIdle } = this.allowance;
      const found = this.lookout.watch(quest, () => timeline.run(firstAt(Math.min(end, time)), untilIdle));
      if (found?.reason === 'step') break;
      const stop = found && (yield* this.judge(found));
      if (stop) return stop;
    }
    return undefined;
  }

  /** A crash is known only once it has happened, so the stop for it is reached by going back. */
  private *judge(stop: Stop): Part {
    if (stop.reason !== 'crash') return stop;
    return this.backwards.isAtReportedCrash() ? undefined : yield* this.backwards.toCrash(stop);
  }
}

/** Where the instruction at `before`, which has just run, will return to, if it was a call. */
function returnAddress(target: Target, before: Spot): number | undefined {
  const { eip, esp } = spotOf(target);
  if (esp !== before.esp - 4) return undefined;
  const back = new CurrentSpace(target.machine).readWord(esp);
  return back !== eip && CALL_LENGTHS.includes(back - before.eip) ? back : undefined;
}

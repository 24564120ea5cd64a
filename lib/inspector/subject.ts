import type { Debugger } from '../debugger/debugger';
import type { SourceLine } from '../elf/debug-info';
import { type Frame, ownFrame } from '../target/backtrace';
import { IDLE_PID, type Internals, type ProcessView } from '../target/target';
import type { Picker } from './picker';
import type { Rates } from './rates';
import type { PageRef, RecentEvents } from './recent-events';
import type { Page, Regions } from './regions';

const DEEPEST_FRAME = 200;

/** A source file's lines, if it can be found. */
export type ReadSource = (source: SourceLine) => string[] | undefined;

/** What the view keeps from one picture to the next. */
export interface Instruments {
  target: Debugger;
  recent: RecentEvents;
  rates: Rates;
  regions: Regions;
  pick: Picker;
  readSource: ReadSource;
}

/** What the panels look at, worked out once for each picture. None of them changes it. */
export interface Subject extends Instruments {
  /** Undefined until it has been measured. */
  picturesPerSecond: number | undefined;
  processes: ProcessView[];
  internals: Internals | undefined;
  /** The process that Source, Backtrace and CPU show, its calls, and the one of those whose line is shown. */
  pid: number;
  frames: Frame[];
  frame: Frame | undefined;
  lit: PageRef[];
  pagesOf(process: ProcessView): Page[];
}

export function survey(instruments: Instruments, picturesPerSecond?: number): Subject {
  const { target, recent, regions, pick } = instruments;
  const processes = target.listProcesses();
  const pid = shownPid(instruments, processes);
  const frames = target.backtrace(pid, DEEPEST_FRAME);
  const faults = recent.litFaults(target.machine.clock.seconds);
  const pages = new Map<ProcessView, Page[]>();
  return {
    ...instruments,
    picturesPerSecond,
    processes,
    internals: target.internals(),
    pid,
    frames,
    frame: frames[pick.depth ?? -1] ?? (frames.length > 0 ? ownFrame(frames) : undefined),
    // In a pause only the latest fault is lit, so that one can see what the others left behind.
    lit: target.running ? faults : faults.slice(-1),
    pagesOf(process) {
      if (!pages.has(process)) pages.set(process, regions.pagesOf(process));
      return pages.get(process) as Page[];
    },
  };
}

/** The one that was picked, or that the stop is about, or that ran last. */
function shownPid({ target, recent, pick }: Instruments, processes: ProcessView[]): number {
  const latest = recent.turns.map(({ pid }) => pid).reverse();
  const wishes = [pick.pid, target.stop?.pid, ...latest, processes.at(0)?.pid];
  // A student's kernel has code of its own to show even while no process runs.
  const isShowable = (pid: number | undefined): boolean =>
    processes.some((it) => it.pid === pid) || (pid === target.runningPid && !target.internals());
  return wishes.find(isShowable) ?? IDLE_PID;
}

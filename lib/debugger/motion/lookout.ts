import type { Hit } from '../../machine/cpu/trap';
import type { KernelEvent } from '../../target/events';
import type { Target } from '../../target/target';
import type { Stop, Watchpoint } from '../stop';
import { Watches } from './watches';

/** What to look out for. Its own goals are found as stops whose reason is `step`. */
export interface Quest {
  /** Leaves out the user's breakpoints and watchpoints, and crashes. */
  isQuiet?: boolean;
  /** Instructions to stop before, if `isThere` agrees. */
  addresses?: number[];
  isThere?: () => boolean;
  isGoal?: (event: KernelEvent) => boolean;
  /** The events that are reported as such. */
  isNotable?: (event: KernelEvent) => boolean;
}

/** Of two things that happen at once, the later of these is reported. */
const RANKS: Stop['reason'][] = ['step', 'event', 'breakpoint', 'watchpoint', 'crash'];

/** Ends a run at a breakpoint, a watchpoint or an event, and tells which. The run itself is no different. */
export class Lookout {
  breakpoints = new Set<number>();
  watchpoints: readonly Watchpoint[] = [];
  /** If set, only this process meets breakpoints and watchpoints. */
  onlyPid: number | undefined;
  private quest: Quest | undefined;
  private watches: Watches;
  private found: Stop | undefined;
  private passed: string | undefined;

  constructor(private readonly target: Target) {
    this.watches = new Watches(target, []);
    target.journal.listen((event) => this.quest && this.onEvent(this.quest, event));
    target.machine.cpu.stops.onHit = (hit) => this.quest !== undefined && this.onHit(this.quest, hit);
  }

  /** Whether the next instruction is let through, even if it has a breakpoint. */
  pass(isPassed: boolean): void {
    this.passed = isPassed ? this.attempt() : undefined;
  }

  /** Gives what cut `run` short, if anything did. */
  watch(quest: Quest, run: () => void): Stop | undefined {
    const { stops } = this.target.machine.cpu;
    const watchpoints = quest.isQuiet ? [] : this.watchpoints;
    stops.setBreakpoints([...this.breakpoints, ...(quest.addresses ?? [])]);
    this.watches = new Watches(this.target, watchpoints);
    if (watchpoints.length > 0) stops.setWatchpoints(this.watches.all);
    this.quest = quest;
    this.found = undefined;
    run();
    this.quest = undefined;
    if (watchpoints.length > 0) stops.setWatchpoints([]);
    return this.found;
  }

  /** An instruction that runs again after a copy-on-write fault is still the same attempt. */
  private attempt(): string {
    const { runningPid, machine } = this.target;
    return `${runningPid} ${machine.cpu.instructions} ${machine.cpu.eip}`;
  }

  private onHit({ isQuiet, addresses, isThere }: Quest, hit: Hit): boolean {
    const pid = this.target.runningPid;
    const counts = !isQuiet && pid === (this.onlyPid ?? pid);
    if (hit.kind === 'watchpoint') {
      const watchpoint = this.watches.metAt(hit.watchpoint.address);
      return counts && watchpoint !== undefined && this.report({ reason: 'watchpoint', pid, watchpoint });
    }
    const isBreakpoint = counts && this.breakpoints.has(hit.eip);
    if (!isBreakpoint && !(addresses?.includes(hit.eip) && (isThere?.() ?? true))) return false;
    if (this.passed === this.attempt()) return false;
    this.pass(true);
    return this.report({ reason: isBreakpoint ? 'breakpoint' : 'step', pid });
  }

  private onEvent({ isQuiet, isGoal, isNotable }: Quest, event: KernelEvent): void {
    const { pid } = event;
    if (event.event === 'kill' && !isQuiet) this.report({ reason: 'crash', pid, event });
    if (isNotable?.(event)) this.report({ reason: 'event', pid, event });
    if (isGoal?.(event)) this.report({ reason: 'step', pid });
    if (this.watches.all.length === 0) return;
    if (event.event === 'fork' || event.event === 'shmat') this.target.requestStop();
    const watchpoint = event.event === 'syscall' && event.result !== null && this.watches.changedFor(pid);
    if (watchpoint && pid === (this.onlyPid ?? pid)) this.report({ reason: 'watchpoint', pid, watchpoint });
  }

  private report(stop: Stop): true {
    if (!this.found || RANKS.indexOf(stop.reason) > RANKS.indexOf(this.found.reason)) this.found = stop;
    this.target.requestStop();
    return true;
  }
}

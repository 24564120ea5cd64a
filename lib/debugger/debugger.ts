import { FRAME_RATE } from '../abi/screen';
import { UsageError } from '../abi/usage-error';
import type { DebugInfo } from '../elf/debug-info';
import type { Machine } from '../machine/machine';
import type { Input } from '../machine/outside';
import type { Frame } from '../target/backtrace';
import type { KernelEvent } from '../target/events';
import type { Journal } from '../target/journal';
import type { Internals, PageKind, ProcessView, Target } from '../target/target';
import { type HistoryLimits, Timeline } from './history/timeline';
import { Backwards } from './motion/backwards';
import { Forwards } from './motion/forwards';
import { Lookout } from './motion/lookout';
import type { Direction, Motion, Stride } from './motion/motion';
import type { Stop } from './stop';
import { timer } from './timer';

export type { Direction, Stop, Stride };

export interface DebuggerOptions {
  /** It begins before the first instruction. */
  paused?: boolean;
  /** No step goes beyond this machine time of its own accord. */
  lastSecond?: number;
  history?: Partial<HistoryLimits>;
}

interface Allowance {
  seconds: number;
  untilIdle?: boolean;
  isImpatient?: () => boolean;
}

/** No step holds up the keys for much longer than this. */
const BURST_MS = 25;

/**
 * A target that can be stopped, and stepped both ways. Front ends run it as they would the target within, which
 * must not have been given any of their listeners yet. It decides when the machine runs, never what it does.
 */
export class Debugger implements Target {
  readonly machine: Machine;
  readonly journal: Journal;
  readonly debugInfo: DebugInfo;
  readonly lookout: Lookout;
  /** Why it stands still. Undefined while it runs, or a step is under way. */
  stop: Stop | undefined;
  /** It is on its way to a stop, and not simply running. */
  stepping = false;
  /** It is looking through the past, so the machine shows moments that are of no interest. */
  searching = false;
  onStop: ((stop: Stop) => void) | undefined;
  private readonly timeline: Timeline;
  private readonly backwards: Backwards;
  private readonly forwards: Forwards;
  private readonly followers: ((event: KernelEvent) => void)[] = [];
  private motion: Motion<Stop> | undefined;
  /** Inputs wait here during a stop, and in the past until one of them is meant to change it. */
  private readonly waiting: Input[] = [];
  private wantsChange = false;
  private hasQuit = false;

  constructor(
    private readonly target: Target,
    private readonly options: DebuggerOptions = {},
  ) {
    ({ machine: this.machine, journal: this.journal, debugInfo: this.debugInfo } = target);
    this.timeline = new Timeline(target, options.history);
    this.lookout = new Lookout(target);
    this.backwards = new Backwards(this.timeline, this.lookout);
    this.forwards = new Forwards(this.timeline, this.lookout, this.backwards);
    this.journal.listen((event) => this.followers.forEach((follower) => follower(event)));
    this.journal.seal();
    this.machine.outside.intercept = (input, isDeliberate) => this.receive(input, isDeliberate);
    this.resume();
    this.lookout.pass(false);
    if (options.paused) this.pause();
  }

  /** Whether it wants to be run. */
  get running(): boolean {
    return this.stop === undefined;
  }

  get history(): { startSeconds: number; endSeconds: number; bytes: number; inPast: boolean } {
    const { start, present, bytes, inPast } = this.timeline;
    const { instructionsPerSecond: rate } = this.machine.clock;
    return { startSeconds: start.time / rate, endSeconds: present.time / rate, bytes, inPast };
  }

  get breakpoints(): ReadonlySet<number> {
    return this.lookout.breakpoints;
  }

  /** `where` is a function or FILE:LINE. */
  breakAt(where: string): void {
    const addresses = this.debugInfo.addressesOf(where);
    const problem = /:\d+$/.test(where)
      ? 'no file of that name has code at or after that line (C needs gcc -g)'
      : 'there is no such function; name one, or FILE:LINE';
    if (addresses.length === 0) throw new UsageError(`--break ${where}: ${problem}`);
    for (const address of addresses) this.lookout.breakpoints.add(address);
  }

  /** Saves and restores `state` with the machine, and gives `listener` every event, in replays too. */
  follow(state: object, listener: (event: KernelEvent) => void): void {
    this.timeline.keep(state);
    this.followers.push(listener);
  }

  /** Gives up any step. One that was going backwards leaves the machine where it began. */
  pause(): void {
    if (this.searching) this.timeline.seek(this.backwards.origin);
    if (this.motion) this.finish({ reason: 'pause', pid: this.runningPid });
  }

  /** Runs until a breakpoint, a watchpoint, a crash or the end. */
  resume(): void {
    this.begin('breakpoint', 'forwards');
  }

  /** Returns soon. What is left of the step goes on in `runUntil`. With no `pid`, it is for whoever runs. */
  move(stride: Stride, direction: Direction, pid?: number): void {
    this.begin(stride, direction, pid);
    const seconds = Math.min(
      this.machine.clock.seconds + 1.5 / FRAME_RATE,
      this.options.lastSecond ?? Infinity,
    );
    this.drive({ seconds, isImpatient: timer(BURST_MS) });
  }

  /** Changes the machine during a stop, as a part of its history. The old future is dropped. */
  change(write: () => void): void {
    this.timeline.feed(write);
  }

  /** Ends the run where it is. It no longer counts as stopped, so that no front end waits for it. */
  quit(): void {
    this.pause();
    this.stop = undefined;
    this.hasQuit = true;
  }

  /** A crash does not count until it has been let happen. */
  get ended(): boolean {
    return this.hasQuit || this.stop?.reason === 'end';
  }

  get idle(): boolean {
    return this.target.idle && !this.searching;
  }

  get runningPid(): number {
    return this.target.runningPid;
  }

  runUntil(seconds: number, isImpatient?: () => boolean): void {
    this.drive({ seconds, isImpatient });
  }

  runUntilIdle(seconds: number): void {
    this.drive({ seconds, untilIdle: true });
  }

  /** A step loses no time, and neither does the past, which has its own skips. */
  skipTo(seconds: number): void {
    const skipTo = this.machine.clock.timeAt(seconds);
    if (this.stepping || this.searching || this.timeline.inPast)
      this.drive({ seconds, isImpatient: timer(BURST_MS) });
    else if (this.motion && skipTo > this.machine.clock.now) this.timeline.feed({ skipTo });
  }

  step(): void {
    this.move('instruction', 'forwards');
  }

  requestStop(): void {
    this.forwards.allowance.time = 0;
    this.target.requestStop();
  }

  listProcesses(): ProcessView[] {
    return this.target.listProcesses();
  }

  backtrace(pid: number, limit?: number): Frame[] {
    return this.target.backtrace(pid, limit);
  }

  kindOfPage(page: number, entry: number): PageKind | undefined {
    return this.target.kindOfPage(page, entry);
  }

  unshare(pid: number, address: number): boolean {
    return this.target.unshare?.(pid, address) ?? true;
  }

  internals(): Internals | undefined {
    return this.target.internals();
  }

  private begin(stride: Stride, direction: Direction, pid?: number): void {
    if (this.searching) this.pause();
    this.stop = undefined;
    this.stepping = stride !== 'breakpoint' || direction === 'backwards';
    this.motion = this[direction].go(stride, pid);
    if (direction === 'backwards') this.wantsChange = false;
    // gdb leaves a breakpoint by a range of one instruction, which a key's interrupt must not take the place of.
    else if (typeof stride === 'string') this.deliver();
    this.advance(this.motion);
  }

  private drive({ seconds, untilIdle = false, isImpatient }: Allowance): void {
    const { clock } = this.machine;
    const isLate = timer(BURST_MS);
    const allowance = (this.forwards.allowance = { time: clock.timeAt(seconds), untilIdle });
    while (this.motion && (this.searching || (clock.now < allowance.time && !(untilIdle && this.idle)))) {
      this.advance(this.motion);
      this.deliver();
      if (isImpatient?.() || ((this.stepping || this.searching) && isLate())) return;
    }
  }

  private advance(motion: Motion<Stop>): void {
    const { done, value } = motion.next();
    if (done) this.finish(value);
    else this.searching = value === 'backwards';
  }

  private finish(stop: Stop): void {
    this.stop = stop;
    this.motion = undefined;
    this.stepping = this.searching = false;
    this.onStop?.(stop);
  }

  private receive(input: Input, isDeliberate: boolean): void {
    if (this.timeline.isBusy) return input();
    this.waiting.push(input);
    this.wantsChange ||= isDeliberate;
    this.deliver();
  }

  private deliver(): void {
    if (this.waiting.length === 0 || this.stop || this.searching) return;
    if (this.timeline.inPast && !this.wantsChange) return;
    for (const input of this.waiting.splice(0)) this.timeline.feed(input);
    this.wantsChange = false;
  }
}

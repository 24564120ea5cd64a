/*
 * The machine is exact: from the same state, the same inputs at the same moments lead to the same states. So any
 * earlier moment is reached by restoring a snapshot and running on from there, with the inputs of the log.
 */
import type { Input } from '../../machine/outside';
import type { Target } from '../../target/target';
import { timer } from '../timer';
import { type Entry, InputLog } from './input-log';
import { earlier, firstAt, isBefore, later, type Moment } from './moment';
import { NvramLog } from './nvram-log';
import { type Snapshot, Snapshots } from './snapshots';

export interface HistoryLimits {
  /** Beyond this, the oldest snapshots are dropped. */
  bytes: number;
  /** How long the host runs the machine between snapshots, and so about the longest that a replay takes. */
  spacingMs: number;
}

const USUAL_LIMITS: HistoryLimits = { bytes: 64e6, spacingMs: 20 };
/** A snapshot compares all of memory. With more frames than this, they are spaced further apart. */
const USUAL_FRAMES = 4096;
/** The longest run at one go, in machine time and in real time. */
const SLICE = 200_000;
const SLICE_MS = 10;
/** One step back is mostly followed by more, so a spare snapshot is left this far before where it led. */
const SPARE_LEAD = 20_000;

/** A target with its past. */
export class Timeline {
  /** The latest moment that the run has reached. */
  present: Moment;
  /** Whatever reaches the machine now comes from within it, as a key script's keys do. */
  isBusy = false;
  private readonly counted = { turn: 0 };
  private readonly snapshots: Snapshots;
  private readonly log = new InputLog();
  private readonly limits: HistoryLimits;
  private spare: Snapshot | undefined;
  private msSinceSnapshot = 0;

  constructor(
    readonly target: Target,
    limits: Partial<HistoryLimits> = {},
  ) {
    const { journal, machine } = target;
    this.limits = { ...USUAL_LIMITS, ...limits };
    this.limits.spacingMs *= Math.max(1, machine.memory.frameCount / USUAL_FRAMES);
    journal.on('cow', ({ byKernel }) => byKernel || this.counted.turn++);
    journal.on('kill', () => this.counted.turn++);
    this.present = this.now;
    this.snapshots = new Snapshots(target);
    this.keep(this.counted, new NvramLog(machine.nvram, () => journal.replaying).state);
  }

  get now(): Moment {
    return { time: this.target.machine.clock.now, turn: this.counted.turn };
  }

  get start(): Moment {
    return this.snapshots.oldest.at;
  }

  get inPast(): boolean {
    return isBefore(this.now, this.present);
  }

  get bytes(): number {
    return this.snapshots.bytes + this.log.bytes;
  }

  /** Saves and restores `states` with the machine. History then starts now, as older snapshots lack them. */
  keep(...states: object[]): void {
    this.snapshots.roots.push(...states);
    this.dropFuture();
    this.snapshots.take(this.now);
    while (this.snapshots.count > 1) this.dropOldest();
  }

  /** Runs some of the way to `limit`. It repeats the past as far as there is one. */
  run(limit: Moment, untilIdle = false): void {
    const { target } = this;
    const { clock } = target.machine;
    const { time } = earlier(limit, this.nextTurningPoint());
    if (time <= clock.now) return void this.step();
    const slice = Math.max(clock.now + SLICE, target.idle ? clock.nextAlarm : 0);
    const seconds = Math.min(time, slice) / clock.instructionsPerSecond;
    this.perform(() =>
      untilIdle ? target.runUntilIdle(seconds) : target.runUntil(seconds, timer(SLICE_MS)),
    );
  }

  /** Does the least that can be done, and gives whether that was an instruction or its fault. */
  step(limit = Infinity): boolean {
    const { target, now } = this;
    const entry = this.log.from(now);
    if (entry && !isBefore(now, entry.at)) {
      this.apply(entry);
    } else if (target.idle) {
      this.run(firstAt(Math.max(now.time + 1, Math.min(limit, target.machine.clock.nextAlarm))));
    } else {
      this.perform(() => target.step());
      return true;
    }
    return false;
  }

  /** Lets something from outside happen now. Whatever had been going to happen is forgotten. */
  feed(what: Input | { skipTo: number }): void {
    const entry = { at: this.now, what };
    if (this.inPast) this.dropFuture();
    this.log.add(entry);
    this.apply(entry);
  }

  /** The first moment at `time`, or the nearest earlier one that there is, but not before the start. */
  momentAt(time: number): Moment {
    return later(this.start, this.log.momentAt(time));
  }

  /** The latest moment before `moment` that can be reached at once. */
  landmarkBefore(moment: Moment): Moment {
    return this.snapshots.before(moment).at;
  }

  /** `moment` lies between the start and the present. */
  seek(moment: Moment): void {
    const snapshot = this.snapshots.upTo(moment);
    if (isBefore(moment, this.now) || isBefore(this.now, snapshot.at)) this.snapshots.restore(snapshot);
    if (moment.time - this.now.time > 2 * SPARE_LEAD) {
      this.replayTo(this.momentAt(moment.time - SPARE_LEAD));
      if (this.spare && this.spare !== this.snapshots.oldest) this.snapshots.drop(this.spare);
      this.spare = this.snapshots.take(this.now);
    }
    this.replayTo(moment);
  }

  private replayTo(moment: Moment): void {
    while (isBefore(this.now, moment) && !this.target.ended) this.run(moment);
  }

  private nextTurningPoint(): Moment {
    return this.inPast ? (this.log.from(this.now)?.at ?? this.present) : firstAt(Infinity);
  }

  private apply({ what }: Entry): void {
    const { target } = this;
    const { clock } = target.machine;
    this.perform(() => {
      this.counted.turn++;
      if ('skipTo' in what) return target.skipTo(what.skipTo / clock.instructionsPerSecond);
      what();
      target.runUntil(clock.seconds);
    });
  }

  private perform(action: () => void): void {
    this.isBusy = true;
    try {
      if (this.inPast) this.repeatQuietly(action);
      else this.record(action);
    } finally {
      this.isBusy = false;
    }
  }

  private repeatQuietly(action: () => void): void {
    const { journal, machine } = this.target;
    const [onText, beforeChange] = [journal.onText, machine.sound.beforeChange];
    journal.onText = machine.sound.beforeChange = undefined;
    journal.replaying = true;
    action();
    journal.replaying = false;
    journal.onText = onText;
    machine.sound.beforeChange = beforeChange;
  }

  private record(action: () => void): void {
    const began = performance.now();
    action();
    this.present = this.now;
    this.msSinceSnapshot += performance.now() - began;
    if (this.msSinceSnapshot < this.limits.spacingMs) return;
    this.msSinceSnapshot = 0;
    this.snapshots.take(this.present);
    while (this.bytes > this.limits.bytes && this.snapshots.count > 2) this.dropOldest();
  }

  private dropOldest(): void {
    this.snapshots.drop(this.snapshots.oldest);
    this.log.dropBefore(this.start);
  }

  private dropFuture(): void {
    this.present = this.now;
    this.snapshots.dropAfter(this.present);
    this.log.dropFrom(this.present);
    // The latest snapshot that is left may be far back.
    this.msSinceSnapshot = Infinity;
    this.spare = undefined;
  }
}

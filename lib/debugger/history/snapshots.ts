import type { Machine } from '../../machine/machine';
import type { Target } from '../../target/target';
import { isBefore, type Moment } from './moment';
import { FrameSaver, type SavedFrame } from './saved-frames';
import { ObjectSaver, type SavedObject } from './saved-objects';

const CORE_BYTES = 4000;
const POINTER_BYTES = 12;

export interface Snapshot {
  readonly at: Moment;
  readonly core: ReturnType<Machine['saveCore']>;
  readonly frames: SavedFrame[];
  readonly objects: SavedObject[];
}

/** Whole states of a target, in the order of their moments. They share what did not change between them. */
export class Snapshots {
  /** What is saved, with all that it leads to. */
  readonly roots: object[];
  /** An estimate of the memory that they hold. */
  bytes = 0;
  private readonly all: Snapshot[] = [];
  private readonly users = new Map<SavedFrame | SavedObject, number>();
  private readonly machine: Machine;
  private readonly frames: FrameSaver;
  private readonly objects: ObjectSaver;

  constructor(target: Target) {
    const { cpu, mmu, memory, outside, nvram } = (this.machine = target.machine);
    const apart = new Set<object>([cpu, mmu, memory, outside, nvram, target.debugInfo]);
    const isViewOfRam = (it: object): boolean => ArrayBuffer.isView(it) && it.buffer === memory.bytes.buffer;
    this.roots = [target];
    this.frames = new FrameSaver(memory);
    this.objects = new ObjectSaver((object) => apart.has(object) || isViewOfRam(object));
  }

  get oldest(): Snapshot {
    return this.all[0];
  }

  get count(): number {
    return this.all.length;
  }

  /** The latest that is not after `moment`, or else the oldest. */
  upTo(moment: Moment): Snapshot {
    return this.all.findLast(({ at }) => !isBefore(moment, at)) ?? this.oldest;
  }

  /** The latest that is before `moment`, or else the oldest. */
  before(moment: Moment): Snapshot {
    return this.all.findLast(({ at }) => isBefore(at, moment)) ?? this.oldest;
  }

  /** `at` is the moment that the target is at. */
  take(at: Moment): Snapshot {
    const core = this.machine.saveCore();
    const snapshot = { at, core, frames: this.frames.save(), objects: this.objects.save(this.roots) };
    this.all.splice(this.all.findLastIndex((other) => !isBefore(at, other.at)) + 1, 0, snapshot);
    this.book(snapshot, 1);
    return snapshot;
  }

  restore({ core, frames, objects }: Snapshot): void {
    this.frames.restore(frames);
    this.objects.restore(objects);
    this.machine.restoreCore(core);
  }

  drop(snapshot: Snapshot): void {
    const index = this.all.indexOf(snapshot);
    if (index >= 0) this.book(this.all.splice(index, 1)[0], -1);
  }

  dropAfter(moment: Moment): void {
    for (const snapshot of this.all.filter(({ at }) => isBefore(moment, at))) this.drop(snapshot);
  }

  private book({ frames, objects }: Snapshot, sign: 1 | -1): void {
    this.bytes += sign * (CORE_BYTES + (frames.length + objects.length) * POINTER_BYTES);
    for (const record of [...frames, ...objects]) {
      const before = this.users.get(record) ?? 0;
      if (before === 0 || before + sign === 0) this.bytes += sign * record.bytes;
      if (before + sign === 0) this.users.delete(record);
      else this.users.set(record, before + sign);
    }
  }
}

import { PAGE_SHIFT, PAGE_SIZE } from '../../../abi/memory-map';
import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { frameOf, pageOf } from '../../paging';
import { decode, type Unreadable } from '../decoding/decoder';
import type { Instruction } from '../decoding/instruction';
import { signExtend } from '../sizes';
import { type CodeFrame, Origin } from './origin';
import { Step } from './step';
import type { StepTranslator, Template } from './step-translator';

/** What a frame and a region cost in themselves, counted in instructions. */
const FRAME_WEIGHT = 20;
const REGION_WEIGHT = 50;
const RECENT_SLOTS = 8192;

/** One frame's code, as ring 3 runs it or as the other rings do. */
interface Translations {
  /** By virtual address, as a frame may be mapped at several. */
  readonly steps: Map<number, Step>;
  /** By page, for the instructions that lie wholly in it. */
  readonly origins: Map<number, Origin>;
}

interface CachedFrame extends CodeFrame {
  readonly user: Translations;
  readonly supervisor: Translations;
}

/** The translated instructions. They belong to frames, so processes that share code share them too. */
export class CodeCache {
  /** In instructions. Code that has changed still counts, until the cache is emptied. */
  size = 0;
  private readonly frames = new Map<number, CachedFrame>();
  /** By the low bits of the address. */
  private readonly recent = new Array<Step | undefined>(RECENT_SLOTS).fill(undefined);
  private breakpoints: ReadonlySet<number> = new Set();

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly translators: { user: StepTranslator; supervisor: StepTranslator },
    private readonly withBreakpoint: (template: Template) => Template,
    private readonly capacity: number,
  ) {
    memory.onWatchedWrite = (frame) => this.discard(frame);
  }

  /** Fetches the step at `address`, if the running process's code there has been translated. */
  find(address: number): Step | undefined {
    const step = this.recent[address & (RECENT_SLOTS - 1)];
    return step?.address === address && step.origin.isCurrent(this.mmu, address)
      ? step
      : this.search(address);
  }

  /** The step that the page tables lead to. Unlike `find` it leaves no trace in them, or in the TLB. */
  peek(address: number): Step | undefined {
    const cached = this.frames.get(frameOf(this.mmu.walk(pageOf(address))));
    const step = cached?.[this.side].steps.get(address);
    for (const code of step?.origin.frames.values() ?? []) if (code.changed) return undefined;
    return step;
  }

  /** Fetches and translates the instruction at `address`. */
  add(address: number): Step | Unreadable {
    const plain = this.translators[this.side].templateAt(this.fetch, address);
    if ('missing' in plain) return plain;
    const template = this.breakpoints.has(address) ? this.withBreakpoint(plain) : plain;
    const { length, displacementSize, immediateSize } = template;
    const last = address + length - 1;
    if (this.physical(last) === undefined) return { missing: (last & -PAGE_SIZE) >>> 0 };
    if (this.size >= this.capacity) this.clear();

    const immediateAt = address + length - immediateSize;
    const displacement = this.numberAt(immediateAt - displacementSize, displacementSize);
    const origin = this.originOf(pageOf(address), pageOf(last));
    const step = new Step(address, template, displacement, this.numberAt(immediateAt, immediateSize), origin);
    this.watch(address, length);
    this.frameBehind(pageOf(address))[this.side].steps.set(address, step);
    this.size++;
    return (this.recent[address & (RECENT_SLOTS - 1)] = step);
  }

  /** The step's code has not changed. */
  instructionOf({ address, origin }: Step): Instruction {
    const readByte = (at: number): number => {
      const frame = origin.frames.get(pageOf(at))?.frame;
      return frame === undefined ? 0 : this.byteAt(frame * PAGE_SIZE + (at % PAGE_SIZE));
    };
    return decode(readByte, address) as Instruction;
  }

  /** Makes room for a region. Gives false if that took emptying the cache. */
  reserve(instructions: number): boolean {
    this.size += REGION_WEIGHT + instructions;
    if (this.size <= this.capacity) return true;
    this.clear();
    return false;
  }

  setBreakpoints(addresses: ReadonlySet<number>): void {
    const before = this.breakpoints;
    const changes = [...addresses, ...before].filter(
      (address) => addresses.has(address) !== before.has(address),
    );
    this.breakpoints = addresses;
    for (const { frame, user, supervisor } of this.frames.values()) {
      if (changes.some((address) => user.steps.has(address) || supervisor.steps.has(address)))
        this.discard(frame);
    }
  }

  private get side(): 'user' | 'supervisor' {
    return this.mmu.view.isUser ? 'user' : 'supervisor';
  }

  private search(address: number): Step | undefined {
    const physical = this.physical(address);
    const cached = physical === undefined ? undefined : this.frames.get(physical >>> PAGE_SHIFT);
    const step = cached?.[this.side].steps.get(address);
    if (!step?.origin.isCurrent(this.mmu, address)) return undefined;
    return (this.recent[address & (RECENT_SLOTS - 1)] = step);
  }

  private watch(address: number, length: number): void {
    const room = PAGE_SIZE - (address & (PAGE_SIZE - 1));
    this.mmu.watch(this.physical(address) as number, Math.min(length, room));
    if (length > room) this.watch(address + room, length - room);
  }

  private physical(address: number): number | undefined {
    const base = this.mmu.view.readable[pageOf(address)];
    if (base !== 0) return base | (address & (PAGE_SIZE - 1));
    return this.mmu.translate(address, 'execute') === undefined ? undefined : this.mmu.physical(address);
  }

  private readonly fetch = (address: number): number | undefined => {
    const physical = this.physical(address);
    return physical === undefined ? undefined : this.byteAt(physical);
  };

  private byteAt(physical: number): number {
    return this.memory.bytes[physical] ?? 0;
  }

  private numberAt(address: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value |= (this.fetch(address + i) as number) << (8 * i);
    return signExtend(value, size);
  }

  private originOf(first: number, last: number): Origin {
    const makeOrigin = (): Origin =>
      new Origin(this.mmu.view, new Map([first, last].map((page) => [page, this.frameBehind(page)])));
    if (first !== last) return makeOrigin();
    const { origins } = this.frameBehind(first)[this.side];
    const origin = origins.get(first) ?? makeOrigin();
    origins.set(first, origin);
    return origin;
  }

  /** The page has just been fetched from, so it is in the TLB. */
  private frameBehind(page: number): CachedFrame {
    const frame = this.mmu.physical(page << PAGE_SHIFT) >>> PAGE_SHIFT;
    let cached = this.frames.get(frame);
    if (!cached) {
      const nothing = (): Translations => ({ steps: new Map(), origins: new Map() });
      cached = { frame, changed: false, regions: [], user: nothing(), supervisor: nothing() };
      this.frames.set(frame, cached);
      this.size += FRAME_WEIGHT;
    }
    return cached;
  }

  private discard(frame: number): void {
    const cached = this.frames.get(frame);
    if (cached) cached.changed = true;
    for (const region of cached?.regions ?? []) region.isStale = true;
    this.frames.delete(frame);
    this.memory.unwatch(frame);
    this.mmu.epoch++;
  }

  private clear(): void {
    for (const frame of this.frames.keys()) this.discard(frame);
    this.recent.fill(undefined);
    this.size = 0;
  }
}

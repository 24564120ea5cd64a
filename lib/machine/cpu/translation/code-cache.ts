import { PAGE_SHIFT, PAGE_SIZE } from '../../../abi/memory-map';
import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { pageOf } from '../../paging';
import { decode, type Unreadable } from '../decoding/decoder';
import type { Instruction } from '../decoding/instruction';
import { signExtend } from '../sizes';
import { type CodeFrame, Origin } from './origin';
import { Step } from './step';
import type { StepTranslator } from './step-translator';

/** What a frame and a region cost in themselves, counted in instructions. */
const FRAME_WEIGHT = 20;
const REGION_WEIGHT = 50;
const RECENT_SLOTS = 8192;

interface CachedFrame extends CodeFrame {
  /** By virtual address, as a frame may be mapped at several. */
  readonly steps: Map<number, Step>;
  /** By page, for the instructions that lie wholly in it. */
  readonly origins: Map<number, Origin>;
}

/** The translated instructions. They belong to frames, so processes that share code share them too. */
export class CodeCache {
  /** In instructions. Code that has changed still counts, until the cache is emptied. */
  size = 0;
  private readonly frames = new Map<number, CachedFrame>();
  /** By the low bits of the address. */
  private readonly recent = new Array<Step | undefined>(RECENT_SLOTS).fill(undefined);

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly translator: StepTranslator,
    private readonly capacity: number,
  ) {
    memory.onWatchedWrite = (frame) => this.discard(frame);
  }

  /** The step at `address`, if the running process's code there has been translated. */
  find(address: number): Step | undefined {
    const step = this.recent[address & (RECENT_SLOTS - 1)];
    return step?.address === address && step.origin.isCurrent(this.mmu) ? step : this.search(address);
  }

  /** Translates the instruction at `address`. */
  add(address: number): Step | Unreadable {
    const template = this.translator.templateAt(this.fetch, address);
    if ('missing' in template) return template;
    const { length, displacementSize, immediateSize } = template;
    const last = address + length - 1;
    if (this.physical(last) === undefined) return { missing: (last & -PAGE_SIZE) >>> 0 };
    if (this.size >= this.capacity) this.clear();

    const immediateAt = address + length - immediateSize;
    const displacement = this.numberAt(immediateAt - displacementSize, displacementSize);
    const origin = this.originOf(pageOf(address), pageOf(last));
    const step = new Step(address, template, displacement, this.numberAt(immediateAt, immediateSize), origin);
    this.watch(address, length);
    this.frameBehind(pageOf(address)).steps.set(address, step);
    this.size++;
    return (this.recent[address & (RECENT_SLOTS - 1)] = step);
  }

  /** The step is one that `find` gives now. */
  instructionOf({ address }: Step): Instruction {
    return decode(this.fetch, address) as Instruction;
  }

  /** Makes room for a region. Gives false if that took emptying the cache. */
  reserve(instructions: number): boolean {
    this.size += REGION_WEIGHT + instructions;
    if (this.size <= this.capacity) return true;
    this.clear();
    return false;
  }

  private search(address: number): Step | undefined {
    const frame = this.mmu.translate(pageOf(address), false);
    const step = frame === undefined ? undefined : this.frames.get(frame)?.steps.get(address);
    if (!step?.origin.isCurrent(this.mmu)) return undefined;
    return (this.recent[address & (RECENT_SLOTS - 1)] = step);
  }

  private watch(address: number, length: number): void {
    const room = PAGE_SIZE - (address & (PAGE_SIZE - 1));
    this.mmu.watch(this.physical(address) as number, Math.min(length, room));
    if (length > room) this.watch(address + room, length - room);
  }

  private physical(address: number): number | undefined {
    const page = pageOf(address);
    if (this.mmu.readable[page] === 0 && this.mmu.translate(page, false) === undefined) return undefined;
    return this.mmu.readable[page] | (address & (PAGE_SIZE - 1));
  }

  private readonly fetch = (address: number): number | undefined => {
    const physical = this.physical(address);
    return physical === undefined ? undefined : this.memory.bytes[physical];
  };

  private numberAt(address: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value |= (this.fetch(address + i) as number) << (8 * i);
    return signExtend(value, size);
  }

  private originOf(first: number, last: number): Origin {
    const makeOrigin = (): Origin =>
      new Origin(new Map([first, last].map((page) => [page, this.frameBehind(page)])));
    if (first !== last) return makeOrigin();
    const { origins } = this.frameBehind(first);
    const origin = origins.get(first) ?? makeOrigin();
    origins.set(first, origin);
    return origin;
  }

  /** The page has just been fetched from, so it is in the TLB. */
  private frameBehind(page: number): CachedFrame {
    const frame = this.mmu.readable[page] >>> PAGE_SHIFT;
    let cached = this.frames.get(frame);
    if (!cached) {
      cached = { frame, changed: false, steps: new Map(), origins: new Map() };
      this.frames.set(frame, cached);
      this.size += FRAME_WEIGHT;
    }
    return cached;
  }

  private discard(frame: number): void {
    const cached = this.frames.get(frame);
    if (cached) cached.changed = true;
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

import { PAGE_SHIFT, PAGE_SIZE } from '../../../abi/memory-map';
import type { PhysicalMemory } from '../../memory';
import type { Mmu } from '../../mmu';
import { pageOf } from '../../paging';
import { decode, type Unreadable } from '../decoding/decoder';
import type { Instruction } from '../decoding/instruction';
import { type CodeFrame, Origin } from './origin';
import { Step } from './step';
import type { StepTranslator } from './step-translator';

/** What keeping track of a frame costs, counted in instructions. */
const FRAME_WEIGHT = 8;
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
    const instruction = decode((at) => this.fetch(at), address);
    if ('missing' in instruction) return instruction;
    if (this.size >= this.capacity) this.clear();
    instruction.bytes.forEach((_, i) => this.mmu.watch(this.physical(address + i) as number));
    const step = new Step(instruction, this.originOf(instruction), this.translator.translate(instruction));
    this.frameBehind(pageOf(address)).steps.set(address, step);
    this.size++;
    return step;
  }

  private search(address: number): Step | undefined {
    const frame = this.mmu.translate(pageOf(address), false);
    const step = frame === undefined ? undefined : this.frames.get(frame)?.steps.get(address);
    if (!step?.origin.isCurrent(this.mmu)) return undefined;
    return (this.recent[address & (RECENT_SLOTS - 1)] = step);
  }

  private physical(address: number): number | undefined {
    const page = pageOf(address);
    if (this.mmu.readable[page] === 0 && this.mmu.translate(page, false) === undefined) return undefined;
    return this.mmu.readable[page] | (address & (PAGE_SIZE - 1));
  }

  private fetch(address: number): number | undefined {
    const physical = this.physical(address);
    return physical === undefined ? undefined : this.memory.bytes[physical];
  }

  private originOf({ address, next }: Instruction): Origin {
    const [first, last] = [pageOf(address), pageOf(next - 1)];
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

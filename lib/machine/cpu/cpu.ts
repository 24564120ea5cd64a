import type { Clock } from '../clock';
import type { PhysicalMemory } from '../memory';
import type { Mmu } from '../mmu';
import type { Bus } from './bus';
import { type Instruction, Segment } from './decoding/instruction';
import { CONTROL_FLAGS, FIXED_FLAGS, IF, recipeFor, statusFlags, SYSTEM_FLAGS } from './flags';
import { Slot, SLOT_COUNT } from './slots';
import type { CpuState } from './state';
import { Stops } from './stops';
import { Executor } from './translation/executor';
import { DEFAULT_TUNING, type Tuning } from './translation/tuning';
import type { Hit, Trap } from './trap';
import { Fpu, type FpuState } from './x87/fpu';

export { copyState, type CpuState, initialState } from './state';
export type { Tuning };

/** The host swaps a region for its optimised version only between calls, so no call may last long. */
const MAX_SLICE = 1_000_000;

/** ZeOS's flat segments for ring 3. */
const USER_CS = 0x23;
const USER_DS = 0x2b;

/** All of the CPU, where a `CpuState` is one process's part. */
export interface CpuSnapshot {
  readonly slots: Int32Array;
  readonly eip: number;
  readonly fpu: FpuState;
  readonly instructions: number;
}

/**
 * An i386 with flat segments, which starts in ring 3. All that concerns the system is a trap to whoever calls
 * `run`: a kernel in TypeScript, or a `Pc`, which does what the hardware would for a kernel in machine code.
 */
export class Cpu {
  /** Indexed by `Register` and `Slot`. */
  readonly slots: Int32Array;
  /** Indexed by `Register`. */
  readonly registers: Int32Array;
  /** Indexed by `Segment`. */
  readonly selectors: Int32Array;
  readonly stops: Stops;
  readonly bus: Bus;
  /** How many have been retired. Each element of a `rep` is one. */
  instructions = 0;
  private readonly fpu: Fpu;
  private readonly executor: Executor;
  private isRunning = false;
  private stopRequested = false;

  /** `rdtsc` counts on from what `clock` read when the run began. */
  constructor(
    memory: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly clock: Pick<Clock, 'now'>,
    tuning: Partial<Tuning> = {},
  ) {
    const slots = (this.slots = memory.arena.allocate(Int32Array, SLOT_COUNT));
    this.registers = slots.subarray(0, Slot.recipe);
    this.selectors = slots.subarray(Slot.selectors, Slot.shadow).fill(USER_DS);
    this.selectors[Segment.cs] = USER_CS;
    slots[Slot.userSelector] = USER_DS;
    this.eflags = IF;
    this.fpu = new Fpu(memory.arena);
    this.executor = new Executor(memory, mmu, slots, this.fpu, { ...DEFAULT_TUNING, ...tuning });
    this.bus = this.executor.bus;
    this.stops = new Stops(this.executor, mmu);
  }

  get eip(): number {
    return this.executor.eip >>> 0;
  }

  set eip(address: number) {
    this.executor.eip = address | 0;
  }

  get eflags(): number {
    const { slots } = this;
    const status = statusFlags(slots[Slot.recipe], slots[Slot.flagA], slots[Slot.flagB]);
    return status | slots[Slot.control] | FIXED_FLAGS;
  }

  set eflags(flags: number) {
    this.slots[Slot.recipe] = recipeFor(flags);
    this.slots[Slot.control] = flags & (CONTROL_FLAGS | SYSTEM_FLAGS);
  }

  get ring(): number {
    return this.selectors[Segment.cs] & 3;
  }

  /** The machine's time. Unlike the clock, it is also right in the middle of a run. */
  get time(): number {
    return this.isRunning ? this.executor.time + this.executor.retired : this.clock.now;
  }

  /** The observer hears when ring 0's stack grows down past this offset in a page. 0 is for none. */
  get stackGuard(): number {
    return this.slots[Slot.stackGuard];
  }

  set stackGuard(offset: number) {
    this.slots[Slot.stackGuard] = offset;
  }

  /** How many instructions' worth of translated code is being kept. */
  get cacheSize(): number {
    return this.executor.code.size;
  }

  /** The instruction that raised the last trap, unless fetching it did. */
  get trappedInstruction(): Instruction {
    return this.executor.trappedInstruction;
  }

  /** Fetches the instruction at EIP. Undefined if that is a page fault. */
  nextInstruction(): Instruction | undefined {
    return this.executor.nextInstruction();
  }

  /** Retires exactly `budget` instructions, unless it traps or is stopped first. */
  run(budget: number): Trap | undefined {
    const { executor } = this;
    executor.time = this.clock.now;
    this.isRunning = true;
    this.stopRequested = false;
    let trap: Trap | undefined;
    let passing = false;
    for (let left = budget; left > 0 && trap === undefined && !this.stopRequested;) {
      const end = executor.run(passing ? 1 : Math.min(Math.ceil(left), MAX_SLICE) | 0, passing);
      left -= executor.retired;
      this.instructions += executor.retired;
      executor.time += executor.retired;
      executor.retired = 0;
      // Not `end?.kind`: comparing what may be undefined or a string is slow, and this runs at every system call.
      passing = end !== undefined && end.kind === 'breakpoint';
      if (end === undefined || (end.kind !== 'breakpoint' && end.kind !== 'watchpoint')) trap = end;
      else if (this.stops.onHit?.(end)) break;
    }
    executor.trap = undefined;
    this.isRunning = false;
    return trap;
  }

  /** For the observer: ends the run in progress after the present instruction. */
  requestStop(): void {
    this.stopRequested = true;
    this.executor.budget = this.executor.retired + 1;
  }

  /** The watchpoint that has been hit through `bus` since the last run, if any. */
  takeHit(): Hit | undefined {
    const hit = this.executor.trap as Hit | undefined;
    this.executor.trap = undefined;
    return hit;
  }

  /** Sets CS, and with it the ring. */
  enterSegment(selector: number): void {
    this.selectors[Segment.cs] = selector;
    this.mmu.view = (selector & 3) === 3 ? this.mmu.user : this.mmu.supervisor;
  }

  save(): CpuState {
    return { registers: this.registers.slice(), eip: this.eip, eflags: this.eflags, fpu: this.fpu.save() };
  }

  /** IF, TF and IOPL are the system's, and stay as they are. */
  restore({ registers, eip, eflags, fpu }: CpuState): void {
    this.registers.set(registers);
    this.eip = eip;
    this.eflags = (eflags & ~SYSTEM_FLAGS) | (this.slots[Slot.control] & SYSTEM_FLAGS);
    this.fpu.restore(fpu);
  }

  snapshot(): CpuSnapshot {
    const { eip, instructions } = this;
    return { slots: this.slots.slice(0, Slot.budget), eip, fpu: this.fpu.save(), instructions };
  }

  revert({ slots, eip, fpu, instructions }: CpuSnapshot): void {
    this.slots.set(slots);
    this.enterSegment(this.selectors[Segment.cs]);
    this.eip = eip;
    this.fpu.restore(fpu);
    this.instructions = instructions;
  }
}

import type { Clock } from '../clock';
import type { PhysicalMemory } from '../memory';
import type { Mmu } from '../mmu';
import { CONTROL_FLAGS, FIXED_FLAGS, recipeFor, statusFlags } from './flags';
import { Slot, SLOT_COUNT } from './slots';
import type { CpuState } from './state';
import { Executor } from './translation/executor';
import { DEFAULT_TUNING, type Tuning } from './translation/tuning';
import type { Trap } from './trap';
import { Fpu } from './x87/fpu';

export { copyState, type CpuState, initialState } from './state';
export type { Tuning };

/** The host swaps a region for its optimised version only between calls, so no call may last long. */
const MAX_SLICE = 1_000_000;

/** Ring 3 of an i386, with flat segments. Ring 0 is whoever calls `run`. */
export class Cpu {
  private readonly state: Int32Array;
  private readonly fpu: Fpu;
  private readonly executor: Executor;
  /** Indexed by `Register`. */
  readonly registers: Int32Array;
  /** How many have been retired. Each element of a `rep` is one. */
  instructions = 0;

  /** `rdtsc` counts on from what `clock` read when the run began. */
  constructor(
    memory: PhysicalMemory,
    mmu: Mmu,
    private readonly clock: Pick<Clock, 'now'>,
    tuning: Partial<Tuning> = {},
  ) {
    this.state = memory.arena.allocate(Int32Array, SLOT_COUNT);
    this.state[Slot.recipe] = recipeFor(0);
    this.registers = this.state.subarray(0, Slot.recipe);
    this.fpu = new Fpu(memory.arena);
    this.executor = new Executor(memory, mmu, this.state, this.fpu, { ...DEFAULT_TUNING, ...tuning });
  }

  get eip(): number {
    return this.executor.eip >>> 0;
  }

  set eip(address: number) {
    this.executor.eip = address | 0;
  }

  get eflags(): number {
    const { state } = this;
    const status = statusFlags(state[Slot.recipe], state[Slot.flagA], state[Slot.flagB]);
    return status | state[Slot.control] | FIXED_FLAGS;
  }

  /** How many instructions' worth of translated code is being kept. */
  get cacheSize(): number {
    return this.executor.code.size;
  }

  /** Retires exactly `budget` instructions, unless it traps first. */
  run(budget: number): Trap | undefined {
    const { executor } = this;
    executor.time = this.clock.now;
    for (let left = budget; left > 0; left -= executor.retired) {
      const trap = executor.run(Math.min(Math.ceil(left), MAX_SLICE) | 0);
      this.instructions += executor.retired;
      executor.time += executor.retired;
      if (trap) return trap;
    }
    return undefined;
  }

  save(): CpuState {
    return { registers: this.registers.slice(), eip: this.eip, eflags: this.eflags, fpu: this.fpu.save() };
  }

  restore({ registers, eip, eflags, fpu }: CpuState): void {
    this.registers.set(registers);
    this.eip = eip;
    this.state[Slot.recipe] = recipeFor(eflags);
    this.state[Slot.control] = eflags & CONTROL_FLAGS;
    this.fpu.restore(fpu);
  }
}

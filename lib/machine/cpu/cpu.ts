import type { Clock } from '../clock';
import type { PhysicalMemory } from '../memory';
import type { Mmu } from '../mmu';
import { CONTROL_FLAGS, FIXED_FLAGS, Formula, makeRecipe, statusFlags } from './flags';
import { Slot, SLOT_COUNT } from './slots';
import type { CpuState } from './state';
import { Executor } from './translation/executor';
import { DEFAULT_TUNING, type Tuning } from './translation/tuning';
import type { Trap } from './trap';
import { Fpu } from './x87/fpu';

export { copyState, type CpuState, initialState } from './state';
export type { Tuning };

/** Ring 3 of an i386, with flat segments. Ring 0 is whoever calls `run`. */
export class Cpu {
  private readonly state = new Int32Array(SLOT_COUNT);
  private readonly fpu = new Fpu();
  private readonly executor: Executor;
  /** Indexed by `Register`. */
  readonly registers = this.state.subarray(0, Slot.recipe);
  /** How many have been retired. Each element of a `rep` is one. */
  instructions = 0;

  /** `rdtsc` counts on from what `clock` read when the run began. */
  constructor(memory: PhysicalMemory, mmu: Mmu, clock: Pick<Clock, 'now'>, tuning: Partial<Tuning> = {}) {
    this.executor = new Executor(memory, mmu, this.state, this.fpu, clock, { ...DEFAULT_TUNING, ...tuning });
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
    const trap = this.executor.run(budget);
    this.instructions += this.executor.retired;
    return trap;
  }

  save(): CpuState {
    return { registers: this.registers.slice(), eip: this.eip, eflags: this.eflags, fpu: this.fpu.save() };
  }

  restore({ registers, eip, eflags, fpu }: CpuState): void {
    this.registers.set(registers);
    this.eip = eip;
    this.state[Slot.recipe] = makeRecipe(Formula.Explicit, 4);
    this.state[Slot.flagB] = eflags;
    this.state[Slot.control] = eflags & CONTROL_FLAGS;
    this.fpu.restore(fpu);
  }
}

import type { Clock } from '../clock';
import type { PhysicalMemory } from '../memory';
import type { Mmu } from '../mmu';
import { Bus } from './bus';
import { CONTROL_FLAGS, FIXED_FLAGS, Formula, makeRecipe, statusFlags } from './flags';
import { Slot, SLOT_COUNT } from './slots';
import type { CpuState } from './state';
import { CodeCache } from './translation/code-cache';
import { evaluatorFor } from './translation/runtime';
import { StepTranslator } from './translation/step-translator';
import type { Trap } from './trap';

export { copyState, type CpuState, initialState } from './state';

/** Ring 3 of an i386. */
export class Cpu {
  private readonly state = new Int32Array(SLOT_COUNT);
  /** Indexed by `Register`. */
  readonly registers = this.state.subarray(0, Slot.recipe);
  eip = 0;
  instructions = 0;
  trap: Trap | undefined = undefined;
  private readonly code: CodeCache;
  private retired = 0;

  constructor(
    memory: PhysicalMemory,
    mmu: Mmu,
    private readonly clock: Clock,
  ) {
    const bus = new Bus(memory, mmu);
    const { readable, writable } = mmu;
    const evaluate = evaluatorFor({ cpu: this, state: this.state, bus, ram: bus.view, readable, writable });
    this.code = new CodeCache(memory, mmu, new StepTranslator(evaluate));
  }

  get eflags(): number {
    const { state } = this;
    return (
      statusFlags(state[Slot.recipe], state[Slot.flagA], state[Slot.flagB]) |
      state[Slot.control] |
      FIXED_FLAGS
    );
  }

  time(): number {
    return this.clock.now + this.retired;
  }

  run(budget: number): Trap | undefined {
    let eip = this.eip | 0;
    this.trap = undefined;
    for (this.retired = 0; this.retired < budget && !this.trap; this.retired++) {
      const step = this.code.find(eip) ?? this.code.add(eip);
      if ('missing' in step) this.trap = { kind: 'pageFault', address: step.missing, access: 'execute' };
      else eip = step.run();
    }
    const trap = this.trap as Trap | undefined;
    this.eip = eip >>> 0;
    this.instructions +=
      this.retired - (trap && trap.kind !== 'interrupt' && trap.kind !== 'sysenter' ? 1 : 0);
    return trap;
  }

  save(): CpuState {
    return { registers: this.registers.slice(), eip: this.eip, eflags: this.eflags };
  }

  restore({ registers, eip, eflags }: CpuState): void {
    this.registers.set(registers);
    this.eip = eip >>> 0;
    this.state[Slot.recipe] = makeRecipe(Formula.Explicit, 4);
    this.state[Slot.flagB] = eflags;
    this.state[Slot.control] = eflags & CONTROL_FLAGS;
  }
}

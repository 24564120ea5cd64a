/* The two kinds of translated code. They stand together because each points at the other. */
import type { Instruction } from '../decoding/instruction';
import type { Origin } from './origin';
import type { Template } from './step-translator';

/** The instruction at one address, ready to run, and what has been learnt from running it. */
export class Step {
  readonly next: number;
  /** The step that was last found at `next`. */
  following: Step | undefined = undefined;
  /** How often control has jumped here, and found no region. */
  arrivals = 0;
  /** How often a region has given up here for another reason than a TLB miss. */
  setbacks = 0;
  /** Where a return or an indirect jump or call has gone. Undefined for any other instruction. */
  readonly targets: Set<number> | undefined;
  /** The newest region that has this instruction, and the number of its entry here, or 0 if it has none. */
  region: Region | undefined = undefined;
  entry = 0;
  /** Kept once somebody has asked for it after a trap. */
  instruction: Instruction | undefined = undefined;

  constructor(
    readonly address: number,
    readonly template: Template,
    readonly displacement: number,
    readonly immediate: number,
    readonly origin: Origin,
  ) {
    this.next = (address + template.length) | 0;
    this.targets = template.jumpsIndirectly ? new Set() : undefined;
  }
}

/** One of the ways out of a region. */
export interface Exit {
  /** The next EIP. If only the running code knows it, it is in `Slot.target`. */
  readonly address: number | undefined;
  /** Instructions that were retired on the way here, but not taken off the budget. */
  readonly uncounted: number;
  /** Whether the next instruction is in the region, but could not be done the quick way. */
  readonly gaveUp: boolean;
  /** The last instruction that was begun. */
  readonly step: Step;
}

/** Many instructions, with their loops and calls, as one function. */
export interface Region {
  /** Gives the number of the exit taken, and leaves what remains of the budget in `Slot.budget`. */
  readonly run: (entry: number, budget: number) => number;
  readonly exits: readonly Exit[];
  /** In instructions. */
  readonly size: number;
  /** How far it may run beyond its budget, which it checks only at the heads of loops. */
  readonly overdraft: number;
  /** Some of its code has changed. */
  isStale: boolean;
  /** How often control has come to it straight from another region, and the machine's time at the first of these. */
  handovers: number;
  countingSince: number;
}

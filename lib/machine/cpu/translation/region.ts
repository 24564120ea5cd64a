import type { Origin } from './origin';
import type { Step } from './step';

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
  readonly origin: Origin;
  /** How often control has come to it straight from another region, and the machine's time at the first of these. */
  handovers: number;
  countingSince: number;
}

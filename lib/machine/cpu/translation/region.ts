import type { Origin } from './origin';

/** One of the ways out of a region. */
export interface Exit {
  /** The next EIP. If only the running code knows it, it is in `Slot.target`. */
  readonly address: number | undefined;
  /** Instructions that were retired on the way here, but not taken off the budget. */
  readonly uncounted: number;
  /** Whether the next instruction is in the region, but could not be done the quick way. */
  readonly gaveUp: boolean;
}

/** Many instructions, with their loops and calls, as one function. */
export interface Region {
  /** Gives the number of the exit taken, and leaves what remains of the budget in `Slot.budget`. */
  readonly run: (entry: number, budget: number) => number;
  readonly exits: readonly Exit[];
  /** In instructions. The budget must be at least this, as it is checked only at the heads of loops. */
  readonly size: number;
  readonly origin: Origin;
  /** How often it has given up for another reason than a TLB miss. */
  setbacks: number;
}

/** The CPU's integer state is one array: the eight general registers, then these. */
export enum Slot {
  /** The status flags, as flags.ts describes. */
  recipe = 8,
  flagA,
  flagB,
  /** DF and the other flags that no arithmetic changes. */
  control,
  /** What a region leaves behind: the rest of its budget, and where its last instruction jumped to. */
  budget,
  target,
}

export const SLOT_COUNT = Slot.target + 1;

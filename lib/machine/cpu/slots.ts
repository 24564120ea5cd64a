/** The CPU's integer state is one array: the eight general registers, then these. */
export enum Slot {
  /** The status flags, as flags.ts describes. */
  recipe = 8,
  flagA,
  flagB,
  /** DF and the other flags that no arithmetic changes. */
  control,
  /** How many more instructions this run may retire. */
  budget,
}

export const SLOT_COUNT = Slot.budget + 1;

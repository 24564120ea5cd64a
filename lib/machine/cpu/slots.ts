/** The CPU's integer state is one array: the eight general registers, then these. */
export enum Slot {
  /** The status flags, as flags.ts describes. */
  recipe = 8,
  flagA,
  flagB,
  /** DF, IF and the other flags that no arithmetic changes. */
  control,
  /** The first of the six segment registers, in the order of `Segment`. */
  selectors,
  /** The address after the last `sti` that set IF. No interrupt may come before the instruction there. */
  shadow = 18,

  /** Translated code traps rather than change one of these flags, so that the rules for them are applied. */
  guardedFlags,
  /** The one selector that ring 3 loads without a trap. */
  userSelector,
  /** The part of the GDT from which the other rings load flat data segments without a trap. */
  gdtBase,
  gdtLimit,

  /** As in `Cpu`. */
  stackGuard,
  /** What a region leaves behind: the rest of its budget, and where its last instruction jumped to. */
  budget,
  target,
}

export const SLOT_COUNT = Slot.target + 1;

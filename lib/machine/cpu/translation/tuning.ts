/** What trades speed against memory. None of it changes what a program does. */
export interface Tuning {
  /** How often a jump's target runs as a step before it gets a region. */
  readonly hotRuns: number;
  /**
   * How many jumps run as steps before there is any region. The first one costs far more than the others, as the
   * host has yet to compile the translator, and a program's first picture should not wait for it.
   */
  readonly warmUpJumps: number;
  /** The most instructions whose translations are kept. A full cache starts again from nothing. */
  readonly cacheCapacity: number;
  /** Whether regions are compiled to WebAssembly where the host allows, or stay JavaScript. */
  readonly usesWasm: boolean;
}

export const DEFAULT_TUNING: Tuning = {
  hotRuns: 1000,
  warmUpJumps: 40_000,
  cacheCapacity: 100_000,
  usesWasm: true,
};

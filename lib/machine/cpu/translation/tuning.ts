/** What trades speed against memory. None of it changes what a program does. */
export interface Tuning {
  /** How often a jump's target runs as a step before it gets a region. */
  readonly hotRuns: number;
  /** The most instructions whose translations are kept. A full cache starts again from nothing. */
  readonly cacheCapacity: number;
  /** Whether regions are compiled to WebAssembly where the host allows, or stay JavaScript. */
  readonly usesWasm: boolean;
}

export const DEFAULT_TUNING: Tuning = {
  hotRuns: 1000,
  cacheCapacity: 100_000,
  usesWasm: true,
};

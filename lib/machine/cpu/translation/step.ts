import type { Origin } from './origin';
import type { Region } from './region';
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

import type { Instruction } from '../decoding/instruction';
import type { Origin } from './origin';
import type { Region } from './region';
import type { StepFunction } from './step-translator';

/** One translated instruction, and what has been learnt from running it. */
export class Step {
  readonly address: number;
  readonly next: number;
  /** How often it has been run as a step. */
  runs = 0;
  /** How often control has arrived here from elsewhere, and found no region. */
  arrivals = 0;
  /** Where an indirect jump or call has gone. Undefined for any other instruction. */
  readonly targets: Set<number> | undefined;
  /** Whether some region has a copy of it. */
  isInRegion = false;
  /** The region that can be entered here, and the number of this entry. */
  region: Region | undefined = undefined;
  entry = 0;

  constructor(
    readonly instruction: Instruction,
    readonly origin: Origin,
    readonly run: StepFunction,
  ) {
    const { address, next, operation, operands } = instruction;
    this.address = address;
    this.next = next;
    const isIndirect = (operation === 'jmp' || operation === 'call') && operands[0].kind !== 'target';
    this.targets = isIndirect ? new Set() : undefined;
  }
}

import type { Instruction } from '../decoding/instruction';
import type { Origin } from './origin';
import type { StepFunction } from './step-translator';

/** One translated instruction. */
export class Step {
  readonly address: number;

  constructor(
    readonly instruction: Instruction,
    readonly origin: Origin,
    readonly run: StepFunction,
  ) {
    this.address = instruction.address;
  }
}

import { hex } from '../../abi/hex';
import type { Cause } from './observer';

export enum Vector {
  DivideError = 0,
  Debug = 1,
  BoundRange = 5,
  InvalidOpcode = 6,
  NoMathUnit = 7,
  DoubleFault = 8,
  InvalidTss = 10,
  SegmentNotPresent = 11,
  StackFault = 12,
  GeneralProtection = 13,
  PageFault = 14,
}

/** Is thrown when an instruction or a delivery breaks a rule, before it has changed any register. */
export class Fault {
  constructor(readonly cause: Cause) {}
}

/** Is thrown when the kernel asks for something that this PC lacks. */
export class Unsupported {
  constructor(readonly what: string) {}
}

export function exception(vector: Vector, reason: string, errorCode?: number): Cause {
  return { kind: 'exception', vector, errorCode, reason };
}

export function fault(vector: Vector, reason: string, errorCode?: number): never {
  throw new Fault(exception(vector, reason, errorCode));
}

export function protectionFault(reason: string): never {
  fault(Vector.GeneralProtection, reason, 0);
}

/** `problem` ends the sentence "selector 0x2b ...". */
export function selectorFault(vector: Vector, selector: number, problem: string): never {
  fault(vector, `selector ${hex(selector)} ${problem}`, selector & ~3);
}

function isContributory({ kind, vector }: Cause): boolean {
  const isAboutSegments = vector >= Vector.InvalidTss && vector <= Vector.GeneralProtection;
  return kind === 'exception' && (vector === Vector.DivideError || isAboutSegments);
}

function isPageFault({ address }: Cause): boolean {
  return address !== undefined;
}

/** Whether `second`, raised while `first` was being delivered, makes a double fault. */
export function isDoubleFault(first: Cause, second: Cause): boolean {
  if (isPageFault(first)) return isPageFault(second) || isContributory(second);
  return isContributory(first) && isContributory(second);
}

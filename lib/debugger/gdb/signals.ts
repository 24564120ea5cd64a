import { decode } from '../../machine/cpu/decoding/decoder';
import type { EventNamed } from '../../target/events';
import type { Thread } from './threads';

/** As gdb numbers them. */
export enum Signal {
  Interrupt = 2,
  IllegalInstruction = 4,
  Trap = 5,
  Abort = 6,
  Arithmetic = 8,
  Segmentation = 11,
}

const BY_OPERATION: Partial<Record<string, Signal>> = {
  div: Signal.Arithmetic,
  idiv: Signal.Arithmetic,
  aam: Signal.Arithmetic,
  ud2: Signal.IllegalInstruction,
  '(bad)': Signal.IllegalInstruction,
  int3: Signal.Trap,
  // A failed check of a compiled program, such as an index out of range.
  int: Signal.Abort,
};

/** The signal that fits a crash, judged by its instruction so that any kernel will do. */
export function signalOf({ eip, address }: EventNamed<'kill'>, space: Thread['space']): Signal {
  const instruction = decode((at) => space.readByte(at), eip);
  if (address !== null || !('operation' in instruction)) return Signal.Segmentation;
  return BY_OPERATION[instruction.operation] ?? Signal.Segmentation;
}

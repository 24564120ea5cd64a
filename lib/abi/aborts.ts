/*
 * A compiled program that fails a run-time check pushes the details, and raises the interrupt `FIRST_ABORT_VECTOR`
 * plus the reason. Our kernel kills it with a message. A student's has no gate there, so it sees a general
 * protection fault. Built ELF files hold these numbers, so they never change.
 */
import { CP437 } from './cp437';

export const FIRST_ABORT_VECTOR = 0xa0;
/** What version 0.1 builds: the reason is in eax, and the details in ebx and ecx. */
export const ABORT_VECTOR = 0x81;

export enum AbortReason {
  /** The details are the index and the length. */
  IndexOutOfRange = 1,
  NullReference = 2,
  OutOfMemory = 3,
  StackOverflow = 4,
  /** The detail is the length that was asked for. */
  NegativeLength = 5,
  /** An element of `new Array<T>(n)`, or a variable, was read before anything was stored in it. */
  Uninitialised = 6,
  /** A `throw`, or a check with words of its own. The details are their address and length, in code page 437. */
  Message = 7,
}

/** A program at the moment of its `int`. */
interface Aborted {
  readonly eax: number;
  readonly ebx: number;
  readonly ecx: number;
  readonly esp: number;
  readWord(address: number): number | undefined;
}

const LONGEST_MESSAGE = 500;
const NEWLINE = 0x0a;

/** Says which check failed, if `int vector` stands for one. */
export function describeAbort(vector: number, program: Aborted): string | undefined {
  const word = (address: number): number => (program.readWord(address >>> 0) ?? 0) | 0;
  const isOld = vector === ABORT_VECTOR;
  const reason: AbortReason = isOld ? program.eax : vector - FIRST_ABORT_VECTOR;
  // The first detail is pushed last.
  const [first, second] = isOld ? [program.ebx, program.ecx] : [word(program.esp), word(program.esp + 4)];
  switch (reason) {
    case AbortReason.IndexOutOfRange:
      return `index ${first} is out of range for length ${second}`;
    case AbortReason.NullReference:
      return 'null reference';
    case AbortReason.OutOfMemory:
      return 'out of memory: `new` has used up the data pages';
    case AbortReason.StackOverflow:
      return 'stack overflow';
    case AbortReason.NegativeLength:
      return `negative array length ${first}`;
    case AbortReason.Uninitialised:
      return 'use of an uninitialised value';
    case AbortReason.Message:
      return textAt(first, Math.min(second, LONGEST_MESSAGE), word);
    default:
      return undefined;
  }
}

function textAt(address: number, length: number, word: (address: number) => number): string {
  const bytes = Array.from(
    { length },
    (_, i) => (word((address + i) & ~3) >>> (8 * ((address + i) & 3))) & 0xff,
  );
  return bytes.map((byte) => (byte === NEWLINE ? ' ' : CP437[byte])).join('');
}

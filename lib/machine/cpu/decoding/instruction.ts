import type { Condition } from '../flags';
import type { Register } from '../registers';
import type {
  INTEGER_OPCODES,
  INVALID_OPCODES,
  PRIVILEGED_OPCODES,
  SEGMENT_OPCODES,
} from './integer-opcodes';
import type { X87_OPCODES } from './x87-opcodes';

export type IntegerOperation = keyof typeof INTEGER_OPCODES;
export type X87Operation = keyof typeof X87_OPCODES;
export type SystemOperation = keyof typeof PRIVILEGED_OPCODES | keyof typeof SEGMENT_OPCODES;
export type Operation = IntegerOperation | X87Operation | SystemOperation | keyof typeof INVALID_OPCODES;

// prettier-ignore
export enum Segment { es, cs, ss, ds, fs, gs }

/** Of size 1, the numbers 0 to 3 are al, cl, dl and bl, and 4 to 7 are ah, ch, dh and bh. */
export interface RegisterOperand {
  readonly kind: 'register';
  readonly size: number;
  readonly number: number;
}

/** The bytes at base + index * scale + displacement. */
export interface MemoryOperand {
  readonly kind: 'memory';
  readonly size: number;
  /** 4, or 2 after a 67 prefix. */
  readonly addressSize: number;
  readonly base?: Register;
  readonly index?: Register;
  readonly scale?: number;
  readonly displacement?: number;
}

/** A number in the instruction itself. That of a `target` is the address to jump to. */
export interface ImmediateOperand {
  readonly kind: 'immediate' | 'target';
  readonly size: number;
  readonly value: number;
}

/** A register that is not a general one. A `float` is st(number). */
export interface SpecialOperand {
  readonly kind: 'segment' | 'float' | 'control' | 'debug';
  readonly size: number;
  readonly number: number;
}

export type Operand = RegisterOperand | MemoryOperand | ImmediateOperand | SpecialOperand;

export interface Prefixes {
  /** 4, or 2 after a 66 prefix. */
  wordSize: number;
  /** 4, or 2 after a 67 prefix. */
  addressSize: number;
  lock: boolean;
  repeat: 'repz' | 'repnz' | undefined;
  /** Every segment is flat, so this changes no address. */
  segment: Segment | undefined;
}

/** Addresses here are signed, like all 32-bit values inside the CPU. */
export interface Instruction {
  readonly operation: Operation;
  /** The destination first. */
  readonly operands: readonly Operand[];
  /** The size that the instruction works on, where no operand says otherwise. */
  readonly size: number;
  /** Of `j`, `set` and `cmov`. */
  readonly condition: Condition;
  readonly prefixes: Readonly<Prefixes>;
  readonly address: number;
  /** The address after the instruction. */
  readonly next: number;
  readonly bytes: readonly number[];
  /** How many of the last bytes are a displacement, and how many after those are immediates or a jump's distance. */
  readonly displacementSize: number;
  readonly immediateSize: number;
}

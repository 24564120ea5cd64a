/* Reads the operands that the opcode tables call for. */
import { Register } from '../registers';
import { zeroExtend } from '../sizes';
import type { ByteStream } from './byte-stream';
import { type MemoryOperand, type Operand, type RegisterOperand, Segment } from './instruction';
import { type ModRm, readModRm } from './modrm';

/** Where the operands of one instruction come from. */
export class OperandSource {
  private cachedModRm: ModRm | undefined;

  constructor(
    readonly stream: ByteStream,
    readonly opcode: number,
    readonly addressSize: number,
  ) {}

  /** Read when it is first needed. It precedes any immediate, in the tables as in the bytes. */
  get modRm(): ModRm {
    return (this.cachedModRm ??= readModRm(this.stream, this.addressSize));
  }

  memory(size: number, address: ModRm['address']): MemoryOperand | undefined {
    return address && { kind: 'memory', size, addressSize: this.addressSize, ...address };
  }
}

/** Gives undefined if the bytes name no such operand. */
type OperandReader = (source: OperandSource, size: number) => Operand | undefined;

export function register(number: number, size: number): RegisterOperand {
  return { kind: 'register', size, number };
}

function segment(number: number): Operand | undefined {
  return number in Segment ? { kind: 'segment', size: 2, number } : undefined;
}

const READERS: Record<string, OperandReader> = {
  E: (from, size) => from.memory(size, from.modRm.address) ?? register(from.modRm.rm, size),
  M: (from, size) => from.memory(size, from.modRm.address),
  G: (from, size) => register(from.modRm.field, size),
  Z: (from, size) => register(from.opcode & 7, size),
  A: (_, size) => register(Register.eax, size),
  O: (from, size) => from.memory(size, { displacement: from.stream.displacement(from.addressSize) }),
  X: (from, size) => from.memory(size, { base: Register.esi }),
  Y: (from, size) => from.memory(size, { base: Register.edi }),
  I: (from, size) => ({ kind: 'immediate', size, value: from.stream.immediate(size) }),
  Is: (from, size) => ({ kind: 'immediate', size, value: from.stream.immediate(1) }),
  J: ({ stream }, size) => {
    const target = stream.immediate(size) + stream.position;
    return { kind: 'target', size: 4, value: size === 2 ? zeroExtend(target, 2) : target | 0 };
  },
  S: (from) => segment(from.modRm.field),
  C: (from) => ({ kind: 'control', size: 4, number: from.modRm.field }),
  D: (from) => ({ kind: 'debug', size: 4, number: from.modRm.field }),
  one: () => ({ kind: 'immediate', size: 0, value: 1 }),
  cl: () => register(Register.ecx, 1),
  dx: () => register(Register.edx, 2),
  st: () => ({ kind: 'float', size: 0, number: 0 }),
  sti: (from) => ({ kind: 'float', size: 10, number: from.opcode & 7 }),
};

/** `notation` is as in the opcode tables. An operand that the opcode implies, `one` or `st`, has size 0. */
export function readOperand(source: OperandSource, notation: string, size: number): Operand | undefined {
  if (notation in READERS) return READERS[notation](source, size);
  if (notation in Segment) return segment(Segment[notation as keyof typeof Segment]);
  return READERS[notation[0]](source, Number(notation.slice(1)));
}

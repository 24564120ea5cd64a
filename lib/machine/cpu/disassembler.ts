/* Instructions as text, in the AT&T syntax of objdump: the destination last, and sizes as suffixes. */
import type { ReadByte } from './decoding/byte-stream';
import { decode } from './decoding/decoder';
import { type Instruction, type MemoryOperand, type Operand, Segment } from './decoding/instruction';
import { isString, mnemonicOf } from './mnemonics';
import { Register } from './registers';
import { zeroExtend } from './sizes';

type NameAt = (address: number) => string | undefined;

const BYTE_REGISTERS = ['al', 'cl', 'dl', 'bl', 'ah', 'ch', 'dh', 'bh'];
const MNEMONIC_WIDTH = 6;

/** `nameAt` names the targets of jumps and calls. Bytes that cannot be read come out as '??'. */
export function disassemble(
  readByte: ReadByte,
  address: number,
  nameAt?: NameAt,
): { text: string; length: number } {
  const instruction = decode(readByte, address);
  if ('missing' in instruction) return { text: '??', length: 1 };
  const operands = shownOperands(instruction).map((operand) => operandText(operand, instruction, nameAt));
  const text = `${mnemonicOf(instruction).padEnd(MNEMONIC_WIDTH)} ${operands.join(',')}`;
  return { text: text.trimEnd(), length: instruction.bytes.length };
}

function shownOperands({ operation, operands }: Instruction): readonly Operand[] {
  if (operation === 'enter' || operation === 'bound') return operands;
  return operands.filter(({ kind, size }) => kind !== 'immediate' || size > 0).reverse();
}

function operandText(operand: Operand, instruction: Instruction, nameAt?: NameAt): string {
  const star = /^l?(jmp|call)$/.test(instruction.operation) ? '*' : '';
  switch (operand.kind) {
    case 'register':
      return star + (isPort(operand, instruction) ? '(%dx)' : registerText(operand.number, operand.size));
    case 'memory':
      return star + segmentText(operand, instruction) + addressText(operand);
    case 'immediate':
      return `$0x${zeroExtend(operand.value, operand.size).toString(16)}`;
    case 'target':
      return targetText(operand.value >>> 0, nameAt);
    case 'segment':
      return `%${Segment[operand.number]}`;
    case 'float':
      return operand.size === 0 ? '%st' : `%st(${operand.number})`;
    case 'control':
      return `%cr${operand.number}`;
    case 'debug':
      return `%db${operand.number}`;
  }
}

function isPort({ number }: { number: number }, { operation }: Instruction): boolean {
  return number === Register.edx && ['in', 'out', 'ins', 'outs'].includes(operation);
}

function registerText(number: number, size: number): string {
  return `%${size === 1 ? BYTE_REGISTERS[number] : Register[number].slice(size === 2 ? 1 : 0)}`;
}

function targetText(address: number, nameAt?: NameAt): string {
  const name = nameAt?.(address);
  return name === undefined ? `0x${address.toString(16)}` : `${address.toString(16)} <${name}>`;
}

function segmentText({ base }: MemoryOperand, instruction: Instruction): string {
  let { segment } = instruction.prefixes;
  if (isString(instruction)) segment = base === Register.edi ? Segment.es : (segment ?? Segment.ds);
  return segment === undefined ? '' : `%${Segment[segment]}:`;
}

function addressText({ base, index, scale, displacement, addressSize }: MemoryOperand): string {
  if (base === undefined && index === undefined)
    return `0x${zeroExtend(displacement ?? 0, addressSize).toString(16)}`;
  const parts = [base === undefined ? '' : registerText(base, addressSize)];
  if (index !== undefined) parts.push(registerText(index, addressSize), ...(scale ? [`${scale}`] : []));
  return `${displacement === undefined ? '' : signedText(displacement)}(${parts.join(',')})`;
}

function signedText(value: number): string {
  return `${value < 0 ? '-' : ''}0x${Math.abs(value).toString(16)}`;
}

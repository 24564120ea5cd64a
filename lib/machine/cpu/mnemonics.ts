/* What objdump calls an instruction. The opcode tables use Intel's names, which mostly lack only a suffix. */
import type { Instruction, Operation } from './decoding/instruction';
import { X87_OPCODES } from './decoding/x87-opcodes';
import { Condition } from './flags';

type Suffixes = Partial<Record<number, string>>;

const SUFFIXES: Suffixes = { 1: 'b', 2: 'w', 4: 'l' };
const FLOAT_SUFFIXES: Suffixes = { 4: 's', 8: 'l', 10: 't' };
const FLOAT_INTEGER_SUFFIXES: Suffixes = { 2: 's', 4: 'l', 8: 'll' };

const STRING = /^(movs|cmps|stos|lods|scas|ins|outs)$/;
/** These have a suffix only when they work on 16 bits. */
const STACK_SIZED = /^(push[af]?|pop[af]?|l?call|l?jmp|[il]?ret|enter|leave)$/;
/** In these a count or a port in a register says nothing of the size. */
const SIZED_BY_MEMORY = /^(r[oc][lr]|s[ah][lr]|ins|outs)$/;

const SPECIAL_NAMES: Partial<Record<Operation, (instruction: Instruction) => string>> = {
  j: ({ condition }) => `j${Condition[condition]}`,
  set: ({ condition }) => `set${Condition[condition]}`,
  cmov: ({ condition }) => `cmov${Condition[condition]}`,
  movzx: ({ operands: [to, from] }) => `movz${SUFFIXES[from.size]}${SUFFIXES[to.size]}`,
  movsx: ({ operands: [to, from] }) => `movs${SUFFIXES[from.size]}${SUFFIXES[to.size]}`,
  cwde: ({ size }) => (size === 4 ? 'cwtl' : 'cbtw'),
  cdq: ({ size }) => (size === 4 ? 'cltd' : 'cwtd'),
  jecxz: ({ prefixes }) => (prefixes.addressSize === 4 ? 'jecxz' : 'jcxz'),
  xlat: () => 'xlat   %ds:(%ebx)',
  movcr: () => 'mov',
  movdr: () => 'mov',
  sldt: () => 'sldt',
  str: () => 'str',
  smsw: () => 'smsw',
  lldt: () => 'lldt',
  ltr: () => 'ltr',
  lmsw: () => 'lmsw',
};

export function isString({ operation }: Instruction): boolean {
  return STRING.test(operation);
}

export function mnemonicOf(instruction: Instruction): string {
  const { operation, operands, prefixes, size } = instruction;
  if (operation === 'nop' && operands.length === 0 && prefixes.repeat === 'repz') return 'pause';
  if (operation === 'nop' && operands.length === 0 && size === 2) return 'xchg   %ax,%ax';
  if (operation === 'endbr32') return operation;
  const name = SPECIAL_NAMES[operation] ?? (operation in X87_OPCODES ? x87Name : integerName);
  return [prefixes.lock && 'lock', repeatName(instruction), name(instruction)].filter(Boolean).join(' ');
}

function repeatName(instruction: Instruction): string | undefined {
  const { operation, prefixes } = instruction;
  const isUnconditional = isString(instruction) && operation !== 'cmps' && operation !== 'scas';
  return prefixes.repeat === 'repz' && isUnconditional ? 'rep' : prefixes.repeat;
}

/** The size is spelt out where no register shows it. */
function integerName({ operation, operands, size }: Instruction): string {
  const inMemory = operands.find(({ kind }) => kind === 'memory');
  const hasRegister = operands.some(({ kind }) => kind === 'register');
  if (STACK_SIZED.test(operation)) return size === 2 && !hasRegister ? `${operation}w` : operation;
  const isShown = hasRegister
    ? !SIZED_BY_MEMORY.test(operation)
    : operands.some(({ kind }) => kind === 'segment');
  return operation + (inMemory && !isShown ? (SUFFIXES[inMemory.size] ?? '') : '');
}

function x87Name({ operation, operands: [first] }: Instruction): string {
  if (first?.kind === 'memory') {
    const suffixes = operation.startsWith('fi') ? FLOAT_INTEGER_SUFFIXES : FLOAT_SUFFIXES;
    return operation + (operation.startsWith('fb') ? '' : (suffixes[first.size] ?? ''));
  }
  // AT&T syntax has always had fsub and fsubr, and fdiv and fdivr, swapped when st(i) is the destination.
  const swapped = first?.size === 10 && /^(fsub|fdiv)(r?)(p?)$/.exec(operation);
  return swapped ? `${swapped[1]}${swapped[2] ? '' : 'r'}${swapped[3]}` : operation;
}

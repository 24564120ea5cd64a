import type { Instruction, IntegerOperation, Operation, X87Operation } from '../decoding/instruction';
import { PRIVILEGED_OPCODES } from '../decoding/integer-opcodes';
import { ARITHMETIC } from './arithmetic';
import { BITS } from './bits';
import { DECIMAL } from './decimal';
import type { Emitter, Semantics } from './emitter';
import { JUMPS } from './jumps';
import { FLAG_CHANGES, MOVES } from './moves';
import { MULTIPLY } from './multiply';
import { checkOverride, refusal } from './segments';
import { SHIFTS } from './shifts';
import { STACK } from './stack';
import { STRINGS } from './strings';
import { SYSTEM } from './system';
import { X87 } from './x87';

const doNothing: Semantics = () => undefined;

/** The type checker sees to it that no operation of the opcode tables is left out. */
const SEMANTICS: Partial<Record<Operation, Semantics>> = {
  ...ARITHMETIC,
  ...MULTIPLY,
  ...DECIMAL,
  ...SHIFTS,
  ...BITS,
  ...MOVES,
  ...FLAG_CHANGES,
  ...STACK,
  ...JUMPS,
  ...STRINGS,
  ...SYSTEM,
  ...X87,
  nop: doNothing,
  endbr32: doNothing,
  fnop: doNothing,
  fwait: doNothing,
} satisfies Record<IntegerOperation | X87Operation, Semantics>;

const refuse: Semantics = (out, instruction) => {
  const kind = instruction.operation in PRIVILEGED_OPCODES ? 'privileged' : 'invalid';
  out.faultIf('1', refusal(out, kind, instruction));
};

const ALWAYS_JUMP: Operation[] = ['jmp', 'call', 'ret'];

/** Writes what the instruction does. Every path through the code ends in a jump or a fault. */
export function emitInstruction(out: Emitter, instruction: Instruction): void {
  checkOverride(out, instruction);
  (SEMANTICS[instruction.operation] ?? refuse)(out, instruction);
  if (!ALWAYS_JUMP.includes(instruction.operation)) out.jump('next');
}

export function jumpsIndirectly({ operation, operands }: Instruction): boolean {
  return ALWAYS_JUMP.includes(operation) && operands[0]?.kind !== 'target';
}

export function runsOnlyAsStep({ operation }: Instruction): boolean {
  return operation in SYSTEM || !(operation in SEMANTICS);
}

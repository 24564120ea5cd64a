/* Jumps, calls and returns. */
import type { ImmediateOperand, Instruction } from '../decoding/instruction';
import { Condition } from '../flags';
import { Register } from '../registers';
import { zeroExtend } from '../sizes';
import type { Destination, Emitter, Semantics } from './emitter';
import { popValue, pushValues } from './stack';
import { unsigned } from './source';

/** Reads the target, which may fault, then does `beforeLeaving`, then jumps. */
function transfer(
  out: Emitter,
  { operands: [operand], size }: Instruction,
  beforeLeaving?: () => void,
): void {
  const target = operand.kind === 'target' ? undefined : unsigned(out.read(operand), size);
  beforeLeaving?.();
  if (target === undefined) out.jump('target');
  else out.jumpToValue(target);
}

const jmp: Semantics = (out, instruction) => transfer(out, instruction);

const call: Semantics = (out, instruction) => {
  transfer(out, instruction, () => pushValues(out, [out.addressOf('next')], instruction.size));
};

const ret: Semantics = (out, { operands, size }) => {
  const [argumentBytes] = operands as ImmediateOperand[];
  out.jumpToValue(unsigned(popValue(out, size, zeroExtend(argumentBytes?.value ?? 0, 2)), size));
};

const j: Semantics = (out, instruction) => {
  out.jumpIf(out.holds(instruction.condition), 'target');
};

const jecxz: Semantics = (out, instruction) => {
  const counter = out.register(Register.ecx, instruction.prefixes.addressSize);
  out.jumpIf(`${counter.value} === 0`, 'target');
};

/** Counts ECX down, and jumps unless it has run out or `condition` fails. */
export function countDown(
  out: Emitter,
  { prefixes }: Instruction,
  destination: Destination,
  condition?: Condition,
): void {
  const counter = out.register(Register.ecx, prefixes.addressSize);
  counter.set(`${counter.value} - 1 | 0`);
  out.jumpIf(
    `${counter.value} !== 0${condition === undefined ? '' : ` && ${out.holds(condition)}`}`,
    destination,
  );
}

function loopWhile(condition?: Condition): Semantics {
  return (out, instruction) => countDown(out, instruction, 'target', condition);
}

export const JUMPS = {
  jmp,
  call,
  ret,
  j,
  jecxz,
  loop: loopWhile(),
  loope: loopWhile(Condition.e),
  loopne: loopWhile(Condition.ne),
};

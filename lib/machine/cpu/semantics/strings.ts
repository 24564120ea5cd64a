/*
 * String instructions. With `rep`, each element is an instruction of its own that jumps back to itself,
 * so an interrupt or a page fault can come between any two.
 */
import { Condition, DF } from '../flags';
import { Register } from '../registers';
import { Slot } from '../slots';
import { ARITHMETIC } from './arithmetic';
import type { Semantics } from './emitter';
import { countDown } from './jumps';
import { MOVES } from './moves';

function stringOf(element: Semantics): Semantics {
  return (out, instruction) => {
    const { repeat, addressSize } = instruction.prefixes;
    if (repeat) out.jumpIf(`${out.register(Register.ecx, addressSize).value} === 0`, instruction.next);
    element(out, instruction);
    const stride = out.keep(`${out.slot(Slot.control)} & ${DF} ? ${-instruction.size} : ${instruction.size}`);
    for (const operand of instruction.operands) {
      if (operand.kind !== 'memory') continue;
      const pointer = out.register(operand.base as Register, addressSize);
      pointer.set(`${pointer.value} + ${stride} | 0`);
    }
    const goesOnIf = repeat === 'repz' ? Condition.e : Condition.ne;
    if (repeat)
      countDown(out, instruction, instruction.address, element === ARITHMETIC.cmp ? goesOnIf : undefined);
  };
}

export const STRINGS = {
  movs: stringOf(MOVES.mov),
  stos: stringOf(MOVES.mov),
  lods: stringOf(MOVES.mov),
  cmps: stringOf(ARITHMETIC.cmp),
  scas: stringOf(ARITHMETIC.cmp),
};

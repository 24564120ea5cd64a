/*
 * String instructions. With `rep`, each element is an instruction of its own that jumps back to itself,
 * so an interrupt or a page fault can come between any two.
 */
import type { Instruction } from '../decoding/instruction';
import { Condition, DF } from '../flags';
import { Register } from '../registers';
import { Slot } from '../slots';
import { ARITHMETIC } from './arithmetic';
import type { Emitter, Semantics } from './emitter';
import { countDown } from './jumps';
import { MOVES } from './moves';
import type { Expression } from './source';

/** A function of the runtime that does many elements at once, and the register that it takes them from. */
type Bulk = [helper: 'moveMany' | 'storeMany', source: Register];

/** Fewer elements than this are not worth the call. */
const MIN_BULK = 16;

function movePointers(out: Emitter, { operands, prefixes }: Instruction, by: Expression): void {
  for (const operand of operands) {
    if (operand.kind !== 'memory') continue;
    const pointer = out.register(operand.base as Register, prefixes.addressSize);
    pointer.set(`${pointer.value} + ${by} | 0`);
  }
}

/** Does some of the elements, but never the last. */
function runAhead(out: Emitter, instruction: Instruction, [helper, source]: Bulk): void {
  out.withSpareTime((spare) => {
    const [ecx, edi, control] = [Register.ecx, Register.edi, Slot.control].map((index) => out.slot(index));
    const limit = `${ecx} > ${spare} ? ${spare} : ${ecx} - 1`;
    const many = `${helper}(${edi}, ${out.slot(source)}, ${instruction.size}, ${limit})`;
    const count = out.keep(`${ecx} > ${MIN_BULK} && (${control} & ${DF}) === 0 ? ${many} : 0`);
    movePointers(out, instruction, `${count} * ${instruction.size}`);
    out.setSlot(Register.ecx, `${ecx} - ${count} | 0`);
    return count;
  });
}

function stringOf(element: Semantics, bulk?: Bulk): Semantics {
  return (out, instruction) => {
    const { size, prefixes } = instruction;
    const { repeat, addressSize } = prefixes;
    if (repeat) out.jumpIf(`${out.register(Register.ecx, addressSize).value} === 0`, 'next');
    if (repeat && bulk && addressSize === 4) runAhead(out, instruction, bulk);
    element(out, instruction);
    movePointers(out, instruction, out.keep(`select(${-size}, ${size}, ${out.slot(Slot.control)} & ${DF})`));
    const goesOnIf = repeat === 'repz' ? Condition.e : Condition.ne;
    if (repeat) countDown(out, instruction, 'self', element === ARITHMETIC.cmp ? goesOnIf : undefined);
  };
}

export const STRINGS = {
  movs: stringOf(MOVES.mov, ['moveMany', Register.esi]),
  stos: stringOf(MOVES.mov, ['storeMany', Register.eax]),
  lods: stringOf(MOVES.mov),
  cmps: stringOf(ARITHMETIC.cmp),
  scas: stringOf(ARITHMETIC.cmp),
};

/* Every segment is flat, so a segment register is only its selector. Any load that is not routine is a trap. */
import { type Instruction, Segment } from '../decoding/instruction';
import { isString } from '../mnemonics';
import { Register } from '../registers';
import { Slot } from '../slots';
import type { Emitter } from './emitter';
import { type Expression, slotInMemory, unsigned } from './source';

/** The words of a descriptor for all of memory as writable data, present and accessed, but for its DPL. */
const FLAT_LOW = 0x0000ffff;
const FLAT_HIGH = 0x00cf9300;
const DPL_SHIFT = 13;

export function selectorIn(segment: Segment): Expression {
  return slotInMemory(Slot.selectors + segment);
}

/** A trap that names the instruction's bytes. */
export function refusal(out: Emitter, kind: 'invalid' | 'privileged', { bytes }: Instruction): Expression {
  return `{ kind: '${kind}Instruction', bytes: [${bytes.map((byte) => out.constant(byte)).join(', ')}] }`;
}

export function loadSegment(
  out: Emitter,
  instruction: Instruction,
  segment: Segment,
  value: Expression,
): void {
  const trapIf = (condition: Expression): void =>
    out.faultIf(condition, refusal(out, 'privileged', instruction));
  const selector = out.keep(unsigned(value, 2));
  if (segment === Segment.cs) out.faultIf('1', refusal(out, 'invalid', instruction));
  else if (out.isUser) trapIf(`${selector} !== ${slotInMemory(Slot.userSelector)}`);
  else if (segment === Segment.ss) trapIf('1');
  else checkDescriptor(out, segment, selector, trapIf);
  out.line(`${selectorIn(segment)} = ${selector};`);
}

/** A kernel loads six segments for each system call, so the usual case is checked right here. */
function checkDescriptor(
  out: Emitter,
  segment: Segment,
  selector: Expression,
  trapIf: (condition: Expression) => void,
): void {
  trapIf(`(${selector} & 4) !== 0 || (${selector} | 7) > ${slotInMemory(Slot.gdtLimit)}`);
  const descriptor = out.spanAt(`${slotInMemory(Slot.gdtBase)} + (${selector} & -8) | 0`, 8, 'read');
  const [low, high] = [descriptor(0, 4).value, out.keep(descriptor(4, 4).value)];
  const isOdd = `${low} !== ${FLAT_LOW} || (${high} & ${~(3 << DPL_SHIFT)}) !== ${FLAT_HIGH}`;
  const isRefused = `${isOdd} || (${high} >> ${DPL_SHIFT} & 3) < (${selector} & 3)`;
  trapIf(segment >= Segment.fs ? `${selector} > 3 && (${isRefused})` : `${selector} < 4 || ${isRefused}`);
}

/** FS and GS are often null. Whoever runs the CPU sees to it that the others are not. */
export function checkOverride(out: Emitter, instruction: Instruction): void {
  const { segment = Segment.ds } = instruction.prefixes;
  if (segment >= Segment.fs && segmentsUsedBy(instruction).includes(segment))
    out.faultIf(`${selectorIn(segment)} < 4`, refusal(out, 'privileged', instruction));
}

/** The segments that its operands lie in. */
export function segmentsUsedBy(instruction: Instruction): Segment[] {
  const { operation, operands, prefixes } = instruction;
  if (operation === 'lea' || operation === 'nop') return [];
  if (operation === 'xlat') return [prefixes.segment ?? Segment.ds];
  return operands.flatMap((operand) => {
    if (operand.kind !== 'memory') return [];
    if (operand.base === Register.edi && isString(instruction)) return Segment.es;
    const isStack = operand.base === Register.esp || operand.base === Register.ebp;
    return prefixes.segment ?? (isStack ? Segment.ss : Segment.ds);
  });
}

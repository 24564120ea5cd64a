/* The stack. ESP moves last, when nothing can fault any more. */
import { PAGE_SIZE } from '../../../abi/memory-map';
import type { ImmediateOperand, MemoryOperand, Operand } from '../decoding/instruction';
import { CONTROL_FLAGS, FIXED_FLAGS, IF, STATUS_FLAGS } from '../flags';
import { Register } from '../registers';
import { zeroExtend } from '../sizes';
import { Slot } from '../slots';
import type { Emitter, Semantics } from './emitter';
import { loadSegment, refusal, selectorIn } from './segments';
import { type Expression, slotInMemory } from './source';

const { esp, ebp } = Register;
const REGISTER_COUNT = 8;

function memoryAt(base: Register, displacement: number, size: number): MemoryOperand {
  return { kind: 'memory', size, addressSize: 4, base, displacement };
}

/** In ring 0, tells the observer if the stack is about to grow past its guard. */
export function guardStack(out: Emitter, growth: Expression): void {
  if (out.isUser) return;
  const [pointer, guard] = [out.slot(esp), slotInMemory(Slot.stackGuard)];
  const passes = `(${pointer} - ${guard} & ${PAGE_SIZE - 1}) < ${growth} && ${guard} !== 0`;
  out.tellIf(passes, `stackPassedGuard(${pointer} - ${growth})`);
}

/** Pushes the values in order. They are evaluated before ESP moves. */
export function pushValues(out: Emitter, values: Expression[], size: number): void {
  const total = values.length * size;
  const span = out.span(memoryAt(esp, -total, total), 'write');
  guardStack(out, `${total}`);
  values.forEach((value, i) => span(total - (i + 1) * size, size).set(value));
  out.setToOffset(esp, esp, -total);
}

/** Pops one value, and drops `extra` bytes above it. */
export function popValue(out: Emitter, size: number, extra = 0): Expression {
  const value = out.read(memoryAt(esp, 0, size));
  out.setToOffset(esp, esp, size + extra);
  return value;
}

const push: Semantics = (out, { operands: [source], size }) => {
  pushValues(out, [source.kind === 'segment' ? selectorIn(source.number) : out.read(source)], size);
};

/** An address that uses ESP means the ESP after the pop. */
function afterPop(operand: Operand): Operand {
  if (operand.kind !== 'memory' || operand.base !== esp) return operand;
  return { ...operand, displacement: ((operand.displacement ?? 0) + operand.size) | 0 };
}

const pop: Semantics = (out, instruction) => {
  const [destination] = instruction.operands;
  const value = out.read(memoryAt(esp, 0, instruction.size));
  if (destination.kind === 'segment') loadSegment(out, instruction, destination.number, value);
  const place = destination.kind === 'segment' ? undefined : out.place(afterPop(destination));
  out.setToOffset(esp, esp, instruction.size);
  place?.set(value);
};

const pusha: Semantics = (out, { size }) => {
  const values = Array.from({ length: REGISTER_COUNT }, (_, number) => out.slot(number));
  pushValues(out, values, size);
};

const popa: Semantics = (out, { size }) => {
  const span = out.span(memoryAt(esp, 0, REGISTER_COUNT * size), 'read');
  for (let number = 0; number < REGISTER_COUNT; number++) {
    if (number !== esp)
      out.register(number, size).set(span((REGISTER_COUNT - 1 - number) * size, size).value);
  }
  out.setToOffset(esp, esp, REGISTER_COUNT * size);
};

const pushf: Semantics = (out, { size }) => {
  pushValues(out, [`${out.statusFlags()} | ${out.slot(Slot.control)} | ${FIXED_FLAGS}`], size);
};

const popf: Semantics = (out, instruction) => {
  const { size } = instruction;
  const flags = out.read(memoryAt(esp, 0, size));
  const guarded = `(${flags} ^ ${out.slot(Slot.control)}) & ${slotInMemory(Slot.guardedFlags)}`;
  out.faultIf(guarded, refusal(out, 'privileged', instruction));
  out.setToOffset(esp, esp, size);
  const changed = zeroExtend(out.isUser ? CONTROL_FLAGS : CONTROL_FLAGS | IF, size);
  out.changeFlags(STATUS_FLAGS, `${flags} & ${STATUS_FLAGS}`);
  out.setSlot(Slot.control, `${out.slot(Slot.control)} & ${~changed} | ${flags} & ${changed}`);
};

/** A nesting level above 0 also copies the frame pointers of the enclosing procedures, as Pascal needs. */
const enter: Semantics = (out, { operands, size }) => {
  const [locals, nesting] = operands as ImmediateOperand[];
  const level = nesting.value & 31;
  const frame = out.keep(`${out.slot(esp)} - ${size} | 0`);
  const values = [out.slot(ebp)];
  for (let outer = 1; outer < level; outer++) values.push(out.read(memoryAt(ebp, -outer * size, size)));
  if (level > 0) values.push(frame);
  pushValues(out, values, size);
  out.register(ebp, size).set(frame);
  out.setToOffset(esp, esp, -zeroExtend(locals.value, 2) | 0);
};

const leave: Semantics = (out, { size }) => {
  const saved = out.read(memoryAt(ebp, 0, size));
  out.setToOffset(esp, ebp, size);
  out.register(ebp, size).set(saved);
};

export const STACK = { push, pop, pusha, popa, pushf, popf, enter, leave };

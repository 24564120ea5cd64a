/* Instructions that copy values, and those that only change flags. */
import type { Instruction, MemoryOperand } from '../decoding/instruction';
import { CF, DF, FIXED_FLAGS, IF, OF, STATUS_FLAGS } from '../flags';
import { Register } from '../registers';
import { Slot } from '../slots';
import type { Emitter, Semantics } from './emitter';
import { AH } from './multiply';
import { loadSegment, refusal, selectorIn } from './segments';
import { slotInMemory, unsigned } from './source';

const copy: Semantics = (out, { operands: [destination, source] }) => {
  const { value } = 'value' in source ? { value: out.read(source) } : out.place(source, 'read');
  out.place(destination).set(value);
};

const mov: Semantics = (out, instruction) => {
  const [destination, source] = instruction.operands;
  if (destination.kind === 'segment') {
    loadSegment(out, instruction, destination.number, out.read({ ...source, size: 2 }));
  } else if (source.kind === 'segment') {
    const size = destination.kind === 'memory' ? 2 : destination.size;
    out.place({ ...destination, size }).set(selectorIn(source.number));
  } else if (destination.kind === 'register' && source.kind === 'register' && source.size === 4) {
    out.setToOffset(destination.number, source.number, 0);
  } else {
    copy(out, instruction);
  }
};

const movzx: Semantics = (out, { operands: [destination, source] }) => {
  out.place(destination).set(unsigned(out.place(source, 'read').value, source.size));
};

/** The source is read, and may fault, even when the condition fails. */
const cmov: Semantics = (out, { operands: [destination, source], condition }) => {
  const value = out.read(source);
  const place = out.place(destination);
  place.set(`select(${value}, ${place.value}, ${out.holds(condition)})`);
};

const set: Semantics = (out, { operands: [destination], condition }) => {
  out.place(destination).set(`+${out.holds(condition)}`);
};

const lea: Semantics = (out, { operands: [destination, source] }) => {
  out.place(destination).set(out.address(source as MemoryOperand));
};

const xchg: Semantics = (out, { operands: [first, second] }) => {
  const place = out.place(first);
  const old = out.keep(place.value);
  place.set(out.read(second));
  out.place(second).set(old);
};

const xlat: Semantics = (out, { prefixes }) => {
  const al = out.register(Register.eax, 1);
  const address = unsigned(
    `(${out.slot(Register.ebx)} + ${unsigned(al.value, 1)} | 0)`,
    prefixes.addressSize,
  );
  al.set(out.spanAt(address, 1, 'read')(0, 1).value);
};

const cwde: Semantics = (out, { size }) => {
  out.register(Register.eax, size).set(out.register(Register.eax, size / 2).value);
};

const cdq: Semantics = (out, { size }) => {
  out.register(Register.edx, size).set(`${out.register(Register.eax, size).value} >> 31`);
};

export const MOVES = { mov, movsx: copy, movzx, cmov, set, lea, xchg, xlat, cwde, cdq };

const LOW_STATUS_FLAGS = STATUS_FLAGS & ~OF;

function trapIfGuarded(out: Emitter, instruction: Instruction): void {
  const isGuarded = out.isUser ? '1' : `${slotInMemory(Slot.guardedFlags)} & ${IF}`;
  out.faultIf(isGuarded, refusal(out, 'privileged', instruction));
}

const cli: Semantics = (out, instruction) => {
  trapIfGuarded(out, instruction);
  out.setSlot(Slot.control, `${out.slot(Slot.control)} & ${~IF}`);
};

const sti: Semantics = (out, instruction) => {
  trapIfGuarded(out, instruction);
  out.when(`(${out.slot(Slot.control)} & ${IF}) === 0`, () =>
    out.line(`${slotInMemory(Slot.shadow)} = ${out.addressOf('next')};`),
  );
  out.setSlot(Slot.control, `${out.slot(Slot.control)} | ${IF}`);
};

export const FLAG_CHANGES = {
  cli,
  sti,
  clc: (out) => out.changeFlags(CF, '0'),
  stc: (out) => out.changeFlags(CF, `${CF}`),
  cmc: (out) => out.changeFlags(CF, `${out.carry()} ^ 1`),
  cld: (out) => out.setSlot(Slot.control, `${out.slot(Slot.control)} & ${~DF}`),
  std: (out) => out.setSlot(Slot.control, `${out.slot(Slot.control)} | ${DF}`),
  sahf: (out) => out.changeFlags(LOW_STATUS_FLAGS, `${out.register(AH, 1).value} & ${LOW_STATUS_FLAGS}`),
  lahf: (out) => out.register(AH, 1).set(`${out.statusFlags()} | ${FIXED_FLAGS}`),
} satisfies Record<string, Semantics>;

/* The instructions that load CS: the ways out of a kernel, and far jumps and calls. */
import { type Instruction, Segment } from '../cpu/decoding/instruction';
import { IF, IOPL, NT } from '../cpu/flags';
import { Register } from '../cpu/registers';
import { zeroExtend } from '../cpu/sizes';
import { checkStack, descriptorFor, isNull, SystemType } from './descriptors';
import { sysenterSelector } from './entering';
import { selectorFault, Unsupported, Vector } from './exceptions';
import type { Processor } from './processor';

const VIRTUAL_8086 = 0x20000;
const DATA_SEGMENTS = [Segment.es, Segment.ds, Segment.fs, Segment.gs];

/** EFLAGS after `size` bytes of it have been popped. What this ring may not change stays as it is. */
export function poppedFlags(processor: Processor, popped: number, size: number): number {
  const { ring, eflags } = processor.cpu;
  const changed = zeroExtend(-1, size) & ~(ring === 0 ? 0 : IOPL) & ~(processor.hasIoPrivilege ? 0 : IF);
  return (eflags & ~changed) | (popped & changed);
}

/** Checks that the code may run in `ring`. */
function checkCode(processor: Processor, selector: number, ring: number, isReturn: boolean): void {
  const code = descriptorFor(processor, selector);
  if (!isReturn && code.type === SystemType.CallGate) throw new Unsupported('a call gate');
  if (!isReturn && (code.type === SystemType.Tss || code.type === SystemType.TaskGate))
    throw new Unsupported('a hardware task switch');
  const fits = code.conforms ? code.dpl <= ring : code.dpl === ring && (selector & 3) <= ring;
  if (!code.isCode || !fits || ring < processor.cpu.ring)
    selectorFault(
      Vector.GeneralProtection,
      selector,
      `is not code that ring ${processor.cpu.ring} may go to`,
    );
  code.accept(processor, selector, Segment.cs);
}

/** Pops EIP and CS, then skips `between` bytes. On the way to an outer ring it pops ESP and SS too, and skips `above`. */
function popReturn(processor: Processor, size: number, between: number, above: number): void {
  const { cpu, esp } = processor;
  const eip = processor.load(esp, size);
  const cs = processor.load(esp + size, 2);
  const ring = cs & 3;
  checkCode(processor, cs, ring, true);
  let top = esp + 2 * size + between;
  if (ring > cpu.ring) {
    const ss = processor.load(top + size, 2);
    top = processor.load(top, size) + above;
    checkStack(processor, ss, ring);
    for (const segment of DATA_SEGMENTS)
      if (!mayKeep(processor, cpu.selectors[segment], ring)) cpu.selectors[segment] = 0;
    cpu.selectors[Segment.ss] = ss;
  }
  processor.esp = top;
  cpu.enterSegment(cs);
  cpu.eip = eip;
}

/** An outer ring is not left holding the segments of an inner one. */
function mayKeep(processor: Processor, selector: number, ring: number): boolean {
  if (isNull(selector)) return false;
  if ((selector & 3) >= ring) return true;
  const descriptor = descriptorFor(processor, selector);
  return descriptor.conforms || descriptor.dpl >= ring;
}

export function iret(processor: Processor, { size }: Instruction): void {
  const { cpu, place } = processor;
  if (place.eflags & NT) throw new Unsupported('a hardware task switch (iret with NT set)');
  const popped = processor.load(place.esp + 2 * size, size);
  if (popped & VIRTUAL_8086 && place.ring === 0)
    throw new Unsupported('virtual-8086 mode (iret to flags with VM set)');
  const eflags = poppedFlags(processor, popped, size);
  popReturn(processor, size, size, 0);
  cpu.eflags = eflags;
  processor.observer.returned?.('iret', place);
}

export function lret(processor: Processor, { size, operands: [argumentBytes] }: Instruction): void {
  const { place } = processor;
  const dropped = argumentBytes ? processor.read(argumentBytes) : 0;
  popReturn(processor, size, dropped, dropped);
  processor.observer.returned?.('lret', place);
}

export function sysexit(processor: Processor): void {
  const { cpu, place } = processor;
  const selector = sysenterSelector(processor);
  cpu.enterSegment(((selector + 16) & 0xffff) | 3);
  cpu.selectors[Segment.ss] = ((selector + 24) & 0xffff) | 3;
  processor.esp = cpu.registers[Register.ecx];
  cpu.eip = cpu.registers[Register.edx];
  processor.observer.returned?.('sysexit', place);
}

/** The offset and the selector that an instruction ends with, or that its last operand points at. */
export function farPointer(processor: Processor, { operands, size }: Instruction): number[] {
  const last = operands[operands.length - 1];
  if (last.kind !== 'memory') return operands.map((operand) => processor.read(operand));
  const address = processor.addressOf(last);
  return [processor.load(address, size), processor.load(address + size, 2)];
}

/** `ljmp` and `lcall`. */
export function jumpFar(processor: Processor, instruction: Instruction): void {
  const { cpu } = processor;
  const [offset, selector] = farPointer(processor, instruction);
  checkCode(processor, selector, cpu.ring, false);
  if (instruction.operation === 'lcall')
    processor.esp = processor.push(
      processor.esp,
      [cpu.selectors[Segment.cs], instruction.next],
      instruction.size,
    );
  cpu.enterSegment((selector & ~3) | cpu.ring);
  cpu.eip = offset;
}

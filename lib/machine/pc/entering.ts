/* The ways into a kernel: through the IDT, and by `sysenter`. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { Segment } from '../cpu/decoding/instruction';
import { IF, NT, TF } from '../cpu/flags';
import { Slot } from '../cpu/slots';
import { checkStack, Descriptor, descriptorFor, SystemType } from './descriptors';
import {
  exception,
  Fault,
  fault,
  isDoubleFault,
  protectionFault,
  selectorFault,
  Unsupported,
  Vector,
} from './exceptions';
import type { Cause, Place } from './observer';
import type { Processor } from './processor';

/** Bits of an error code: the program did not ask for this delivery, and the index is one of the IDT's. */
const EXTERNAL = 1;
const IN_IDT = 2;

const DOUBLE_FAULT = exception(Vector.DoubleFault, 'an exception could not be delivered', 0);
const SYSENTER: readonly Cause[] = [{ kind: 'sysenter', vector: -1 }];

/** Gives false after a triple fault. If an `int` is refused, the fault is at `start`, where that instruction begins. */
export function deliver(processor: Processor, first: Cause, start = processor.cpu.eip): boolean {
  const chain = [first];
  for (let cause = first; ; cause = chain[chain.length - 1]) {
    try {
      const from = processor.place;
      passGate(processor, cause, from);
      processor.observer.entered?.(chain, from);
      return true;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const { errorCode = 0, address } = error.cause;
      const isExternal = cause.kind !== 'int' && address === undefined;
      chain.push(isExternal ? { ...error.cause, errorCode: errorCode | EXTERNAL } : error.cause);
      processor.cpu.eip = start;
      if (cause === DOUBLE_FAULT) break;
      if (isDoubleFault(cause, error.cause)) chain.push(DOUBLE_FAULT);
    }
  }
  processor.observer.shutDown?.(chain);
  return false;
}

function passGate(processor: Processor, cause: Cause, from: Place): void {
  const { cpu, mmu } = processor;
  const gate = gateFor(processor, cause);
  const { selector, offset } = gate.target;
  const code = descriptorFor(processor, selector);
  if (!code.isCode || code.dpl > from.ring)
    selectorFault(
      Vector.GeneralProtection,
      selector,
      `in IDT entry ${cause.vector} is not code for a handler`,
    );
  code.accept(processor, selector, Segment.cs);

  const ring = code.conforms ? from.ring : code.dpl;
  const old = { ss: cpu.selectors[Segment.ss], esp: from.esp };
  const stack = ring < from.ring ? innerStack(processor, ring) : old;
  const { eflags, eip } = from;
  const cs = cpu.selectors[Segment.cs];
  const frame = stack === old ? [eflags, cs, eip] : [old.ss, old.esp, eflags, cs, eip];
  if (cause.errorCode !== undefined) frame.push(cause.errorCode);
  const esp = processor.push(stack.esp, frame, 4, ring === 3 ? mmu.user : mmu.supervisor);
  if (cpu.stackGuard !== 0 && ((stack.esp - cpu.stackGuard) & (PAGE_SIZE - 1)) < 4 * frame.length)
    processor.observer.stackPassedGuard?.(esp);

  processor.esp = esp;
  cpu.selectors[Segment.ss] = stack.ss;
  cpu.enterSegment((selector & ~3) | ring);
  cpu.eip = offset;
  cpu.slots[Slot.control] &= ~(TF | NT | (gate.type === SystemType.InterruptGate ? IF : 0));
}

function gateFor(processor: Processor, { kind, vector }: Cause): Descriptor {
  const { base, limit } = processor.system.idt;
  if (vector * 8 + 7 > limit) gateFault(vector, 'lies beyond the end of the IDT');
  const gate = new Descriptor(processor, base + vector * 8);
  const { type, dpl } = gate;
  const isUsual = type === SystemType.InterruptGate || type === SystemType.TrapGate;
  if (!isUsual && (type < SystemType.TaskGate || type > SystemType.ShortTrapGate))
    gateFault(vector, 'holds no gate');
  if (kind === 'int' && dpl < processor.cpu.ring)
    gateFault(vector, `has DPL ${dpl}, so ring ${processor.cpu.ring} may not call it`);
  if (!gate.isPresent) gateFault(vector, 'is not present', Vector.SegmentNotPresent);
  if (!isUsual) throw new Unsupported(type === SystemType.TaskGate ? 'a task gate' : 'a 16-bit gate');
  return gate;
}

function gateFault(entry: number, problem: string, vector = Vector.GeneralProtection): never {
  fault(vector, `IDT entry ${entry} ${problem}`, entry * 8 + IN_IDT);
}

/** The stack that the TSS has for a ring. */
function innerStack(processor: Processor, ring: number): { ss: number; esp: number } {
  const { selector, base, limit } = processor.system.tss;
  const offset = 4 + 8 * ring;
  if (offset + 5 > limit)
    fault(
      Vector.InvalidTss,
      selector === 0 ? 'no TSS has been loaded' : 'the TSS is too short',
      selector & ~3,
    );
  const esp = processor.load(base + offset, 4, processor.mmu.supervisor);
  const ss = processor.load(base + offset + 4, 2, processor.mmu.supervisor);
  checkStack(processor, ss, ring, Vector.InvalidTss);
  return { ss, esp };
}

/** The selector of ring 0's code, which those of the other three segments follow. */
export function sysenterSelector({ system }: Processor): number {
  return system.sysenter.cs & 0xfffc || protectionFault('SYSENTER_CS (MSR 0x174) has not been set');
}

/** EIP is past the instruction, which begins at `start`. */
export function sysenter(processor: Processor, start: number): void {
  const { cpu, system, place } = processor;
  cpu.eip = start;
  const selector = sysenterSelector(processor);
  cpu.enterSegment(selector);
  cpu.selectors[Segment.ss] = (selector + 8) & 0xffff;
  cpu.slots[Slot.control] &= ~IF;
  processor.esp = system.sysenter.esp;
  cpu.eip = system.sysenter.eip;
  processor.observer.entered?.(SYSENTER, place);
}

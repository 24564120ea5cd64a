/* What the instructions do that translated code leaves to the system. Each sets EIP last, as all before it may fault. */
import { hex } from '../../abi/hex';
import {
  type Instruction,
  Segment,
  type SpecialOperand,
  type SystemOperation,
} from '../cpu/decoding/instruction';
import { PRIVILEGED_OPCODES } from '../cpu/decoding/integer-opcodes';
import { X87_OPCODES } from '../cpu/decoding/x87-opcodes';
import { DF, IF } from '../cpu/flags';
import { Register } from '../cpu/registers';
import { segmentsUsedBy } from '../cpu/semantics/segments';
import { signExtend } from '../cpu/sizes';
import { Slot } from '../cpu/slots';
import { movcr, movdr, rdmsr, setCr0, wrmsr } from './control-registers';
import { isNull, loadSegment, systemSegment, SystemType } from './descriptors';
import { fault, protectionFault, Vector } from './exceptions';
import { farPointer, iret, jumpFar, lret, poppedFlags, sysexit } from './far-jumps';
import type { Ports } from './ports';
import { EM, MP, PE, type Processor, TS } from './processor';

type Action = (processor: Processor, instruction: Instruction, ports: Ports) => void;

/** Where a TSS says that its bitmap of forbidden ports begins. */
const PORT_BITMAP_FIELD = 102;

/** For an action that leaves EIP alone. */
function plain(action: Action): Action {
  return (processor, instruction, ports) => {
    action(processor, instruction, ports);
    processor.cpu.eip = instruction.next;
  };
}

function loadTable(name: 'gdt' | 'idt'): Action {
  return plain((processor, { operands: [operand], size }) => {
    const address = processor.addressOf(operand);
    const limit = processor.load(address, 2);
    processor.system[name] = { limit, base: processor.load(address + 2, 4) % 2 ** (size === 2 ? 24 : 32) };
    processor.observer.loaded?.(name);
  });
}

function storeTable(name: 'gdt' | 'idt'): Action {
  return plain((processor, { operands: [operand] }) => {
    const address = processor.addressOf(operand);
    processor.store(address, 2, processor.system[name].limit);
    processor.store(address + 2, 4, processor.system[name].base);
  });
}

/** Memory gets 16 bits, and a register as many as it has. */
function storeWord(value: (processor: Processor) => number): Action {
  return plain((processor, { operands: [operand] }) =>
    processor.write(operand, value(processor), operand.kind === 'memory' ? 2 : operand.size),
  );
}

function loadFarPointer(segment: Segment): Action {
  return plain((processor, instruction) => {
    const [offset, selector] = farPointer(processor, instruction);
    loadSegment(processor, segment, selector);
    processor.write(instruction.operands[0], offset);
  });
}

/** `mov` and `pop`. No interrupt comes after one that loads SS, so that the next can load ESP. */
const moveToSegment = plain((processor, { operands: [destination, source], size, next }) => {
  const segment = (destination as SpecialOperand).number;
  if (segment === Segment.cs) fault(Vector.InvalidOpcode, 'mov cannot load CS');
  loadSegment(processor, segment, source ? processor.read(source, 2) : processor.load(processor.esp, 2));
  if (!source) processor.esp += size;
  if (segment === Segment.ss) processor.cpu.slots[Slot.shadow] = next;
});

const changeIf = plain(({ cpu: { slots, ring }, hasIoPrivilege }, { operation, next }) => {
  if (!hasIoPrivilege) protectionFault(`ring ${ring} may not use ${operation}`);
  if (operation === 'sti' && !(slots[Slot.control] & IF)) slots[Slot.shadow] = next;
  slots[Slot.control] = (slots[Slot.control] & ~IF) | (operation === 'sti' ? IF : 0);
});

function checkPort(processor: Processor, port: number, size: number): number {
  if (processor.hasIoPrivilege) return port;
  const { base, limit } = processor.system.tss;
  const wordAt = (offset: number): number =>
    offset < limit ? processor.load(base + offset, 2, processor.mmu.supervisor) : 0xffff;
  const forbidden = wordAt(wordAt(PORT_BITMAP_FIELD) + (port >> 3)) >> (port & 7);
  if (forbidden & ((1 << size) - 1))
    protectionFault(`ring ${processor.cpu.ring} may not use port ${hex(port)}`);
  return port;
}

const input: Action = (processor, { operands: [destination, port], size }, ports) =>
  processor.write(destination, ports.read(checkPort(processor, processor.read(port), size), size));

const output: Action = (processor, { operands: [port, source], size }, ports) =>
  ports.write(checkPort(processor, processor.read(port), size), size, processor.read(source));

/** As with the other string instructions, each element of a `rep` is an instruction of its own. */
function stringOf(element: Action, pointer: Register): Action {
  return (processor, instruction, ports) => {
    const { cpu } = processor;
    const { prefixes, size, next } = instruction;
    if (!prefixes.repeat || cpu.registers[Register.ecx] !== 0) {
      element(processor, instruction, ports);
      cpu.registers[pointer] += cpu.eflags & DF ? -size : size;
      if (prefixes.repeat && --cpu.registers[Register.ecx] !== 0) return;
    }
    cpu.eip = next;
  };
}

const bound = plain((processor, { operands: [index, bounds], size }) => {
  const address = processor.addressOf(bounds);
  const [lowest, highest] = [0, size].map((offset) =>
    signExtend(processor.load(address + offset, size), size),
  );
  const value = signExtend(processor.read(index), size);
  if (value < lowest || value > highest) fault(Vector.BoundRange, 'the index is out of bounds');
});

const ACTIONS = new Map<string, Action>(
  Object.entries({
    ...{ iret, lret, sysexit, ljmp: jumpFar, lcall: jumpFar, bound },
    ...{ movcr: plain(movcr), movdr: plain(movdr), wrmsr: plain(wrmsr), rdmsr: plain(rdmsr) },
    ...{ lgdt: loadTable('gdt'), lidt: loadTable('idt'), sgdt: storeTable('gdt'), sidt: storeTable('idt') },
    ...{
      in: plain(input),
      out: plain(output),
      ins: stringOf(input, Register.edi),
      outs: stringOf(output, Register.esi),
    },
    ...{ mov: moveToSegment, pop: moveToSegment, cli: changeIf, sti: changeIf },
    lds: loadFarPointer(Segment.ds),
    les: loadFarPointer(Segment.es),
    lfs: loadFarPointer(Segment.fs),
    lgs: loadFarPointer(Segment.gs),
    lss: loadFarPointer(Segment.ss),
    popf: plain((processor, { size }) => {
      processor.cpu.eflags = poppedFlags(processor, processor.load(processor.esp, size), size);
      processor.esp += size;
    }),
    ltr: plain((processor, { operands: [source] }) => {
      processor.system.tss = systemSegment(processor, processor.read(source), SystemType.Tss);
      processor.observer.loaded?.('tss');
    }),
    lldt: plain((processor, { operands: [source] }) => {
      const selector = processor.read(source);
      processor.system.ldt = isNull(selector)
        ? { selector, base: 0, limit: 0 }
        : systemSegment(processor, selector, SystemType.Ldt);
    }),
    str: storeWord(({ system }) => system.tss.selector),
    sldt: storeWord(({ system }) => system.ldt.selector),
    smsw: storeWord(({ system }) => system.cr0),
    lmsw: plain((processor, { operands: [source] }) =>
      setCr0(processor, (processor.system.cr0 & ~15) | (processor.read(source) & 15) | PE),
    ),
    clts: plain((processor) => setCr0(processor, processor.system.cr0 & ~TS)),
    invlpg: plain((processor, { operands: [operand] }) =>
      processor.mmu.invalidate(processor.addressOf(operand)),
    ),
    hlt: plain((processor) => void (processor.halted = true)),
    invd: plain(() => undefined),
    wbinvd: plain(() => undefined),
    rdpmc: () => protectionFault('there are no performance counters'),
  } satisfies Record<SystemOperation | 'mov' | 'pop' | 'popf' | 'cli' | 'sti', Action>),
);

const PORT_OPERATIONS = ['in', 'out', 'ins', 'outs'];

/** The faults that translated code does not look for. */
export function checkAllowed({ cpu, system: { cr0 } }: Processor, instruction: Instruction): void {
  const { operation } = instruction;
  const lacksX87 = operation === 'fwait' ? cr0 & TS && cr0 & MP : cr0 & (TS | EM) && operation in X87_OPCODES;
  if (lacksX87) fault(Vector.NoMathUnit, 'CR0 has TS or EM set');
  for (const segment of segmentsUsedBy(instruction)) {
    if (isNull(cpu.selectors[segment]))
      protectionFault(`${Segment[segment].toUpperCase()} holds a null selector`);
  }
}

/** Carries out an instruction that has trapped as privileged or invalid. */
export function carryOut(processor: Processor, instruction: Instruction, ports: Ports): void {
  const { operation, operands, bytes } = instruction;
  const { ring } = processor.cpu;
  if (ring !== 0 && operation in PRIVILEGED_OPCODES && !PORT_OPERATIONS.includes(operation))
    protectionFault(
      `only ring 0 may use ${operation.replace(/^mov(..)/, (_, name: string) => `a ${name.toUpperCase()} register`)}`,
    );
  if (operands.length > 0 || operation === 'xlat') checkAllowed(processor, instruction);
  const action =
    ACTIONS.get(operation) ??
    fault(
      Vector.InvalidOpcode,
      `this CPU has no instruction ${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(' ')}`,
    );
  action(processor, instruction, ports);
}

/* Control, debug and model-specific registers. */
import { type Instruction, type SpecialOperand } from '../cpu/decoding/instruction';
import { Register } from '../cpu/registers';
import { frameOf } from '../paging';
import { fault, protectionFault, Unsupported, Vector } from './exceptions';
import { ET, PE, PG, type Processor, WP } from './processor';

const CONTROL_REGISTERS = ['cr0', undefined, 'cr2', 'cr3', 'cr4'] as const;
/** In CR4: PSE and PAE. */
const OTHER_PAGE_TABLES = 0x30;

const TIME_STAMP_MSR = 0x10;
const SYSENTER_MSRS: Partial<Record<number, 'cs' | 'esp' | 'eip'>> = {
  0x174: 'cs',
  0x175: 'esp',
  0x176: 'eip',
};

/** Tells the MMU what CR0 and CR3 say, which empties its TLB. */
export function updateMmu({ system, mmu }: Processor): void {
  mmu.setMode({
    directory: frameOf(system.cr3),
    paging: system.paging,
    writeProtect: (system.cr0 & WP) !== 0,
  });
}

export function setCr0(processor: Processor, value: number): void {
  const { system } = processor;
  if (!(value & PE) && value & PG) protectionFault('CR0 has paging on and protection off');
  if (!(value & PE)) throw new Unsupported('real mode');
  const changed = system.cr0 ^ value;
  system.cr0 = (value | ET) >>> 0;
  if (changed & (PG | WP)) updateMmu(processor);
  processor.observer.loaded?.('cr0');
}

/** Which special register a `mov` names. */
function specialNumber({ operands }: Instruction): number {
  if (operands.some(({ kind }) => kind === 'memory')) fault(Vector.InvalidOpcode, 'it needs a register');
  return (operands.find(({ kind }) => kind !== 'register') as SpecialOperand).number;
}

export function movcr(processor: Processor, instruction: Instruction): void {
  const { system } = processor;
  const [destination, source] = instruction.operands;
  const name =
    CONTROL_REGISTERS[specialNumber(instruction)] ??
    fault(Vector.InvalidOpcode, 'there is no such control register');
  if (source.kind === 'control') return processor.write(destination, system[name], 4);
  const value = processor.read(source, 4);
  if (name === 'cr0') return setCr0(processor, value);
  if (name === 'cr4' && value & OTHER_PAGE_TABLES) throw new Unsupported('large pages or PAE');
  system[name] = value;
  if (name !== 'cr3') return;
  updateMmu(processor);
  processor.observer.loaded?.('cr3');
}

export function movdr(processor: Processor, instruction: Instruction): void {
  const [destination, source] = instruction.operands;
  const number = specialNumber(instruction);
  if (source.kind === 'debug') processor.write(destination, processor.system.debug[number], 4);
  else processor.system.debug[number] = processor.read(source, 4);
}

/** As in Bochs and QEMU, an MSR that is not there ignores writes and reads as 0. */
export function wrmsr({ cpu: { registers }, system }: Processor): void {
  const name = SYSENTER_MSRS[registers[Register.ecx]];
  if (name) system.sysenter[name] = registers[Register.eax] >>> 0;
}

export function rdmsr({ cpu: { registers, time }, system }: Processor): void {
  const name = SYSENTER_MSRS[registers[Register.ecx]];
  const value = name ? system.sysenter[name] : registers[Register.ecx] === TIME_STAMP_MSR ? time : 0;
  registers[Register.eax] = value;
  registers[Register.edx] = value / 2 ** 32;
}

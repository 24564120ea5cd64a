import { quickAddress } from '../cpu/bus';
import type { Cpu } from '../cpu/cpu';
import type { MemoryOperand, Operand } from '../cpu/decoding/instruction';
import { IOPL, IOPL_SHIFT } from '../cpu/flags';
import { Register } from '../cpu/registers';
import { zeroExtend } from '../cpu/sizes';
import { Slot } from '../cpu/slots';
import type { Access } from '../cpu/trap';
import type { Mmu, TlbView } from '../mmu';
import { pageOf, PRESENT, USER, WRITABLE } from '../paging';
import { Fault, Vector } from './exceptions';
import type { Cause, Observer, Place } from './observer';

/** The bits of CR0. */
export const PE = 0x1;
export const MP = 0x2;
export const EM = 0x4;
export const TS = 0x8;
export const ET = 0x10;
export const WP = 0x10000;
export const PG = 0x80000000;

/** `limit` is the offset of its last byte. */
export interface Table {
  readonly base: number;
  readonly limit: number;
}

/** All unsigned. */
export class SystemRegisters {
  cr0 = PE | ET;
  cr2 = 0;
  cr3 = 0;
  cr4 = 0;
  /** They keep what is written, and do nothing. */
  readonly debug = [0, 0, 0, 0, 0, 0, 0xffff0ff0, 0x400];
  gdt: Table = { base: 0, limit: 0 };
  idt: Table = { base: 0, limit: 0 };
  ldt = { selector: 0, base: 0, limit: 0xffff };
  tss = { selector: 0, base: 0, limit: 0 };
  readonly sysenter = { cs: 0, esp: 0, eip: 0 };

  get paging(): boolean {
    return this.cr0 >= PG;
  }
}

/** The CPU as system instructions see it. Values are unsigned, and an access that fails throws a `Fault`. */
export class Processor {
  readonly system = new SystemRegisters();
  halted = false;

  constructor(
    readonly cpu: Cpu,
    readonly mmu: Mmu,
    readonly observer: Observer,
  ) {}

  get esp(): number {
    return this.cpu.registers[Register.esp] >>> 0;
  }

  set esp(value: number) {
    this.cpu.registers[Register.esp] = value;
  }

  get place(): Place {
    const { eip, eflags, ring } = this.cpu;
    return { eip, esp: this.esp, eflags, ring };
  }

  /** Whether the present ring may change IF, and use every port. */
  get hasIoPrivilege(): boolean {
    return this.cpu.ring <= (this.cpu.slots[Slot.control] & IOPL) >> IOPL_SHIFT;
  }

  /** The CPU reads its own tables with the rights of `mmu.supervisor`, in whichever ring it is. */
  load(address: number, size: number, rights = this.mmu.view): number {
    const at = quickAddress(rights.readable, address, 4);
    if (at !== 0) return zeroExtend(this.cpu.bus.view.getInt32(at, true), size);
    const own = this.borrow(rights, address, size, false);
    const value = this.cpu.bus.load(address | 0, size);
    this.mmu.view = own;
    return zeroExtend(value, size);
  }

  store(address: number, size: number, value: number, rights = this.mmu.view): void {
    const own = this.borrow(rights, address, size, true);
    this.cpu.bus.store(address | 0, size, value | 0);
    this.mmu.view = own;
  }

  /** Writes the values below `top`, in order, and gives the new top. It leaves ESP to the caller. */
  push(top: number, values: readonly number[], size: number, rights = this.mmu.view): number {
    const length = values.length * size;
    const at = size === 4 ? quickAddress(rights.writable, top - length, length) : 0;
    for (let i = 0, offset = length - size; offset >= 0; i++, offset -= size) {
      if (at !== 0) this.cpu.bus.view.setInt32(at + offset, values[i], true);
      else this.store(top - length + offset, size, values[i], rights);
    }
    return (top - length) >>> 0;
  }

  addressOf(operand: Operand): number {
    const { base, index, scale = 1, displacement = 0, addressSize } = operand as MemoryOperand;
    const { registers } = this.cpu;
    const sum =
      (base === undefined ? 0 : registers[base]) + (index === undefined ? 0 : registers[index] * scale);
    return zeroExtend(sum + displacement, addressSize);
  }

  /** Of the byte registers, these instructions name only AL. */
  read(operand: Operand, size = operand.size): number {
    if (operand.kind === 'memory') return this.load(this.addressOf(operand), size);
    return zeroExtend('value' in operand ? operand.value : this.cpu.registers[operand.number], size);
  }

  write(operand: Operand, value: number, size = operand.size): void {
    if (!('number' in operand)) return this.store(this.addressOf(operand), size, value);
    const [{ registers }, mask] = [this.cpu, zeroExtend(-1, size)];
    registers[operand.number] = (registers[operand.number] & ~mask) | (value & mask);
  }

  /** Sets CR2. The error code has the bits of an entry: was the page present, was it a write, was it ring 3? */
  pageFault(address: number, access: Access, { isUser } = this.mmu.view): Cause {
    const present = this.mmu.walk(pageOf(address)) & PRESENT;
    const errorCode = present | (access === 'write' ? WRITABLE : 0) | (isUser ? USER : 0);
    this.system.cr2 = address;
    return { kind: 'exception', vector: Vector.PageFault, errorCode, address, access };
  }

  /** Checks an access, and gives the view to go back to after it. */
  private borrow(rights: TlbView, address: number, size: number, write: boolean): TlbView {
    const { mmu } = this;
    const own = mmu.view;
    mmu.view = rights;
    const trap = this.cpu.bus.check(address | 0, size, write);
    if (trap?.kind !== 'pageFault') return own;
    mmu.view = own;
    throw new Fault(this.pageFault(trap.address, trap.access, rights));
  }
}

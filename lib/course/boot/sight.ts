/* Looking at their kernel's memory and stack, now or as they were. */
import { PAGE_SHIFT, PAGE_SIZE } from '../../abi/memory-map';
import type { DebugInfo } from '../../elf/debug-info';
import { Register } from '../../machine/cpu/registers';
import type { Machine } from '../../machine/machine';
import { PageTables } from '../../machine/page-tables';
import { USER } from '../../machine/paging';
import type { Pc } from '../../machine/pc/pc';
import { backtrace, type Frame, type Memory, type Position } from '../../target/backtrace';
import { isUserPage } from './spaces';

const STACK_KEPT = 1024;

/** Where the CPU was, with a copy of its stack's top: cheap to take, in case a backtrace is wanted later. */
export interface Moment extends Position {
  stack: Int32Array;
}

export class Sight {
  constructor(
    readonly machine: Machine,
    readonly pc: Pc,
    readonly debugInfo: DebugInfo,
  ) {}

  /** The frame that CR3 names. */
  get directory(): number {
    return this.pc.system.cr3 >>> PAGE_SHIFT;
  }

  space(directory = this.directory): PageTables {
    return new PageTables(this.machine.memory, directory);
  }

  position(): Position {
    const { eip, registers } = this.machine.cpu;
    return { eip, esp: registers[Register.esp] >>> 0, ebp: registers[Register.ebp] >>> 0 };
  }

  moment(): Moment {
    const { eip, esp, ebp } = this.position();
    const start = this.physical(esp) >>> 2;
    const words = Math.min(STACK_KEPT, PAGE_SIZE - (esp % PAGE_SIZE)) >>> 2;
    return { eip, esp, ebp, stack: this.machine.memory.words.slice(start, start + words) };
  }

  /** A word of the kernel's. */
  word(address: number): number | undefined {
    return this.machine.memory.words[this.physical(address) / 4];
  }

  kernelFrames(from: Position | Moment, limit?: number): Frame[] {
    const space = this.space();
    const memory: Memory = {
      entry: (page) => (this.pc.system.paging && isUserPage(page, space.entry(page)) ? USER : 0),
      readByte: (address) => this.machine.memory.bytes[this.physical(address)],
      readWord: (address) => ('stack' in from ? from.stack[(address - from.esp) / 4] : this.word(address)),
    };
    return backtrace(memory, this.debugInfo, from, limit).map((frame) => ({ ...frame, inKernel: true }));
  }

  userFrames(from: Position, directory: number, limit?: number): Frame[] {
    if (!this.pc.system.paging) return this.kernelFrames(from, limit);
    return backtrace(this.space(directory), this.debugInfo, from, limit);
  }

  /** The kernel lies at its own addresses, which is where to look even when it has unmapped itself. */
  private physical(address: number): number {
    return (this.pc.system.paging ? this.space().physical(address) : undefined) ?? address;
  }
}

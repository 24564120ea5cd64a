/* Asks a student's wrapper how it makes its call: runs it with marked arguments, up to the kernel's door. */
import { PAGE_SIZE } from '../abi/memory-map';
import type { ArgumentRegister, CallConvention } from '../abi/platform';
import { SYSCALL_VECTOR } from '../abi/syscalls';
import type { Segment } from '../elf/elf-file';
import { initialState } from '../machine/cpu/cpu';
import { Register } from '../machine/cpu/registers';
import { Machine } from '../machine/machine';
import { KERNEL_FRAMES } from '../machine/memory';
import { PageTables } from '../machine/page-tables';
import { directorySlot, makeEntry, pageOf, PRESENT, tableSlot, USER, WRITABLE } from '../machine/paging';

/** Small, so that a wrapper which checks its arguments or cuts them to a byte lets them through. */
const MARKS = [5, 6, 7];
const REGISTERS: ArgumentRegister[] = ['ebx', 'ecx', 'edx', 'esi', 'edi'];
const LONGEST_WRAPPER = 2000;
const FRAMES = 1024;
const STACK_PAGE = 0xbffff;
const STACK_TOP = STACK_PAGE * PAGE_SIZE + PAGE_SIZE / 2;
const EVERYTHING = PRESENT | USER | WRITABLE;

export interface Arrival extends Omit<CallConvention, 'registers'> {
  /** For each argument, the registers that hold it. One that it passed through on its way may still have it. */
  holders: ArgumentRegister[][];
}

export class WrapperProbe {
  private readonly machine = new Machine({ hz: 1, mips: 1, frames: FRAMES });
  private readonly space = new PageTables(this.machine.memory, KERNEL_FRAMES);
  private nextFrame = KERNEL_FRAMES + 1;

  constructor(segments: Segment[]) {
    this.machine.mmu.loadDirectory(this.space.directory);
    this.map(STACK_PAGE);
    // Code comes first, in case a huge array takes all the frames.
    for (const { address, size, bytes } of segments.toSorted((a, b) => +b.executable - +a.executable)) {
      for (let page = pageOf(address); page * PAGE_SIZE < address + size; page++) if (!this.map(page)) break;
      this.store(address, bytes);
    }
  }

  /** Undefined if the function at `address` makes no system call. */
  call(address: number): Arrival | undefined {
    const { cpu } = this.machine;
    const returnAddress = 0;
    this.store(STACK_TOP, new Uint8Array(Int32Array.of(returnAddress, ...MARKS).buffer));
    cpu.restore(initialState(address, STACK_TOP));
    const trap = cpu.run(LONGEST_WRAPPER);
    const isInterrupt = trap?.kind === 'interrupt' && trap.vector === SYSCALL_VECTOR;
    if (!isInterrupt && trap?.kind !== 'sysenter') return undefined;
    return {
      number: cpu.registers[Register.eax],
      entry: isInterrupt ? 'int 0x80' : 'sysenter',
      holders: MARKS.map((mark) => REGISTERS.filter((name) => cpu.registers[Register[name]] === mark)),
    };
  }

  /** Gives false once there are no frames left. */
  private map(page: number): boolean {
    const { memory } = this.machine;
    if (this.nextFrame + 2 > memory.frameCount) return false;
    const table = this.space.tableFor(page) ?? this.nextFrame++;
    memory.writeWord(directorySlot(this.space.directory, page), makeEntry(table, EVERYTHING));
    if (this.space.entry(page) === 0)
      memory.writeWord(tableSlot(table, page), makeEntry(this.nextFrame++, EVERYTHING));
    return true;
  }

  private store(address: number, bytes: Uint8Array): void {
    for (let done = 0, length; done < bytes.length; done += length) {
      length = PAGE_SIZE - ((address + done) % PAGE_SIZE);
      const place = this.space.physical(address + done);
      if (place !== undefined) this.machine.memory.writeBytes(place, bytes.subarray(done, done + length));
    }
  }
}

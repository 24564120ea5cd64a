/* A CPU with memory and page tables, and no kernel: the tests play ring 0 themselves. */
import { Cpu, initialState, type Tuning } from '../../../lib/machine/cpu/cpu';
import { PhysicalMemory } from '../../../lib/machine/memory';
import { Mmu } from '../../../lib/machine/mmu';
import {
  directorySlot,
  frameOf,
  makeEntry,
  pageOf,
  PRESENT,
  tableSlot,
  USER,
  WRITABLE,
} from '../../../lib/machine/paging';

/** Two pages of data, an unmapped one, and two of code. */
export const DATA = 0x200000;
export const CODE = 0x203000;
export const STACK_TOP = DATA + 0x2000;

export const READ_ONLY = PRESENT | USER;
export const READ_WRITE = PRESENT | USER | WRITABLE;

export const STEPS_ONLY = { hotRuns: Infinity };
export const EAGER_REGIONS = { hotRuns: 3, warmUpJumps: 0 };
export const EVERY_WAY: [string, Partial<Tuning>][] = [
  ['as steps', STEPS_ONLY],
  ['in regions', EAGER_REGIONS],
  ['in regions without WebAssembly', { ...EAGER_REGIONS, usesWasm: false }],
];

const DIRECTORY = 1;
const TABLE = 2;
/** Neighbouring pages get frames that are not neighbours. */
const FRAMES = [
  [DATA, 6],
  [DATA + 0x1000, 4],
  [CODE, 5],
  [CODE + 0x1000, 3],
];
export const SPARE_FRAME = 7;

/** Machine code in hexadecimal. A comment runs from # to the end of the line. */
export function bytesOf(hex: string): Uint8Array {
  return Buffer.from(hex.replace(/#.*|\s/g, ''), 'hex');
}

export class BareMachine {
  readonly memory = new PhysicalMemory(SPARE_FRAME + 1);
  readonly mmu = new Mmu(this.memory);
  readonly clock = { now: 0 };
  readonly cpu: Cpu;

  constructor(code: string | Uint8Array = '', tuning: Partial<Tuning> = {}) {
    this.cpu = new Cpu(this.memory, this.mmu, this.clock, tuning);
    this.memory.writeWord(directorySlot(DIRECTORY, pageOf(CODE)), makeEntry(TABLE, READ_WRITE));
    for (const [address, frame] of FRAMES) this.map(address, frame, READ_WRITE);
    this.mmu.loadDirectory(DIRECTORY);
    this.write(CODE, code);
    this.restart();
  }

  restart(eip = CODE) {
    this.cpu.restore(initialState(eip, STACK_TOP));
  }

  /** Changes the page table, and leaves the TLB alone. */
  map(address: number, frame: number, flags: number) {
    this.memory.writeWord(tableSlot(TABLE, pageOf(address)), makeEntry(frame, flags));
  }

  protect(address: number, flags: number) {
    this.map(address, this.frameAt(address), flags);
    this.mmu.invalidate(address);
  }

  frameAt(address: number) {
    return frameOf(this.memory.readWord(tableSlot(TABLE, pageOf(address))));
  }

  write(address: number, content: string | Uint8Array) {
    const bytes = typeof content === 'string' ? bytesOf(content) : content;
    const room = 0x1000 - (address % 0x1000);
    this.memory.writeBytes(this.physical(address), bytes.subarray(0, room));
    if (bytes.length > room) this.write(address + room, bytes.subarray(room));
  }

  read(address: number, length: number): Buffer {
    const room = Math.min(length, 0x1000 - (address % 0x1000));
    const start = this.physical(address);
    const first = this.memory.bytes.subarray(start, start + room);
    return Buffer.concat(room < length ? [first, this.read(address + room, length - room)] : [first]);
  }

  /** All that a program could observe, in a form that compares quickly. */
  snapshot() {
    const { registers, eip, eflags, fpu } = this.cpu.save();
    const pages = FRAMES.map(([address]) => this.read(address, 0x1000).toString('latin1'));
    return { registers: [...registers], eip, eflags, fpu, pages, instructions: this.cpu.instructions };
  }

  private physical(address: number) {
    return this.frameAt(address) * 0x1000 + (address % 0x1000);
  }
}

import { PAGE_SHIFT, PAGE_SIZE } from '../../abi/memory-map';
import type { PhysicalMemory } from '../memory';
import type { Mmu } from '../mmu';
import { pageOf } from '../paging';
import { signExtend } from './sizes';
import type { Trap } from './trap';

const OFFSET_MASK = PAGE_SIZE - 1;

/**
 * Loads and stores at virtual addresses. An instruction asks `check` about all that it will touch before it
 * changes anything, which is what makes a page fault precise. `load` and `store` then cannot fail.
 */
export class Bus {
  readonly view: DataView;

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly mmu: Mmu,
  ) {
    this.view = new DataView(memory.bytes.buffer);
  }

  /** The page fault that the access would take, if any. */
  check(address: number, size: number, write: boolean): Trap | undefined {
    const fault = this.checkPage(address, write);
    if (fault || fitsInPage(address, size)) return fault;
    return this.checkPage(((address | OFFSET_MASK) + 1) | 0, write);
  }

  /** 1, 2 or 4 bytes, sign-extended. */
  load(address: number, size: number): number {
    const base = this.mmu.readable[address >>> PAGE_SHIFT];
    if (base === 0 || !fitsInPage(address, size)) return this.loadBytewise(address, size);
    const physical = base | (address & OFFSET_MASK);
    if (size === 4) return this.view.getInt32(physical, true);
    return size === 2 ? this.view.getInt16(physical, true) : this.view.getInt8(physical);
  }

  store(address: number, size: number, value: number): void {
    const base = this.mmu.writable[address >>> PAGE_SHIFT];
    const physical = base | (address & OFFSET_MASK);
    if (base === 0 || !fitsInPage(address, size)) this.storeBytewise(address, size, value);
    else if (size === 4) this.view.setInt32(physical, value, true);
    else if (size === 2) this.view.setInt16(physical, value, true);
    else this.view.setInt8(physical, value);
  }

  private checkPage(address: number, write: boolean): Trap | undefined {
    const { mmu } = this;
    const page = address >>> PAGE_SHIFT;
    if ((write ? mmu.writable : mmu.readable)[page] !== 0) return undefined;
    if (mmu.translate(page, write) !== undefined) return undefined;
    return { kind: 'pageFault', address: address >>> 0, access: write ? 'write' : 'read' };
  }

  private loadBytewise(address: number, size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value |= this.memory.bytes[this.physical(address + i)] << (8 * i);
    return signExtend(value, size);
  }

  private storeBytewise(address: number, size: number, value: number): void {
    for (let i = 0; i < size; i++) this.memory.writeByte(this.physical(address + i), value >> (8 * i));
  }

  /** `check` has put the page in the TLB. */
  private physical(address: number): number {
    return this.mmu.readable[pageOf(address)] | (address & OFFSET_MASK);
  }
}

function fitsInPage(address: number, size: number): boolean {
  return (address & OFFSET_MASK) <= PAGE_SIZE - size;
}

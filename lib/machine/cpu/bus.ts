import { PAGE_SHIFT, PAGE_SIZE } from '../../abi/memory-map';
import type { PhysicalMemory } from '../memory';
import type { Mmu } from '../mmu';
import { pageOf } from '../paging';
import { signExtend } from './sizes';
import type { Trap } from './trap';

const OFFSET_MASK = PAGE_SIZE - 1;
const FLOAT = new DataView(new ArrayBuffer(8));

/**
 * Loads and stores at virtual addresses. An instruction asks `check` about all that it will touch before it
 * changes anything, which is what makes a page fault precise. `load` and `store` then cannot fail.
 */
export class Bus {
  readonly view: DataView;
  /** Is told of each access that the TLB's quick tables do not serve. `address` is unsigned. */
  onSlowAccess: ((address: number, size: number, access: 'read' | 'write') => void) | undefined;

  constructor(
    private readonly memory: PhysicalMemory,
    private readonly mmu: Mmu,
  ) {
    this.view = new DataView(memory.bytes.buffer, 0, memory.bytes.length);
  }

  /** The page fault that the access would take, if any. */
  check(address: number, size: number, write: boolean): Trap | undefined {
    const { view } = this.mmu;
    if (quickAddress(write ? view.writable : view.readable, address, size) !== 0) return undefined;
    const fault = this.checkPage(address, write);
    if (fault || fitsInPage(address, size)) return fault;
    return this.checkPage(((address | OFFSET_MASK) + 1) | 0, write);
  }

  /** 1, 2 or 4 bytes, sign-extended. */
  load(address: number, size: number): number {
    const physical = quickAddress(this.mmu.view.readable, address, size);
    if (physical === 0) return this.loadBytewise(address, size);
    if (size === 4) return this.view.getInt32(physical, true);
    return size === 2 ? this.view.getInt16(physical, true) : this.view.getInt8(physical);
  }

  store(address: number, size: number, value: number): void {
    const physical = quickAddress(this.mmu.view.writable, address, size);
    if (physical === 0) this.storeBytewise(address, size, value);
    else if (size === 4) this.view.setInt32(physical, value, true);
    else if (size === 2) this.view.setInt16(physical, value, true);
    else this.view.setInt8(physical, value);
  }

  /** 4 or 8 bytes. */
  loadFloat(address: number, size: number): number {
    for (let i = 0; i < size; i += 4) FLOAT.setInt32(i, this.load((address + i) | 0, 4), true);
    return size === 4 ? FLOAT.getFloat32(0, true) : FLOAT.getFloat64(0, true);
  }

  storeFloat(address: number, size: number, value: number): void {
    if (size === 4) FLOAT.setFloat32(0, value, true);
    else FLOAT.setFloat64(0, value, true);
    for (let i = 0; i < size; i += 4) this.store((address + i) | 0, 4, FLOAT.getInt32(i, true));
  }

  /** Does as many of `limit` elements of a forward `rep movs` as it can at one go, and gives how many. */
  moveMany(to: number, from: number, size: number, limit: number): number {
    const { readable, writable } = this.mmu.view;
    const count = Math.min(limit, elementsAhead(writable, to, size), elementsAhead(readable, from, size));
    const [target, source] = [quickAddress(writable, to, 1), quickAddress(readable, from, 1)];
    // An element that is read after it was written makes a pattern, which `copyWithin` would not.
    const apart = target > source ? Math.min(count, Math.floor((target - source) / size)) : count;
    this.memory.bytes.copyWithin(target, source, source + apart * size);
    return apart;
  }

  /** The same for `rep stos`. */
  storeMany(to: number, value: number, size: number, limit: number): number {
    const { writable } = this.mmu.view;
    const count = Math.min(limit, elementsAhead(writable, to, size));
    const { bytes, words } = this.memory;
    const start = quickAddress(writable, to, 1);
    if (size === 1) bytes.fill(value, start, start + count);
    else if (size === 4 && start % 4 === 0) words.fill(value, start / 4, start / 4 + count);
    else for (let i = 0; i < count; i++) this.store((to + i * size) | 0, size, value);
    return count;
  }

  private checkPage(address: number, write: boolean): Trap | undefined {
    const access = write ? 'write' : 'read';
    if (this.mmu.translate(address, access) !== undefined) return undefined;
    return { kind: 'pageFault', address: address >>> 0, access };
  }

  private loadBytewise(address: number, size: number): number {
    this.onSlowAccess?.(address >>> 0, size, 'read');
    let value = 0;
    for (let i = 0; i < size; i++) value |= this.memory.bytes[this.mmu.physical(address + i)] << (8 * i);
    return signExtend(value, size);
  }

  private storeBytewise(address: number, size: number, value: number): void {
    const { memory, mmu } = this;
    this.onSlowAccess?.(address >>> 0, size, 'write');
    const first = mmu.physical(address);
    if (size === 4 && address % 4 === 0) memory.writeWord(first, value);
    else for (let i = 0; i < size; i++) memory.writeByte(mmu.physical(address + i), value >> (8 * i));
    mmu.noteStore(first);
    if ((address & 3) + size > 4) mmu.noteStore(mmu.physical(address + size - 1));
  }
}

/** The physical address, if one of the TLB's quick tables has all the bytes, or else 0. */
export function quickAddress(tlb: Int32Array, address: number, size: number): number {
  const base = tlb[address >>> PAGE_SHIFT];
  return base !== 0 && fitsInPage(address, size) ? base | (address & OFFSET_MASK) : 0;
}

/** How many whole elements lie between `address` and the end of its page. None, unless the TLB has it. */
function elementsAhead(tlb: Int32Array, address: number, size: number): number {
  return tlb[pageOf(address)] === 0 ? 0 : Math.floor((PAGE_SIZE - (address & OFFSET_MASK)) / size);
}

function fitsInPage(address: number, size: number): boolean {
  return (address & OFFSET_MASK) <= PAGE_SIZE - size;
}

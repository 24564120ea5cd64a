import { PAGE_SIZE } from '../abi/memory-map';
import type { Machine } from '../machine/machine';
import { frameOf, pageOf } from '../machine/paging';

/** Memory as the CPU maps it now, with paging on or off. Looking takes no fault, and leaves the TLB alone. */
export class CurrentSpace {
  constructor(private readonly machine: Machine) {}

  physical(address: number): number | undefined {
    const { mmu, memory } = this.machine;
    const entry = mmu.walk(pageOf(address));
    const isRam = entry !== 0 && frameOf(entry) < memory.frameCount;
    return isRam ? frameOf(entry) * PAGE_SIZE + (address & (PAGE_SIZE - 1)) : undefined;
  }

  readByte(address: number): number | undefined {
    const at = this.physical(address);
    return at === undefined ? undefined : this.machine.memory.bytes[at];
  }

  /** Unsigned. What is not mapped counts as zeros. */
  readWord(address: number): number {
    return [3, 2, 1, 0].reduce((word, i) => word * 0x100 + (this.readByte(address + i) ?? 0), 0);
  }
}

import { PAGE_SHIFT } from '../../../abi/memory-map';
import type { Mmu, TlbView } from '../../mmu';

/** A frame that code has been read from. When that code changes, the frame gets a new one of these. */
export interface CodeFrame {
  readonly frame: number;
  changed: boolean;
  /** Those that have code from it. */
  readonly regions: { isStale: boolean }[];
}

/** The memory that an instruction was read from: with whose rights, and which frame was behind each page. */
export class Origin {
  /** The MMU's epoch when this was last found true. */
  private confirmedAt = -1;

  constructor(
    readonly view: TlbView,
    readonly frames: ReadonlyMap<number, CodeFrame>,
  ) {}

  /**
   * Whether fetching the instruction at `address` gives the very same code. Nearly always just two comparisons.
   * It fills the TLB as a fetch does, so it is only for the instruction that runs next.
   */
  isCurrent(mmu: Mmu, address: number): boolean {
    return this.view === mmu.view && (this.confirmedAt === mmu.epoch || this.confirm(mmu, address));
  }

  private confirm(mmu: Mmu, address: number): boolean {
    for (const [page, code] of this.frames) {
      const first = page === address >>> PAGE_SHIFT ? address : page << PAGE_SHIFT;
      if (code.changed || mmu.translate(first, 'execute') !== code.frame) return false;
    }
    this.confirmedAt = mmu.epoch;
    return true;
  }
}

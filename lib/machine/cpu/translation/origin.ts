import type { Mmu } from '../../mmu';

/** A frame that code has been read from. When that code changes, the frame gets a new one of these. */
export interface CodeFrame {
  readonly frame: number;
  changed: boolean;
}

/** The memory that a translation was made from: which frame was behind each page. */
export class Origin {
  /** The MMU's epoch when this was last found true. */
  private confirmedAt = -1;

  constructor(readonly frames: ReadonlyMap<number, CodeFrame>) {}

  /** Whether the running process would fetch the very same code. Nearly always a single comparison. */
  isCurrent(mmu: Mmu): boolean {
    return this.confirmedAt === mmu.epoch || this.confirm(mmu);
  }

  private confirm(mmu: Mmu): boolean {
    for (const [page, code] of this.frames) {
      if (code.changed || mmu.translate(page, false) !== code.frame) return false;
    }
    this.confirmedAt = mmu.epoch;
    return true;
  }
}

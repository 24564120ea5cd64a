import { PAGE_SHIFT, PAGE_SIZE } from '../../../abi/memory-map';
import type { Expression } from '../semantics/source';

/** The wider a window, the likelier it is to lie across two pages. */
const MAX_WIDTH = 128;

/** An address, as an offset from some value that only the running code knows. Anchor 0 is the number 0. */
export interface Pointer {
  readonly anchor: number;
  readonly offset: number;
}

/**
 * One look in the TLB that serves several nearby accesses, such as those to a procedure's variables. It is
 * made at the first access, and widened as the translator comes to the others.
 */
export class Window {
  private low: number;
  private high: number;

  /** `name` is the variable for a physical address. `address` is the virtual address of `first`. */
  constructor(
    private readonly name: string,
    private readonly address: Expression,
    private readonly first: Pointer,
    size: number,
    public forWriting: boolean,
  ) {
    this.low = first.offset;
    this.high = first.offset + size;
  }

  /** Widens the window to take in another access, if that is near enough. */
  include({ anchor, offset }: Pointer, size: number): boolean {
    const [low, high] = [Math.min(this.low, offset), Math.max(this.high, offset + size)];
    const isNear = anchor === 0 ? low >> PAGE_SHIFT === (high - 1) >> PAGE_SHIFT : high - low <= MAX_WIDTH;
    if (anchor !== this.first.anchor || !isNear) return false;
    [this.low, this.high] = [low, high];
    return true;
  }

  physical(offset: number): Expression {
    return `${this.name} + ${offset - this.first.offset + this.reach}`;
  }

  /** The statements that set the variable, or else run `giveUp`. */
  check(tlb: string, giveUp: string): string {
    const { name, low, high, first, reach } = this;
    const table = tlb + (this.forWriting ? 'Writable' : 'Readable');
    if (first.anchor === 0) return `${name} = ${table}[${low >>> PAGE_SHIFT}]; if (${name} === 0) ${giveUp}`;
    const fits = high - low > 1 ? `if (offset <= ${PAGE_SIZE - (high - low)})` : '';
    return `offset = ${low === first.offset ? this.address : `${this.address} - ${first.offset - low}`};
      ${name} = ${table}[offset >>> ${PAGE_SHIFT}]; offset = offset & ${PAGE_SIZE - 1};
      hit: { if (${name} !== 0) ${fits} break hit; ${giveUp} }
      ${name} = ${name} + offset - ${reach - (first.offset - low)};`;
  }

  /** How far below the first access the variable points, so that every access is at an offset upwards. */
  private get reach(): number {
    return this.first.anchor === 0 ? this.first.offset & (PAGE_SIZE - 1) : MAX_WIDTH;
  }
}

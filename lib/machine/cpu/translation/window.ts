import { PAGE_SHIFT, PAGE_SIZE } from '../../../abi/memory-map';
import { type Expression, literal } from '../semantics/source';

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

  /** `name` is the variable for the physical address of `first`, whose virtual address is `address`. */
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
    return plus(this.name, offset - this.first.offset);
  }

  /** The statements that set the variable, or else run `giveUp`. */
  check(giveUp: string): string {
    const { name, low, high, first } = this;
    const table = this.forWriting ? 'writable' : 'readable';
    const lastStart = PAGE_SIZE - (high - low);
    if (first.anchor === 0 && (low & (PAGE_SIZE - 1)) <= lastStart) {
      return `if ((${name} = ${table}[${low >>> PAGE_SHIFT}]) === 0) ${giveUp} ${name} |= ${first.offset & (PAGE_SIZE - 1)};`;
    }
    const straddles = high - low > 1 ? ` || (a & ${PAGE_SIZE - 1}) > ${lastStart}` : '';
    return (
      `a = ${plus(this.address, low - first.offset)}; ` +
      `if ((${name} = ${table}[a >>> ${PAGE_SHIFT}]) === 0${straddles}) ${giveUp} ` +
      `${name} = ${plus(`(${name} | a & ${PAGE_SIZE - 1})`, first.offset - low)};`
    );
  }
}

function plus(value: Expression, offset: number): Expression {
  return offset === 0 ? value : `${value} + ${literal(offset)} | 0`;
}

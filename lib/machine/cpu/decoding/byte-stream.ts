import { signExtend } from '../sizes';

/** The byte at an unsigned address, or undefined if it cannot be read. */
export type ReadByte = (address: number) => number | undefined;

/** The bytes of one instruction. Those that cannot be read count as 0, and the first of them is noted. */
export class ByteStream {
  readonly taken: number[] = [];
  missing: number | undefined;
  displacementSize = 0;
  immediateSize = 0;

  constructor(
    private readonly readByte: ReadByte,
    readonly start: number,
  ) {}

  /** The address of the next byte. */
  get position(): number {
    return (this.start + this.taken.length) | 0;
  }

  peek(): number {
    const address = this.position >>> 0;
    const byte = this.readByte(address);
    if (byte === undefined) this.missing ??= address;
    return byte ?? 0;
  }

  byte(): number {
    const byte = this.peek();
    this.taken.push(byte);
    return byte;
  }

  displacement(size: number): number {
    this.displacementSize += size;
    return this.number(size);
  }

  immediate(size: number): number {
    this.immediateSize += size;
    return this.number(size);
  }

  /** A little-endian number, sign-extended. */
  private number(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value |= this.byte() << (8 * i);
    return signExtend(value, size);
  }
}

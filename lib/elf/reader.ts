const MAX_TEXT_LENGTH = 512;
const decoder = new TextDecoder();

/** The C string at `offset`. It comes from a program, and must not be able to steer the terminal that shows it. */
export function textAt(bytes: Uint8Array, offset: number, maxLength = MAX_TEXT_LENGTH): string {
  const most = bytes.subarray(offset, offset + maxLength);
  const end = most.indexOf(0);
  return decoder.decode(end < 0 ? most : most.subarray(0, end)).replace(/(?! )[\p{C}\p{Z}]/gu, '?');
}

/** Reads DWARF's little-endian encodings in order. Beyond the end there are only zeros. */
export class Reader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get atEnd(): boolean {
    return this.position >= this.bytes.length;
  }

  byte(): number {
    return this.bytes[this.position++] ?? 0;
  }

  number(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value += this.byte() * 256 ** i;
    return value;
  }

  /** LEB128: seven bits a byte, lowest first, and the top bit set in all but the last. */
  unsigned(): number {
    return this.varying(false) >>> 0;
  }

  signed(): number {
    return this.varying(true);
  }

  text(): string {
    const start = this.position;
    while (this.byte() !== 0);
    return textAt(this.bytes, start);
  }

  /** The next `length` bytes, which this reader then skips. */
  part(length: number): Reader {
    this.position += length;
    return new Reader(this.bytes.subarray(this.position - length, this.position));
  }

  private varying(signed: boolean): number {
    let value = 0;
    let shift = 0;
    let byte;
    do {
      byte = this.byte();
      if (shift < 32) value |= (byte & 0x7f) << shift;
      shift += 7;
    } while (byte & 0x80);
    return signed && byte & 0x40 && shift < 32 ? value | (-1 << shift) : value;
  }
}

import { contentsOf, type ElfFile } from './elf-file';
import { textAt } from './reader';

const SYMBOL_TABLE = 2;
const SYMBOL_SIZE = 16;
const SYMBOL_TYPE = { label: 0, object: 1, function: 2 };
const UNDEFINED_SECTION = 0;
const MAX_NAME_LENGTH = 80;

export interface ElfSymbol {
  name: string;
  address: number;
  /** What is written in assembly has no size: it ends where the next symbol or its segment does. */
  end: number;
  isFunction: boolean;
}

/** The names of a file's functions and variables. A missing or damaged table is just empty. */
export class Symbols {
  private sorted: ElfSymbol[] | undefined;

  constructor(
    private readonly file: Uint8Array,
    private readonly elf: ElfFile,
  ) {}

  /** Lowest first. Read when first asked for. */
  get all(): readonly ElfSymbol[] {
    return (this.sorted ??= readSymbols(this.file, this.elf));
  }

  /** The function that `address` lies in. */
  at(address: number): ElfSymbol | undefined {
    return this.all.findLast((it) => it.address <= address && address < it.end && it.isFunction);
  }

  named(name: string): ElfSymbol | undefined {
    return this.all.find((it) => it.name === name);
  }

  /** The 32-bit word that the file has for `address`, if it has one. */
  wordAt(address: number): number | undefined {
    const segment = this.elf.segments.find(
      (it) => it.address <= address && address + 4 <= it.address + it.bytes.length,
    );
    if (!segment) return undefined;
    const { buffer, byteOffset } = segment.bytes;
    return new DataView(buffer, byteOffset).getUint32(address - segment.address, true);
  }
}

function readSymbols(file: Uint8Array, { sections, segments }: ElfFile): ElfSymbol[] {
  const section = sections.find(({ type }) => type === SYMBOL_TABLE);
  const table = contentsOf(file, section);
  const names = contentsOf(file, section && sections.at(section.link));
  const view = new DataView(table.buffer, table.byteOffset, table.length);
  const symbols: ElfSymbol[] = [];
  const unsized = new Set<ElfSymbol>();
  for (let at = 0; at + SYMBOL_SIZE <= table.length; at += SYMBOL_SIZE) {
    const [name, address, size] = [0, 4, 8].map((field) => view.getUint32(at + field, true));
    const [type, isGlobal] = [table[at + 12] & 0xf, table[at + 12] >> 4 !== 0];
    const segment = segments.find((it) => it.address <= address && address < it.address + it.size);
    if (!segment || view.getUint16(at + 14, true) === UNDEFINED_SECTION) continue;
    if (type > SYMBOL_TYPE.function || (type === SYMBOL_TYPE.label && !isGlobal)) continue;
    const symbol = {
      name: textAt(names, name, MAX_NAME_LENGTH).replaceAll(' ', '?') || '?',
      address,
      end: size > 0 ? address + size : segment.address + segment.size,
      isFunction: segment.executable && type !== SYMBOL_TYPE.object,
    };
    symbols.push(symbol);
    if (size === 0) unsized.add(symbol);
  }
  symbols.sort((a, b) => a.address - b.address || b.end - a.end);
  for (let i = symbols.length - 2, next = Infinity; i >= 0; i--) {
    if (symbols[i + 1].address > symbols[i].address) next = symbols[i + 1].address;
    if (unsized.has(symbols[i])) symbols[i].end = Math.min(symbols[i].end, next);
  }
  return symbols;
}

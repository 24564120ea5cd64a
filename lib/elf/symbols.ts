import type { ElfFile } from './elf-file';

const SYMBOL_TABLE = 2;
const SYMBOL_SIZE = 16;
const SYMBOL_TYPE = { label: 0, function: 2 };
const MAX_NAME_LENGTH = 80;

interface CodeSymbol {
  /** Where its name starts in the file. */
  nameOffset: number;
  address: number;
  /** Wrappers written in assembly have no size: they end where the next symbol or their segment does. */
  end: number;
}

/** Function names by address. They only serve messages, so a missing or damaged table is just empty. */
export class Symbols {
  /** Lowest first. */
  private readonly symbols: CodeSymbol[];

  constructor(
    private readonly file: Uint8Array,
    elf: ElfFile,
  ) {
    this.symbols = readCodeSymbols(file, elf).sort((a, b) => a.address - b.address || b.end - a.end);
  }

  /** The function that `address` lies in. */
  at(address: number): { name: string; address: number } | undefined {
    const symbol = this.symbols.findLast((it) => it.address <= address && address < it.end);
    if (symbol === undefined) return undefined;
    const bytes = this.file.subarray(symbol.nameOffset, symbol.nameOffset + MAX_NAME_LENGTH);
    const [name] = new TextDecoder().decode(bytes).split('\0');
    // A name comes from the program, and must not be able to steer the terminal that shows it.
    return { name: name.replace(/[\p{C}\p{Z}]/gu, '?') || '?', address: symbol.address };
  }
}

function readCodeSymbols(file: Uint8Array, { sections, segments }: ElfFile): CodeSymbol[] {
  const table = sections.find((section) => section.type === SYMBOL_TABLE);
  const names = table && sections.at(table.link);
  if (!table || !names || table.offset + table.size > file.length) return [];

  const view = new DataView(file.buffer, file.byteOffset + table.offset, table.size);
  const code = segments.filter((segment) => segment.executable);
  const symbols: CodeSymbol[] = [];
  for (let at = 0; at + SYMBOL_SIZE <= table.size; at += SYMBOL_SIZE) {
    const [name, address, size] = [0, 4, 8].map((field) => view.getUint32(at + field, true));
    const info = view.getUint8(at + 12);
    const [type, isGlobal] = [info & 0xf, info >> 4 !== 0];
    const segment = code.find((it) => it.address <= address && address < it.address + it.size);
    if (!segment || !(type === SYMBOL_TYPE.function || (type === SYMBOL_TYPE.label && isGlobal))) continue;
    const end = size > 0 ? address + size : segment.address + segment.size;
    symbols.push({ nameOffset: names.offset + name, address, end });
  }
  return symbols;
}

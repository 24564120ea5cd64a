import { type ElfFile, parseElf } from './elf-file';
import { type LineRow, readLineRows, type SourceLine } from './line-table';
import { type ElfSymbol, Symbols } from './symbols';

export type { ElfSymbol, SourceLine };

/** gcc names its specialised copies of a function so. */
const CLONE_SUFFIX = /(\.(constprop|isra)\.\d+)+$/;

/**
 * The functions and source lines of the ELF files that share an address space: a program, or a kernel and its
 * program. They are read when first asked for, and what is missing or damaged is just not found.
 */
export class DebugInfo {
  private readonly files: { bytes: Uint8Array; elf: ElfFile; symbols: Symbols }[];
  private sortedRows: LineRow[] | undefined;

  /** Throws `LoadError` for a file that is no i386 program at all. */
  constructor(...files: Uint8Array[]) {
    this.files = files.map((bytes) => {
      const elf = parseElf(bytes);
      return { bytes, elf, symbols: new Symbols(bytes, elf) };
    });
  }

  functionAt(address: number): ElfSymbol | undefined {
    return this.files.map(({ symbols }) => symbols.at(address)).find(Boolean);
  }

  /** The byte that was built for an address within a function. */
  codeAt(address: number): number | undefined {
    const file = this.files.find(({ symbols }) => symbols.at(address));
    return file?.elf.segments.map((it) => it.bytes[address - it.address]).find((it) => it !== undefined);
  }

  /** The line that the instruction at `address` belongs to, as `addr2line` gives it. */
  lineAt(address: number): SourceLine | undefined {
    const row = this.rows[this.countUpTo(address) - 1];
    return row && address < row.end ? row.source : undefined;
  }

  /** The line of the statement that begins at `address`, if one does. */
  statementAt(address: number): SourceLine | undefined {
    return this.rowsWithin(address, address + 1).findLast((row) => row.isStatement)?.source;
  }

  /** Where to stop for `FUNCTION` or `FILE:LINE`. Empty if there is no such code. */
  addressesOf(where: string): number[] {
    const [, file, line] = /^(.+):(\d+)$/.exec(where) ?? [];
    if (file !== undefined) return this.addressesOfLine(file, Number(line));
    return this.files
      .flatMap(({ symbols }) => symbols.all)
      .filter(({ name, isFunction }) => isFunction && [name, name.replace(CLONE_SUFFIX, '')].includes(where))
      .map((symbol) => this.afterPrologue(symbol));
  }

  /** Without a mark, the body begins at the second statement, because the first is the function's heading. */
  private afterPrologue({ address, end }: ElfSymbol): number {
    const rows = this.rowsWithin(address, end);
    const body = rows.find((row) => row.endsPrologue) ?? rows.filter((row) => row.isStatement).at(1);
    return body?.address ?? address;
  }

  /** As in gdb, a line without code stands for the next that has some, once in each function that has it. */
  private addressesOfLine(file: string, line: number): number[] {
    const ending = `/${file.replace(/^\.?\//, '')}`;
    const rows = this.rows.filter(
      ({ isStatement, source }) => isStatement && source.line >= line && `/${source.path}`.endsWith(ending),
    );
    const nearest = rows.reduce((least, { source }) => Math.min(least, source.line), Infinity);
    const byFunction = new Map<ElfSymbol | undefined, number>();
    for (const { address } of rows.filter(({ source }) => source.line === nearest)) {
      const symbol = this.functionAt(address);
      if (byFunction.has(symbol)) continue;
      byFunction.set(symbol, symbol?.address === address ? this.afterPrologue(symbol) : address);
    }
    return [...byFunction.values()];
  }

  /** An empty row may share its address with the first of another unit, which then comes later. */
  private get rows(): LineRow[] {
    return (this.sortedRows ??= this.files
      .flatMap(({ bytes, elf }) => readLineRows(bytes, elf))
      .sort((a, b) => a.address - b.address || a.end - b.end));
  }

  private rowsWithin(start: number, end: number): LineRow[] {
    return this.rows.slice(this.countUpTo(start - 1), this.countUpTo(end - 1));
  }

  /** How many rows begin at or below `address`. */
  private countUpTo(address: number): number {
    const { rows } = this;
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (rows[middle].address <= address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/*
 * Writes an ELF32 executable for the i386:
 *
 *   header, two program headers | .text .rodata | .data | .symtab .strtab | section headers
 *
 * Each `|` before a segment is a page boundary, because Linux, and so qemu-i386, maps whole pages of the file.
 */
import { PAGE_SIZE } from '../../abi/memory-map';
import { alignUp } from '../ir/data';
import { WORD } from '../ir/nodes';
import type { Section } from './link';

const IDENTITY = [0x7f, 0x45, 0x4c, 0x46, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0];
const [ET_EXEC, EM_386, EV_CURRENT, PT_LOAD] = [2, 3, 1, 1];
const [PF_X, PF_W, PF_R] = [1, 2, 4];
const [SHT_PROGBITS, SHT_SYMTAB, SHT_STRTAB, SHT_NOBITS] = [1, 2, 3, 8];
const [SHF_WRITE, SHF_ALLOC, SHF_EXECINSTR] = [1, 2, 4];
const [GLOBAL_OBJECT, GLOBAL_FUNC] = [0x11, 0x12];
const [HEADER_SIZE, PROGRAM_HEADER_SIZE, SECTION_HEADER_SIZE, SYMBOL_SIZE] = [52, 32, 40, 16];
/** After the null section and the linker's four. One string table names both sections and symbols. */
const STRTAB_INDEX = 6;

const halves = (...values: number[]): number[] =>
  values.flatMap((value) => [value & 0xff, (value >> 8) & 0xff]);
const words = (...values: number[]): number[] => values.flatMap((value) => halves(value, value >> 16));
const endOf = (section: Section): number => section.address + section.bytes.length;

class StringTable {
  readonly bytes = [0];

  add(text: string): number {
    const offset = this.bytes.length;
    for (const byte of new TextEncoder().encode(`${text}\0`)) this.bytes.push(byte);
    return offset;
  }
}

function symbolTable(sections: Section[], strings: StringTable): number[] {
  const entries = sections.flatMap((section, position) =>
    section.symbols.flatMap(({ name, address, size }) => [
      ...words(strings.add(name), address, size),
      ...halves(section.name === '.text' ? GLOBAL_FUNC : GLOBAL_OBJECT, position + 1),
    ]),
  );
  return [...words(0, 0, 0, 0), ...entries];
}

function programHeader(
  offset: number,
  address: number,
  inFile: number,
  size: number,
  flags: number,
): number[] {
  return words(PT_LOAD, offset, address, address, inFile, size, flags, PAGE_SIZE);
}

export function writeElf(sections: Section[]): Uint8Array {
  const [text, rodata, data, bss] = sections;
  const codeSize = endOf(rodata) - text.address;
  const dataOffset = PAGE_SIZE + alignUp(codeSize, PAGE_SIZE);
  const symbolsOffset = dataOffset + data.bytes.length;
  const offsets = [PAGE_SIZE, PAGE_SIZE + rodata.address - text.address, dataOffset, symbolsOffset];
  const flags = [SHF_EXECINSTR, 0, SHF_WRITE, SHF_WRITE].map((flag) => flag | SHF_ALLOC);

  const strings = new StringTable();
  const symbols = symbolTable(sections, strings);
  const stringsOffset = symbolsOffset + symbols.length;
  const sectionHeaders = [
    words(0, 0, 0, 0, 0, 0, 0, 0, 0, 0),
    ...sections.map(({ name, address, bytes }, i) => {
      const type = name === '.bss' ? SHT_NOBITS : SHT_PROGBITS;
      return words(strings.add(name), type, flags[i], address, offsets[i], bytes.length, 0, 0, WORD, 0);
    }),
    words(
      strings.add('.symtab'),
      SHT_SYMTAB,
      0,
      0,
      symbolsOffset,
      symbols.length,
      STRTAB_INDEX,
      1,
      WORD,
      SYMBOL_SIZE,
    ),
    words(strings.add('.strtab'), SHT_STRTAB, 0, 0, stringsOffset, strings.bytes.length, 0, 0, 1, 0),
  ];
  const headersOffset = alignUp(stringsOffset + strings.bytes.length, WORD);

  const file = new Uint8Array(headersOffset + sectionHeaders.length * SECTION_HEADER_SIZE);
  file.set([
    ...IDENTITY,
    ...halves(ET_EXEC, EM_386),
    ...words(EV_CURRENT, text.address, HEADER_SIZE, headersOffset, 0),
    ...halves(HEADER_SIZE, PROGRAM_HEADER_SIZE, 2, SECTION_HEADER_SIZE, sectionHeaders.length, STRTAB_INDEX),
    ...programHeader(PAGE_SIZE, text.address, codeSize, codeSize, PF_R | PF_X),
    ...programHeader(dataOffset, data.address, data.bytes.length, endOf(bss) - data.address, PF_R | PF_W),
  ]);
  [text, rodata, data].forEach((section, i) => file.set(section.bytes, offsets[i]));
  file.set(symbols, symbolsOffset);
  file.set(strings.bytes, stringsOffset);
  file.set(sectionHeaders.flat(), headersOffset);
  return file;
}

/*
 * Writes an ELF32 executable for the i386:
 *
 *   header, two program headers | one segment | the other, and the sections that are not loaded, section headers
 *
 * Each `|` is a page boundary, because Linux, and so qemu-i386, maps whole pages of the file.
 */
import { PAGE_SIZE } from '../../abi/memory-map';
import { alignUp } from '../ir/data';
import { WORD } from '../ir/nodes';
import { cString, halves, words } from './bytes';
import type { FileSection, Section } from './link';

const IDENTITY = [0x7f, 0x45, 0x4c, 0x46, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0];
const [ET_EXEC, EM_386, EV_CURRENT, PT_LOAD] = [2, 3, 1, 1];
const [PF_X, PF_W, PF_R] = [1, 2, 4];
const [SHT_PROGBITS, SHT_SYMTAB, SHT_STRTAB, SHT_NOBITS] = [1, 2, 3, 8];
const [SHF_WRITE, SHF_ALLOC, SHF_EXECINSTR] = [1, 2, 4];
const [GLOBAL_OBJECT, GLOBAL_FUNC] = [0x11, 0x12];
const [HEADER_SIZE, PROGRAM_HEADER_SIZE, SECTION_HEADER_SIZE, SYMBOL_SIZE] = [52, 32, 40, 16];
/** After the null section, the linker's four and the symbols. One string table names both sections and symbols. */
const STRTAB_INDEX = 6;

const TYPES: Record<string, number> = { '.bss': SHT_NOBITS, '.symtab': SHT_SYMTAB, '.strtab': SHT_STRTAB };
const FLAGS: Record<string, number> = {
  '.text': SHF_ALLOC | SHF_EXECINSTR,
  '.rodata': SHF_ALLOC,
  '.data': SHF_ALLOC | SHF_WRITE,
  '.bss': SHF_ALLOC | SHF_WRITE,
};

const endOf = (section: Section): number => section.address + section.bytes.length;

function symbolTable(sections: Section[], addString: (text: string) => number): number[] {
  const entries = sections.flatMap((section, position) =>
    section.symbols.flatMap(({ name, address, size }) => [
      ...words(addString(name), address, size),
      ...halves(section.name === '.text' ? GLOBAL_FUNC : GLOBAL_OBJECT, position + 1),
    ]),
  );
  return [...words(0, 0, 0, 0), ...entries];
}

/** The sections of each segment, by address. Read-only data lies either after the code or before the variables. */
function segmentsOf([text, rodata, data, bss]: Section[]): Section[][] {
  const isWithCode = rodata.address === alignUp(endOf(text), WORD);
  const segments = isWithCode
    ? [
        [text, rodata],
        [data, bss],
      ]
    : [[text], [rodata, data, bss]];
  return segments.sort(([a], [b]) => a.address - b.address);
}

export function writeElf(loaded: Section[], unloaded: FileSection[]): Uint8Array {
  const strings = [0];
  const addString = (text: string): number => {
    const offset = strings.length;
    for (const byte of cString(text)) strings.push(byte);
    return offset;
  };
  const tables = [
    { name: '.symtab', bytes: symbolTable(loaded, addString) },
    { name: '.strtab', bytes: strings },
  ];
  const sections: FileSection[] = [...loaded, ...tables, ...unloaded];
  const names = sections.map(({ name }) => addString(name));

  const offsets = new Map<FileSection, number>();
  let size = HEADER_SIZE;
  const programHeaders = segmentsOf(loaded).flatMap((members) => {
    const [offset, start] = [alignUp(size, PAGE_SIZE), members[0].address - (members[0].address % PAGE_SIZE)];
    for (const section of members) offsets.set(section, offset + section.address - start);
    const last = members[members.length - 1];
    const inFile = (last.name === '.bss' ? last.address : endOf(last)) - start;
    size = offset + inFile;
    const flags = PF_R | (last.name === '.bss' ? PF_W : PF_X);
    return words(PT_LOAD, offset, start, start, inFile, endOf(last) - start, flags, PAGE_SIZE);
  });
  for (const section of sections.slice(loaded.length)) {
    offsets.set(section, alignUp(size, WORD));
    size = alignUp(size, WORD) + section.bytes.length;
  }

  const headersOffset = alignUp(size, WORD);
  const file = new Uint8Array(headersOffset + (1 + sections.length) * SECTION_HEADER_SIZE);
  file.set([
    ...IDENTITY,
    ...halves(ET_EXEC, EM_386),
    ...words(EV_CURRENT, loaded[0].address, HEADER_SIZE, headersOffset, 0),
    ...halves(HEADER_SIZE, PROGRAM_HEADER_SIZE, 2, SECTION_HEADER_SIZE, 1 + sections.length, STRTAB_INDEX),
    ...programHeaders,
  ]);
  sections.forEach((section, i) => {
    const { name, address = 0, bytes } = section;
    const [type, offset] = [TYPES[name] ?? SHT_PROGBITS, offsets.get(section) as number];
    const rest = type === SHT_SYMTAB ? [STRTAB_INDEX, 1, WORD, SYMBOL_SIZE] : [0, 0, 1, 0];
    const header = words(names[i], type, FLAGS[name] ?? 0, address, offset, bytes.length, ...rest);
    file.set(header, headersOffset + (1 + i) * SECTION_HEADER_SIZE);
    if (type !== SHT_NOBITS) file.set(bytes, offset);
  });
  return file;
}

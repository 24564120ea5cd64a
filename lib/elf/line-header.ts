/* The header of one unit of `.debug_line`, in DWARF 2 to 5: how its program is encoded, and its files. */
import { type Reader, textAt } from './reader';

const CONTENT = { path: 1, directory: 2 };
const FORM = { string: 0x08, block: 0x09, stringOffset: 0x0e, unsigned: 0x0f, lineStringOffset: 0x1f };
/** The forms data1, data2, data4, data8 and data16. */
const FIXED_SIZES: Partial<Record<number, number>> = { 0x0b: 1, 0x05: 2, 0x06: 4, 0x07: 8, 0x1e: 16 };

export interface SourceFile {
  /** For messages: its path from the folder where it was compiled, or else its last part. */
  file: string;
  /** As recorded. Before DWARF 5 that is often from the folder where it was compiled. */
  path: string;
}

export interface LineHeader {
  instructionLength: number;
  startsAsStatement: boolean;
  lineBase: number;
  lineRange: number;
  /** The first special opcode. */
  opcodeBase: number;
  /** By opcode. */
  argumentCounts: number[];
  /** By the number that the program uses. */
  files: (SourceFile | undefined)[];
}

/** `.debug_str` and `.debug_line_str`. */
export interface StringSections {
  strings: Uint8Array;
  lineStrings: Uint8Array;
}

interface Entry {
  path: string;
  directory: number;
}

/** Leaves `unit` at its program. Undefined if the header cannot be understood. */
export function readLineHeader(unit: Reader, sections: StringSections): LineHeader | undefined {
  const version = unit.number(2);
  if (version < 2 || version > 5) return undefined;
  // The sizes of an address and of a segment selector.
  if (version === 5) unit.part(2);
  const header = unit.part(unit.number(4));
  const instructionLength = header.byte();
  // Operations in an instruction, which only VLIW processors have.
  if (version >= 4) header.byte();
  const startsAsStatement = header.byte() !== 0;
  const lineBase = (header.byte() << 24) >> 24;
  const lineRange = header.byte();
  const opcodeBase = header.byte();
  const argumentCounts = Array.from({ length: opcodeBase }, (_, opcode) => opcode && header.byte());
  const files = version === 5 ? readDescribedFiles(header, sections) : readPlainFiles(header);
  if (lineRange === 0) return undefined;
  return { instructionLength, startsAsStatement, lineBase, lineRange, opcodeBase, argumentCounts, files };
}

/** Before DWARF 5, both lists count from 1 and end in an empty name. */
function readPlainFiles(header: Reader): LineHeader['files'] {
  const directories = [''];
  for (let name; (name = header.text()) !== '';) directories.push(name);
  const files: LineHeader['files'] = [undefined];
  for (let path; (path = header.text()) !== '';) {
    // Its time and its size follow.
    const [directory] = [header.unsigned(), header.unsigned(), header.unsigned()];
    files.push(locate({ path, directory }, directories));
  }
  return files;
}

function readDescribedFiles(header: Reader, sections: StringSections): LineHeader['files'] {
  const directories = readEntries(header, sections).map(({ path }) => path);
  return readEntries(header, sections).map((entry) => locate(entry, directories));
}

/** DWARF 5 first says which fields an entry has, and in what form. */
function readEntries(header: Reader, sections: StringSections): Entry[] {
  const fields = Array.from({ length: header.byte() }, () => [header.unsigned(), header.unsigned()]);
  const count = header.unsigned();
  const entries: Entry[] = [];
  while (entries.length < count && fields.length > 0 && !header.atEnd) {
    const entry = { path: '', directory: 0 };
    for (const [content, form] of fields) {
      const value = readField(header, form, sections);
      if (value === undefined) return entries;
      if (content === CONTENT.path) entry.path = String(value);
      if (content === CONTENT.directory) entry.directory = Number(value);
    }
    entries.push(entry);
  }
  return entries;
}

function readField(header: Reader, form: number, sections: StringSections): string | number | undefined {
  switch (form) {
    case FORM.string:
      return header.text();
    case FORM.stringOffset:
      return textAt(sections.strings, header.number(4));
    case FORM.lineStringOffset:
      return textAt(sections.lineStrings, header.number(4));
    case FORM.unsigned:
      return header.unsigned();
    case FORM.block:
      header.part(header.unsigned());
      return 0;
    default:
      return FIXED_SIZES[form] && header.number(FIXED_SIZES[form]);
  }
}

/** The first directory is where the compiler ran. */
function locate(entry: Entry, directories: string[]): SourceFile {
  const [home = ''] = directories;
  const path = join(
    home,
    join(entry.directory === 0 ? '' : (directories[entry.directory] ?? ''), entry.path),
  );
  const fromHome = home !== '' && path.startsWith(`${home}/`) ? path.slice(home.length + 1) : path;
  return { path, file: /^(\/|\.\.\/|\w:)/.test(fromHome) ? fromHome.replace(/.*[/\\]/, '') : fromHome };
}

function join(directory: string, path: string): string {
  const rest = path.replace(/^\.(\/|$)/, '');
  return directory === '' || /^(\/|\w:)/.test(rest) ? rest : `${directory}/${rest}`;
}

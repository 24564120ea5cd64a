/* Reads the parts of an ELF32 file that the loader needs, and refuses every file that is something else. */
import { PAGE_SIZE, USER_START } from '../abi/memory-map';
import { LoadError } from './load-error';
import { textAt } from './reader';

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const HEADER_SIZE = 52;
const SEGMENT_HEADER_SIZE = 32;
const SECTION_HEADER_SIZE = 40;
const MACHINE_386 = 3;

const CLASS = { bits32: 1, bits64: 2 };
const LITTLE_ENDIAN = 1;
const FILE_TYPE = { object: 1, executable: 2, shared: 3 };
const SEGMENT_TYPE = { load: 1, dynamic: 2, interpreter: 3 };
const SEGMENT_FLAG = { execute: 1, write: 2 };
const SECTION_IN_MEMORY = 2;
const SECTION_OF_ZEROS = 8;

const USE_USER = 'pass the file `user` that the ZeOS Makefile links';

export interface Segment {
  address: number;
  /** In memory. What the file does not fill is zero. */
  size: number;
  bytes: Uint8Array;
  executable: boolean;
  writable: boolean;
}

export interface Section {
  /** Such as `.debug_line`, or empty if the file does not say. */
  name: string;
  type: number;
  /** The file gives it bytes in memory, at `address`. */
  isLoaded: boolean;
  address: number;
  offset: number;
  size: number;
  /** The index of a section that this one refers to, such as a symbol table's names. */
  link: number;
}

export interface ElfFile {
  entry: number;
  segments: Segment[];
  sections: Section[];
}

function isElf(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

export function parseElf(bytes: Uint8Array): ElfFile {
  checkKind(bytes);
  const header = view(bytes, 0, HEADER_SIZE);
  const segmentHeaders = table(
    bytes,
    word(header, 28),
    half(header, 44),
    half(header, 42),
    SEGMENT_HEADER_SIZE,
  );
  const sectionHeaders = table(
    bytes,
    word(header, 32),
    half(header, 48),
    half(header, 46),
    SECTION_HEADER_SIZE,
  );

  const types = segmentHeaders.map((segment) => word(segment, 0));
  const isDynamic = types.includes(SEGMENT_TYPE.dynamic) || types.includes(SEGMENT_TYPE.interpreter);
  if (isDynamic || half(header, 16) === FILE_TYPE.shared) {
    throw new LoadError(`is dynamically linked, and ZeOS has no libraries; ${USE_USER} (ld -T user.lds)`);
  }
  const nameTable = sectionHeaders.at(half(header, 50));
  const names = nameTable ? bytes.subarray(word(nameTable, 16)) : new Uint8Array();
  return {
    entry: word(header, 24),
    segments: segmentHeaders
      .filter((it, i) => types[i] === SEGMENT_TYPE.load && !holdsOnlyHeaders(it))
      .map((it) => readSegment(bytes, it)),
    sections: sectionHeaders.map((it) => readSection(it, names)),
  };
}

function checkKind(bytes: Uint8Array): void {
  if (!isElf(bytes)) throw new LoadError(`${describeOtherFile(bytes)}; ${USE_USER}, or a .ts file`);
  const header = view(bytes, 0, HEADER_SIZE);
  if (bytes[4] === CLASS.bits64) {
    throw new LoadError(`is a 64-bit ELF file, and the machine is 32-bit; ${USE_USER} (gcc -m32)`);
  }
  if (bytes[4] !== CLASS.bits32 || bytes[5] !== LITTLE_ENDIAN || half(header, 18) !== MACHINE_386) {
    throw new LoadError(`is an ELF file for another processor than the i386; ${USE_USER}`);
  }
  const type = half(header, 16);
  if (type === FILE_TYPE.object) throw new LoadError(`is an object file that is not linked yet; ${USE_USER}`);
  if (type !== FILE_TYPE.executable && type !== FILE_TYPE.shared) {
    throw new LoadError(`is an ELF file, but not a program (type ${type}); ${USE_USER}`);
  }
}

function describeOtherFile(bytes: Uint8Array): string {
  if (bytes.length === 0) return 'is empty';
  if (bytes.every((byte, i) => byte === MAGIC[i])) return 'is cut off within its first four bytes';
  const hasBootSignature = bytes[510] === 0x55 && bytes[511] === 0xaa;
  return hasBootSignature
    ? 'is a boot disk image, which `zeos-galaxian boot` runs with its own kernel'
    : 'is not an ELF file';
}

/** Some linkers map the file's own headers into the page below the code. No ZeOS program looks at them. */
function holdsOnlyHeaders(header: DataView): boolean {
  const [offset, size, flags] = [4, 20, 24].map((at) => word(header, at));
  return (
    offset === 0 &&
    size > 0 &&
    size < PAGE_SIZE &&
    !(flags & (SEGMENT_FLAG.execute | SEGMENT_FLAG.write)) &&
    word(header, 8) < USER_START
  );
}

function readSegment(bytes: Uint8Array, header: DataView): Segment {
  const [offset, address, , fileSize, size, flags] = [4, 8, 12, 16, 20, 24].map((at) => word(header, at));
  if (fileSize > size) throw damaged('a segment is larger in the file than in memory');
  return {
    address,
    size,
    bytes: slice(bytes, offset, fileSize),
    executable: (flags & SEGMENT_FLAG.execute) !== 0,
    writable: (flags & SEGMENT_FLAG.write) !== 0,
  };
}

function readSection(header: DataView, names: Uint8Array): Section {
  const [name, type, flags, address, offset, size, link] = [0, 4, 8, 12, 16, 20, 24].map((at) =>
    word(header, at),
  );
  const isLoaded = (flags & SECTION_IN_MEMORY) !== 0 && type !== SECTION_OF_ZEROS;
  return { name: textAt(names, name), type, isLoaded, address, offset, size, link };
}

/** As much of a section as the file holds. */
export function contentsOf(file: Uint8Array, section: Section | undefined): Uint8Array {
  return section ? file.subarray(section.offset, section.offset + section.size) : new Uint8Array();
}

export function sectionNamed(file: Uint8Array, { sections }: ElfFile, name: string): Uint8Array {
  const section = sections.find((it) => it.name === name);
  return contentsOf(file, section);
}

function table(bytes: Uint8Array, offset: number, count: number, stride: number, size: number): DataView[] {
  if (count > 0 && stride < size) throw damaged(`its headers claim to be ${stride} bytes long`);
  return Array.from({ length: count }, (_, i) => view(bytes, offset + i * stride, size));
}

function slice(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  if (length > 0 && offset + length > bytes.length) {
    const lack = `it has ${bytes.length} bytes, and needs at least ${offset + length}`;
    throw new LoadError(`is cut off: ${lack}; build or copy it again`);
  }
  return bytes.subarray(offset, offset + length);
}

function view(bytes: Uint8Array, offset: number, length: number): DataView {
  return new DataView(bytes.buffer, slice(bytes, offset, length).byteOffset, length);
}

function damaged(how: string): LoadError {
  return new LoadError(`is damaged: ${how}; build or copy it again`);
}

const half = (from: DataView, offset: number): number => from.getUint16(offset, true);
const word = (from: DataView, offset: number): number => from.getUint32(offset, true);

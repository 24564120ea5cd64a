/*
 * `zeos.bin`, as the course's `build` writes it:
 *
 *   | boot sector, 512 bytes | system | user | padding, if it is a whole floppy |
 *
 * The system's first two words are the sizes of the system and the user part, and the third is the term's stamp.
 */
import { hex } from '../../abi/hex';
import type { ElfFile } from '../../elf/elf-file';
import { LoadError } from '../../elf/load-error';

export const SECTOR_SIZE = 512;
export const FLOPPY_SIZE = 1_474_560;
/** Where the boot sector puts the system with the user part behind it, and where it moves itself. */
export const SYSTEM_ADDRESS = 0x10000;
export const BOOT_SECTOR_ADDRESS = 0x90000;
/** The system's first words belong to `build`, and its code begins here. */
export const SYSTEM_HEADER_SIZE = 16;

const PARAGRAPHS_OFFSET = 500;
const SIGNATURE_OFFSET = 510;
const SIGNATURE = 0xaa55;
const ROOM = BOOT_SECTOR_ADDRESS - SYSTEM_ADDRESS;
const USE_IMAGE = 'pass the `zeos.bin` that the ZeOS Makefile builds, or its folder';

export interface Image {
  bootSector: Uint8Array;
  system: Uint8Array;
  /** From its lowest address, as `objcopy -O binary` writes it. */
  user: Uint8Array;
}

/** Throws `LoadError` for what is cut off, or no ZeOS image. */
export function parseImage(bytes: Uint8Array): Image {
  const view = viewOf(bytes);
  if (bytes.length === 0) throw new LoadError('is empty; run make again');
  if (String.fromCharCode(...bytes.subarray(0, 4)) === '\x7fELF') {
    throw new LoadError(`is an ELF file, not a boot image; ${USE_IMAGE}`);
  }
  if (bytes.length < SECTOR_SIZE || view.getUint16(SIGNATURE_OFFSET, true) !== SIGNATURE) {
    throw new LoadError(`does not begin with a whole boot sector; ${USE_IMAGE}`);
  }
  if (bytes.length < SECTOR_SIZE + SYSTEM_HEADER_SIZE) {
    throw new LoadError('is cut off: it has a boot sector, but no system; run make again');
  }
  const [systemSize, userSize] = [0, 4].map((at) => view.getUint32(SECTOR_SIZE + at, true));
  const size = systemSize + userSize;
  const agrees = view.getUint16(PARAGRAPHS_OFFSET, true) === paragraphsOf(size) % 0x10000;
  if (!agrees || systemSize <= SYSTEM_HEADER_SIZE) {
    throw new LoadError(`is a boot image, but not one of ZeOS; ${USE_IMAGE}`);
  }
  checkRoom(size);
  if (bytes.length < SECTOR_SIZE + size) {
    throw new LoadError(`is cut off: it has ${bytes.length} of ${SECTOR_SIZE + size} bytes; run make again`);
  }
  return {
    bootSector: bytes.subarray(0, SECTOR_SIZE),
    system: bytes.subarray(SECTOR_SIZE, SECTOR_SIZE + systemSize),
    user: bytes.subarray(SECTOR_SIZE + systemSize, SECTOR_SIZE + size),
  };
}

/** The reverse, with the sizes brought up to date, and zeros up to `leastSize`. Throws `LoadError` if too large. */
export function joinImage({ bootSector, system, user }: Image, leastSize = 0): Uint8Array {
  const size = system.length + user.length;
  checkRoom(size);
  const bytes = new Uint8Array(Math.max(SECTOR_SIZE + size, leastSize));
  bytes.set(bootSector);
  bytes.set(system, SECTOR_SIZE);
  bytes.set(user, SECTOR_SIZE + system.length);
  const view = viewOf(bytes);
  view.setUint16(PARAGRAPHS_OFFSET, paragraphsOf(size), true);
  view.setUint32(SECTOR_SIZE, system.length, true);
  view.setUint32(SECTOR_SIZE + 4, user.length, true);
  return bytes;
}

/** Whether that part of the image has the code of `elf`, wherever `objcopy` took the part to begin. */
export function isMadeFrom(image: Image, part: 'system' | 'user', { segments, sections }: ElfFile): boolean {
  const filled = sections.filter((section) => section.isLoaded && section.size > 0);
  const start = filled.reduce((least, { address }) => Math.min(least, address), Infinity);
  const first = part === 'system' ? start + SYSTEM_HEADER_SIZE : start;
  const code = segments.filter(({ executable }) => executable);
  return (
    filled.length > 0 &&
    code.every(({ address, bytes }) =>
      bytes.every((byte, i) => address + i < first || byte === image[part][address + i - start]),
    )
  );
}

/** The course's linker script keeps one byte for the header, and leaves the rest to the alignment that -O2 gives. */
export function checkEntry({ entry }: ElfFile): string[] {
  const start = SYSTEM_ADDRESS + SYSTEM_HEADER_SIZE;
  if (entry <= SYSTEM_ADDRESS || entry >= start) return [];
  return [
    `the kernel's main is at ${hex(entry)}, but the boot sector jumps to ${hex(start)}; ` +
      `build with -O2, or put \`. += ${SYSTEM_HEADER_SIZE};\` in place of \`BYTE(24);\` in system.lds`,
  ];
}

function checkRoom(size: number): void {
  if (size <= ROOM) return;
  throw new LoadError(
    `is too large: system and user take ${Math.ceil(size / 1024)} KiB, and the boot sector can load ${ROOM / 1024}; ` +
      'look for a large array',
  );
}

const paragraphsOf = (size: number): number => Math.ceil(size / 16);
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

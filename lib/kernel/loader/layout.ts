/* Decides where a program's code, data and stack go, and refuses segments that cannot go there. */
import { hex } from '../../abi/hex';
import { DATA_PAGES, DATA_START, PAGE_SIZE, STACK_GAP, USER_LAST, USER_START } from '../../abi/memory-map';
import type { Segment } from '../../elf/elf-file';
import { LoadError } from '../../elf/load-error';

const GROWN_STACK_PAGES = 4;
const RELINK = 'link it with the ZeOS user.lds';

export interface Layout {
  /** The data region: data at the bottom, stack at the top. Both bounds are page-aligned. */
  dataStart: number;
  dataEnd: number;
  /** The first ESP. */
  stackStart: number;
  /** A stack that grows below this runs over the program. */
  stackLimit: number;
}

export const endOf = (segment: Segment): number => segment.address + segment.size;
const pageFloor = (address: number): number => Math.floor(address / PAGE_SIZE) * PAGE_SIZE;
const pageCeiling = (address: number): number => Math.ceil(address / PAGE_SIZE) * PAGE_SIZE;

/** The segments that take up memory, lowest first, once they are known to be in user space and apart. */
export function arrangeSegments(segments: Segment[]): Segment[] {
  const arranged = segments
    .filter(({ size, address }) => size > 0 || (address >= USER_START && address <= USER_LAST))
    .flatMap(splitCodeFromData)
    .sort((a, b) => a.address - b.address || a.size - b.size);
  arranged.forEach((segment, i) => {
    const at = hex(segment.address);
    if (segment.address < USER_START) {
      const where = `has a segment at ${at}, in the kernel's memory (below ${hex(USER_START)})`;
      throw new LoadError(`${where}, as the \`system\` image has; pass \`user\` instead, or ${RELINK}`);
    }
    if (endOf(segment) > USER_LAST + 1) throw beyondUserSpace(`its segment at ${at}`);
    if (i > 0 && segment.address < endOf(arranged[i - 1])) {
      throw new LoadError(
        `has segments that overlap, at ${hex(arranged[i - 1].address)} and ${at}; ${RELINK}`,
      );
    }
  });
  return arranged;
}

export function planLayout(segments: Segment[]): Layout {
  const data = segments.filter((segment) => !segment.executable);
  const dataStart = data.length > 0 ? pageFloor(data[0].address) : DATA_START;
  let dataEnd = dataStart + DATA_PAGES * PAGE_SIZE;
  let stackLimit = dataStart;
  for (const segment of segments) {
    // A segment beyond the region gets pages of its own, and nothing in between.
    if (pageFloor(segment.address) >= dataEnd) continue;
    // Code that lies within the region takes room from the stack just as data does.
    stackLimit = Math.max(stackLimit, segment.executable ? pageCeiling(endOf(segment)) : endOf(segment));
    const leastStack = (segment.executable ? GROWN_STACK_PAGES : 1) * PAGE_SIZE;
    if (dataEnd - stackLimit < leastStack) dataEnd = pageCeiling(stackLimit) + GROWN_STACK_PAGES * PAGE_SIZE;
  }
  if (dataEnd > USER_LAST + 1) throw beyondUserSpace('its stack');
  return { dataStart, dataEnd, stackStart: dataEnd - STACK_GAP, stackLimit };
}

/** When the code nearly fills its eight pages, ld joins it with the data into one writable segment. */
function splitCodeFromData(segment: Segment): Segment[] {
  const { address, size, bytes, executable, writable } = segment;
  const codeSize = DATA_START - address;
  if (!executable || !writable || codeSize <= 0 || codeSize >= size) return [segment];
  return [
    { address, size: codeSize, bytes: bytes.subarray(0, codeSize), executable, writable: false },
    {
      address: DATA_START,
      size: size - codeSize,
      bytes: bytes.subarray(codeSize),
      executable: false,
      writable,
    },
  ];
}

function beyondUserSpace(what: string): LoadError {
  return new LoadError(`does not fit: ${what} reaches beyond user space (${hex(USER_LAST)}); ${RELINK}`);
}

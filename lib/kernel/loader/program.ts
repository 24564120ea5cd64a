import { hex } from '../../abi/hex';
import { PAGE_SIZE } from '../../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../../abi/syscalls';
import { DebugInfo } from '../../elf/debug-info';
import { KERNEL_FRAMES } from '../../machine/memory';
import { ENTRIES_PER_TABLE, pageOf } from '../../machine/paging';
import { parseElf, type Segment } from '../../elf/elf-file';
import { arrangeSegments, endOf, type Layout, planLayout } from './layout';
import { LoadError } from '../../elf/load-error';

interface Range {
  start: number;
  end: number;
  writable: boolean;
}

/** An ELF file that has passed every check, so that loading it cannot fail. */
export interface Program {
  entry: number;
  segments: Segment[];
  layout: Layout;
  /** Each page that it needs, lowest first, and whether that is writable. */
  pages: Map<number, boolean>;
  debugInfo: DebugInfo;
}

/** Throws `LoadError` unless `file` can run on a machine with `frameCount` frames in all. */
export function readProgram(file: Uint8Array, frameCount: number): Program {
  const elf = parseElf(file);
  const { entry } = elf;
  const segments = arrangeSegments(elf.segments);
  if (!segments.some((it) => it.executable && it.address <= entry && entry < endOf(it))) {
    throw new LoadError(
      `has no code at its entry point ${hex(entry)}; link it with a main and the ZeOS user.lds`,
    );
  }
  const layout = planLayout(segments);
  const ranges = listRanges(segments, layout);
  checkFit(ranges, frameCount - KERNEL_FRAMES);
  return { entry, segments, layout, pages: listPages(ranges), debugInfo: new DebugInfo(file) };
}

/** Later ones win: code is read-only even within the data region, unless data shares its page. */
function listRanges(segments: Segment[], { dataStart, dataEnd }: Layout): Range[] {
  const rangeOf = (it: Segment): Range => ({ start: it.address, end: endOf(it), writable: it.writable });
  return [
    ...segments.filter((it) => !it.executable && !it.writable).map(rangeOf),
    { start: dataStart, end: dataEnd, writable: true },
    ...segments.filter((it) => it.executable).map(rangeOf),
    ...segments.filter((it) => !it.executable && it.writable).map(rangeOf),
  ];
}

function listPages(ranges: Range[]): Map<number, boolean> {
  const pages = new Map<number, boolean>();
  for (const { start, end, writable } of ranges) {
    for (let page = pageOf(start); page * PAGE_SIZE < end; page++) pages.set(page, writable);
  }
  return new Map([...pages].sort(([a], [b]) => a - b));
}

/** How many aligned blocks of `size` bytes the ranges touch. */
function countBlocks(ranges: Range[], size: number): number {
  let [count, covered] = [0, 0];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    count += Math.max(0, Math.ceil(end / size) - Math.max(covered, Math.floor(start / size)));
    covered = Math.max(covered, Math.ceil(end / size));
  }
  return count;
}

function checkFit(ranges: Range[], available: number): void {
  const directory = 1;
  const tables = countBlocks(ranges, ENTRIES_PER_TABLE * PAGE_SIZE);
  const needed = SHARED_PAGE_COUNT + directory + tables + countBlocks(ranges, PAGE_SIZE);
  if (needed <= available) return;
  const lack = `it needs ${needed} frames with its tables and the shared pages, and there are ${available}`;
  throw new LoadError(`does not fit in memory: ${lack}; raise --frames, or make its arrays smaller`);
}

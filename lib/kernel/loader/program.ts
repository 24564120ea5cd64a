import { hex } from '../../abi/hex';
import { PAGE_SIZE } from '../../abi/memory-map';
import { SHARED_PAGE_COUNT } from '../../abi/syscalls';
import { KERNEL_FRAMES } from '../../machine/memory';
import { ENTRIES_PER_TABLE } from '../../machine/paging';
import { parseElf, type Segment } from './elf';
import { arrangeSegments, endOf, type Layout, pageCeiling, pageFloor, planLayout } from './layout';
import { LoadError } from './load-error';
import { Symbols } from './symbols';

/** An ELF file that has passed every check, so that loading it cannot fail. */
export interface Program {
  entry: number;
  segments: Segment[];
  layout: Layout;
  /** Each page that it needs, lowest first, and whether that is writable. */
  pages: Map<number, boolean>;
  symbols: Symbols;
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
  const pages = listPages(segments, layout);
  checkFit(pages, frameCount - KERNEL_FRAMES);
  return { entry, segments, layout, pages, symbols: new Symbols(file, elf) };
}

function listPages(segments: Segment[], { dataStart, dataEnd }: Layout): Map<number, boolean> {
  const pages = new Map<number, boolean>();
  const add = (start: number, end: number, writable: boolean): void => {
    for (let at = pageFloor(start); at < pageCeiling(end); at += PAGE_SIZE)
      pages.set(at / PAGE_SIZE, writable);
  };
  add(dataStart, dataEnd, true);
  // Later ones win: code is read-only even within the data region, unless data shares its page.
  for (const it of segments) if (it.executable) add(it.address, endOf(it), it.writable);
  for (const it of segments) if (!it.executable && it.writable) add(it.address, endOf(it), true);
  return new Map([...pages].sort(([a], [b]) => a - b));
}

function checkFit(pages: Map<number, boolean>, available: number): void {
  const tables = new Set([...pages.keys()].map((page) => Math.floor(page / ENTRIES_PER_TABLE)));
  const directory = 1;
  const needed = SHARED_PAGE_COUNT + directory + tables.size + pages.size;
  if (needed <= available) return;
  const lack = `it needs ${needed} frames with its tables and the shared pages, and there are ${available}`;
  throw new LoadError(`does not fit in memory: ${lack}; raise --frames, or make its arrays smaller`);
}

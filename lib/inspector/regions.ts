/* Which pages of a process are its code, data, heap and stack. No kernel knows: the program's file and ESP do. */
import { DATA_PAGES } from '../abi/memory-map';
import { parseElf } from '../elf/elf-file';
import { Symbols } from '../elf/symbols';
import { frameOf, pageOf, USER } from '../machine/paging';
import type { PageKind, ProcessView, Target } from '../target/target';

/** Only a program of ours has a heap between its data and its stack, and this symbol. */
const HEAP_SYMBOL = '_heap_limit';
const DEEPEST_FRAME = 64;
/** No window has a cell for more. */
const MOST_PAGES = 2000;

export interface Page {
  page: number;
  frame: number;
  kind: PageKind;
  region: 'code' | 'data' | 'heap' | 'stack' | 'shared';
}

export class Regions {
  private readonly data: { first: number; last: number }[] = [];
  private readonly hasHeap: boolean = false;

  /** Without the program's ELF file, all below the stack counts as data. */
  constructor(
    private readonly target: Target,
    program: Uint8Array | undefined,
  ) {
    if (!program) return;
    const elf = parseElf(program);
    this.data = elf.segments
      .filter(({ executable, writable, size }) => size > 0 && (writable || !executable))
      .map(({ address, size }) => ({ first: pageOf(address), last: pageOf(address + size - 1) }));
    this.hasHeap = new Symbols(program, elf).named(HEAP_SYMBOL) !== undefined;
  }

  /** The user's pages, lowest first. */
  pagesOf({ pid, space }: ProcessView): Page[] {
    const { data, target } = this;
    const stack = target
      .backtrace(pid, DEEPEST_FRAME)
      .map(({ esp }) => pageOf(esp))
      .filter((page) => space.entry(page) & USER);
    const stackPage = stack.at(0) ?? Infinity;
    const stackTop = Math.max(stack.at(-1) ?? 0, data.length > 0 ? data[0].first + DATA_PAGES - 1 : 0);
    const regionOf = (page: number): Page['region'] => {
      const isData =
        data.length > 0 ? data.some(({ first, last }) => first <= page && page <= last) : page < stackPage;
      if (isData) return 'data';
      return page > stackTop || (this.hasHeap && page < stackPage) ? 'heap' : 'stack';
    };
    const pages: Page[] = [];
    space.forEachPage((page, entry) => {
      const kind = pages.length < MOST_PAGES ? target.kindOfPage(page, entry) : undefined;
      if (!kind) return;
      const region = kind === 'code' || kind === 'shared' ? kind : regionOf(page);
      pages.push({ page, frame: frameOf(entry), kind, region });
    });
    return pages;
  }
}

/* The user part of an image: where a student's kernel puts it, and a program of ours in its place. */
import { CODE_START, DATA_PAGES, DATA_START, PAGE_SIZE } from '../abi/memory-map';
import type { Platform } from '../abi/platform';
import { parseElf } from '../elf/elf-file';
import { LoadError } from '../elf/load-error';

const CODE_PAGES = (DATA_START - CODE_START) / PAGE_SIZE;
/** The boot sector could not load a user part that spans more. */
const MOST_PAGES = 128;

export type Layout = Pick<Platform, 'code' | 'data'>;

const pageFloor = (address: number): number => address - (address % PAGE_SIZE);
const pagesFor = (bytes: number): number => Math.ceil(bytes / PAGE_SIZE);

/**
 * Their linker script shows where each part begins, and so how long the first is. The second has the course's
 * usual size, or as much as their own program takes. Throws `LoadError` if that makes no sense.
 */
export function learnLayout(user: Uint8Array): Layout {
  const sections = parseElf(user).sections.filter(
    ({ name, address, size }) => address > 0 && (size > 0 || name === '.data'),
  );
  const code = sections.filter(({ name }) => name.startsWith('.text'));
  const data = sections.filter(({ name }) => /^\.(rodata|data|bss|eh_frame|got)/.test(name));
  if (code.length === 0) throw new LoadError('has no .text section; link it with the ZeOS user.lds');
  const startOf = (part: typeof code): number => pageFloor(Math.min(...part.map(({ address }) => address)));
  const endOf = (part: typeof code): number =>
    Math.max(0, ...part.map(({ address, size }) => address + size));

  const codeStart = startOf(code);
  const apart = data.filter(
    ({ address }) => address < codeStart || address >= pageFloor(endOf(code) - 1) + PAGE_SIZE,
  );
  const dataStart = apart.length > 0 ? startOf(apart) : codeStart + CODE_PAGES * PAGE_SIZE;
  const between = pagesFor(Math.abs(dataStart - codeStart));
  if (between > MOST_PAGES)
    throw new LoadError('has its code and its data too far apart; link it with the ZeOS user.lds');
  const isCodeFirst = codeStart < dataStart;
  return {
    // The kernel jumps to the start of the page, even where `.text` begins a little later.
    code: {
      start: codeStart,
      entry: codeStart,
      pages: isCodeFirst ? between : Math.max(CODE_PAGES, pagesFor(endOf(code) - codeStart)),
    },
    data: { start: dataStart, pages: isCodeFirst ? DATA_PAGES : between },
  };
}

/** As `objcopy -O binary` would, but with the zeros of `.bss`, which their kernel does not clear. */
export function flatten(elf: Uint8Array, { code, data }: Layout): Uint8Array {
  const { segments } = parseElf(elf);
  const start = Math.min(code.start, data.start);
  const bytes = new Uint8Array(Math.max(...segments.map(({ address, size }) => address + size)) - start);
  for (const segment of segments) bytes.set(segment.bytes, segment.address - start);
  return bytes;
}

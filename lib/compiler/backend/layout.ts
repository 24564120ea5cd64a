/* Fits the sections into the pages that a kernel gives. */
import { PAGE_SIZE } from '../../abi/memory-map';
import { OUR_PLATFORM, type Platform } from '../../abi/platform';
import { alignUp } from '../ir/data';
import { WORD } from '../ir/nodes';

/** What the data and the deepest calls must leave of their pages. */
const SPARE = 1024;

/** A program that a kernel cannot run. The message goes on from the program's name. */
export class Misfit extends Error {}

function requireRoom(what: string, needed: number, room: number, pages: number): void {
  if (needed <= room) return;
  const [need, have] = [needed, room].map((bytes) => bytes.toLocaleString('en-US'));
  throw new Misfit(
    `needs ${need} bytes for ${what}, but this kernel has room for ${have} (${pages} page${pages > 1 ? 's' : ''})`,
  );
}

/** The addresses of .text, .rodata, .data and .bss, given their sizes. */
export function placeSections(
  [text, rodata, variables, bss]: number[],
  stack: number,
  platform: Platform,
): number[] {
  const { code, data } = platform;
  const afterText = alignUp(code.entry + text, WORD);
  const withData = (rodataAt: number, dataAt: number): number[] => [
    code.entry,
    rodataAt,
    dataAt,
    dataAt + variables,
  ];
  if (platform === OUR_PLATFORM) {
    return withData(afterText, Math.max(data.start, alignUp(afterText + rodata, PAGE_SIZE)));
  }
  const codeEnd = code.start + code.pages * PAGE_SIZE;
  const moved = afterText + rodata <= codeEnd ? 0 : rodata;
  requireRoom('code', text, codeEnd - code.entry, code.pages);
  requireRoom('data and stack', moved + variables + bss + stack + SPARE, data.pages * PAGE_SIZE, data.pages);
  return withData(moved > 0 ? data.start : afterText, data.start + moved);
}

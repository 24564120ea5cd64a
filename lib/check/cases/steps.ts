/* Steps that the cases of several milestones take. */
import { hex } from '../../abi/hex';
import { PAGE_SHIFT, PAGE_SIZE } from '../../abi/memory-map';
import { USER, WRITABLE } from '../../machine/paging';
import { demand, Verdict } from '../verdict';
import { NULL, type Puppet } from '../puppet';
import type { Trial } from '../trial';

/** Where every ZeOS has its own code. */
export const KERNEL_ADDRESS = 0x10000;
export const LAST_WORD = PAGE_SIZE - 4;

/** An unmapped page, so many pages above the program. Just above it, `fork` may have pages of its own. */
export function freeAddress(process: Puppet, pagesAbove = 64): number {
  let address = process.page(0);
  while (process.frameAt(address) !== undefined) address += PAGE_SIZE;
  address += pagesAbove * PAGE_SIZE;
  while (process.frameAt(address) !== undefined) address += PAGE_SIZE;
  return address;
}

/** The addresses of the pages that have all of these flags, and none of those. */
export function pagesWith(process: Puppet, flags: number, without = 0): number[] {
  const pages: number[] = [];
  process.space.forEachPage((page, entry) => {
    if ((entry & (flags | without)) === flags) pages.push((page << PAGE_SHIFT) >>> 0);
  });
  return pages;
}

/** One of its pages of code, unless the kernel leaves those writable. Only before a `fork`. */
export function codeAddress(process: Puppet): number | undefined {
  return pagesWith(process, USER, WRITABLE).at(-1);
}

/** Maps a shared page in whichever way works, so that one fault in `shmat` does not spoil other cases. */
export function attach(process: Puppet, id: number): number {
  const wish = freeAddress(process);
  let address = process.call('shmat', id, wish);
  if (process.frameAt(wish) !== undefined) return wish;
  if (address < 0) address = process.call('shmat', id, NULL);
  const happened = address < 0 ? 'it gave an error' : `nothing is mapped at ${hex(address)}`;
  demand(address > 0 && process.frameAt(address) !== undefined, `shmat to map page ${id}`, happened);
  return address;
}

/** Where a child has the shared page that its parent had at `address`: there, or where it attaches it. */
export function inheritOrAttach(child: Puppet, id: number, address: number, frame?: number): number {
  return child.frameAt(address) === frame ? address : attach(child, id);
}

/** Types while `process` has nothing to do. */
export function type(trial: Trial, process: Puppet, keys: string): void {
  trial.note(`you type "${keys}"`);
  for (const key of keys) {
    trial.tap(key);
    const { keyboard } = trial.target.machine;
    process.await(() => !keyboard.hasData, 'the keyboard interrupt to take each key', 'one was left waiting');
    process.catchUp();
  }
}

/** What a buffer holds before a `read`. No case types it. */
export const BLANK = '~';

export function quoted(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `"${shown.replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}

export function findOnScreen(trial: Trial, text: string): { x: number; y: number } | undefined {
  const { screen } = trial;
  const at = screen.join('').indexOf(text);
  return at < 0 ? undefined : { x: at % screen[0].length, y: Math.floor(at / screen[0].length) };
}

/**
 * For a milestone with no call of its own to show that it has been begun. It is taken to be absent from a
 * kernel that has not come as far as `shmat`.
 */
export function demandBegun(trial: Trial, condition: boolean, expected: string, happened: string): void {
  if (!condition) throw new Verdict(trial.subject.has('shmat') ? 'fail' : 'absent', expected, happened);
}

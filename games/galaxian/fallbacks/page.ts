/* The statement promises neither that a shared page starts empty, nor that `fork` passes it on. */
import { PAGE_SIZE, shmat, shmdt, wordsAt } from 'zeos-galaxian/libc';
import { ANYWHERE, CONTROLS_PAGE } from '../input/controls';
import { IS_OUR_KERNEL } from './calls';

/** Many kernels borrow the first free pages to copy frames through, so the shared page keeps away from those. */
const ALOOF = 128 * PAGE_SIZE;

let address = 0;

export function beforeFork(page: number): void {
  address = page;
  if (IS_OUR_KERNEL) return;
  wordsAt(page, PAGE_SIZE >> 2).fill(0);
  shmdt(page);
}

/** Where the page is in this process. */
export function pageAfterFork(): number {
  if (IS_OUR_KERNEL) return address;
  const page = shmat(CONTROLS_PAGE, address | ALOOF);
  return page > 0 ? page : shmat(CONTROLS_PAGE, ANYWHERE);
}

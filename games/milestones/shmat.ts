// Milestone 4.
import { Errno, exit, fork, PAGE_SIZE, sched_yield, shmat, wordsAt } from 'zeos-galaxian/libc';
import { expect, expectError, pass } from './expect';

const WISH = 0x400000;

export function main(): void {
  expectError(shmat(10, 0), Errno.EINVAL, 'page 10 is EINVAL');
  expectError(shmat(0, WISH + 1), Errno.EINVAL, 'an address within a page is EINVAL');
  expect(shmat(0, WISH) === WISH, 'a free address is granted');
  const again = shmat(0, WISH);
  expect(again > 0 && again !== WISH, 'a taken address gives another');
  const other = shmat(9, 0);
  expect(other === again + PAGE_SIZE, 'NULL gives the lowest free page');

  wordsAt(WISH, 1)[0] = 7;
  expect(wordsAt(again, 1)[0] === 7, 'two mappings of one page show the same memory');
  expect(wordsAt(other, 1)[0] === 0, 'different pages are apart');
  if (fork() === 0) {
    wordsAt(WISH, 1)[0] = 8;
    exit();
  }
  sched_yield();
  expect(wordsAt(WISH, 1)[0] === 8, 'a shared page stays shared across fork');
  pass();
}

// Milestone 5.
import { bytesAt, Errno, shmat, shmdt, shmrm, STDOUT, wordsAt, write } from 'zeos-galaxian/libc';
import { expect, expectError, pass } from './expect';

const ID = 4;

/** Attaches the page, swaps its first word for `value`, and detaches it again. */
function exchange(value: number): number {
  const address = shmat(ID, 0);
  const words = wordsAt(address, 1);
  const old = words[0];
  words[0] = value;
  expect(shmdt(address) === 0, 'shmdt detaches an attached page');
  return old;
}

export function main(): void {
  expectError(shmrm(10), Errno.EINVAL, 'page 10 is EINVAL');
  expectError(shmdt(0x108000), Errno.EINVAL, 'a data page cannot be detached');
  exchange(1);
  expect(exchange(2) === 1, 'the content outlasts shmdt');

  const address = shmat(ID, 0);
  shmrm(ID);
  expect(exchange(3) === 2 && wordsAt(address, 1)[0] === 3, 'a marked page is kept while it is mapped');
  shmdt(address);
  expectError(write(STDOUT, bytesAt(address, 1), 1), Errno.EFAULT, 'a detached page is gone');
  expectError(shmdt(address), Errno.EINVAL, 'a page cannot be detached twice');
  expect(exchange(4) === 0, 'a marked page is zeroed when its last mapping goes');
  expect(exchange(5) === 4, 'zeroing spends the mark');
  shmrm(ID);
  expect(exchange(6) === 0, 'a page with no mapping is zeroed at once');
  pass();
}

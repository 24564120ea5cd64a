// Milestone 7. `check` also counts the faults, the copies and the frames.
import { fork, get_stats, getpid, PAGE_SIZE, sched_yield, shmat, wordsAt } from 'zeos-galaxian/libc';
import { expect, pass } from './expect';

const data = new Uint8Array(4 * PAGE_SIZE);
const BY_PARENT = PAGE_SIZE;
const BY_CHILD = 2 * PAGE_SIZE;
const stats = new Int32Array(PAGE_SIZE >> 2);

export function main(): void {
  const childIsDone = wordsAt(shmat(0, 0), 1);
  data.fill(1);
  const child = fork();
  expect(child >= 0, 'fork succeeds');
  if (child === 0) {
    expect(data[BY_PARENT] === 1, "the child does not see the parent's write");
    data[BY_CHILD] = 3;
    expect(data[BY_CHILD] === 3 && data[BY_CHILD + 1] === 1, 'a copy has the old content and the new');
    get_stats(getpid(), stats);
    childIsDone[0] = 1;
    return;
  }
  data[BY_PARENT] = 2;
  sched_yield();
  expect(childIsDone[0] === 1, 'the child goes its own way, on a stack of its own');
  expect(data[BY_CHILD] === 1, "the parent does not see the child's write");
  expect(stats[5] === 0, "the kernel's write for the child copies the page too");
  data[BY_CHILD] = 4;
  expect(data[BY_CHILD] === 4 && data[BY_PARENT] === 2, 'the last user keeps its page');
  pass();
}

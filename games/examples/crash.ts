// A page fault that is not copy-on-write kills the process that made it, and no other.
import { fork, print, sched_yield, shmat, shmdt, wordsAt } from 'zeos-galaxian/libc';

function useAfterDetach(): void {
  const address = shmat(0, 0);
  const words = wordsAt(address, 1);
  words[0] = 1;
  shmdt(address);
  print('The child writes to a page that it has detached...\n');
  words[0] = 2;
  print('This line is never reached.\n');
}

export function main(): void {
  if (fork() === 0) {
    useAfterDetach();
  } else {
    sched_yield();
    print('The parent lives on.\n');
  }
}

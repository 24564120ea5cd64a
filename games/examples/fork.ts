// After `fork`, both processes use the same frames, read-only. The first write to a page copies it.
// To see it happen: zeos-galaxian run fork --debug --paused
import { fork, PAGE_SIZE, print, printNumber, sched_yield } from 'zeos-galaxian/libc';

const memory = new Uint8Array(3 * PAGE_SIZE);
/** In the middle, so that no other variable is on its page. */
const SPOT = memory.length >> 1;

function show(who: string): void {
  print(who);
  printNumber(memory[SPOT]);
  print('\n');
}

export function main(): void {
  memory[SPOT] = 1;
  show('before fork: ');
  const pid = fork();
  if (pid < 0) {
    print('fork failed\n');
  } else if (pid === 0) {
    memory[SPOT] = 2; // A page fault: the kernel copies the page, and the store runs again.
    show('the child wrote, and sees: ');
  } else {
    sched_yield(); // Let the child go first.
    show('the parent still sees: ');
  }
}

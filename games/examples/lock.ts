// The example `race`, with a lock around the update. The timer still stops a process between its read and its
// write, but the other now waits until that write is done.
import { fork, sched_yield, shmat, waitpid, wordsAt } from 'zeos-galaxian/libc';

const ROUNDS = 1000;
const counter = wordsAt(shmat(0, 0), 1);
const taken = wordsAt(shmat(1, 0), 1);

/** `exchange` reads and writes in one instruction, so only one process can find the lock free. */
function lock(): void {
  while (Atomics.exchange(taken, 0, 1) === 1) sched_yield();
}

function unlock(): void {
  Atomics.store(taken, 0, 0);
}

/** Takes a while, as real work between a read and a write does. */
function plusOne(value: number): number {
  for (let step = 0; step < 20_000; step++);
  return value + 1;
}

const child = fork();
if (child < 0) throw new Error('fork failed');

for (let round = 0; round < ROUNDS; round++) {
  lock();
  counter[0] = plusOne(counter[0]);
  unlock();
}

if (child > 0) {
  waitpid(child);
  console.log(`expected ${2 * ROUNDS}, got ${counter[0]}`);
}

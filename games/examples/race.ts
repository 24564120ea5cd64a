// Two processes count in one shared word. When the timer stops one between its read and its write, it later
// writes a stale value over all that the other has added meanwhile. The example `lock` mends this.
import { fork, shmat, waitpid, wordsAt } from 'zeos-galaxian/libc';

const ROUNDS = 1000;
const counter = wordsAt(shmat(0, 0), 1);

/** Takes a while, as real work between a read and a write does. */
function plusOne(value: number): number {
  for (let step = 0; step < 20_000; step++);
  return value + 1;
}

const child = fork();
if (child < 0) throw new Error('fork failed');

for (let round = 0; round < ROUNDS; round++) {
  counter[0] = plusOne(counter[0]);
}

if (child > 0) {
  waitpid(child);
  console.log(`expected ${2 * ROUNDS}, got ${counter[0]}`);
}

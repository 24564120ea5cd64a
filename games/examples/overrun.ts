// A child sends squares to its parent through a ring in a shared page. It has a bug, which the tour finds.
import { fork, print, sched_yield, shmat, wordsAt } from 'zeos-galaxian/libc';

const SLOTS = 4;
/** The ring's slots, then where the reader is, and how many numbers wait. */
const words = wordsAt(shmat(0, 0), SLOTS + 2);
const [TAIL, WAITING] = [SLOTS, SLOTS + 1];

function produce(): void {
  let head = 0;
  for (let n = 1; n <= 8; n++) {
    while (words[WAITING] > 0) sched_yield();
    words[head] = n * n;
    head = head < SLOTS ? head + 1 : 0;
    words[WAITING]++;
  }
}

function take(): number {
  while (words[WAITING] === 0) sched_yield();
  const square = words[words[TAIL]];
  words[TAIL] = (words[TAIL] + 1) % SLOTS;
  words[WAITING]--;
  return square;
}

export function main(): void {
  if (fork() === 0) return produce();
  for (let n = 1; n <= 8; n++) print(`${n} squared is ${take()}\n`);
}

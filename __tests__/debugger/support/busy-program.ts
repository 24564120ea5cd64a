/** Processes that are preempted, read keys and the mouse, share a page, fork, sound, save and crash. */
export const BUSY_PROGRAM = `
import { exit, fork, get_mouse, gettime, nvram_get, nvram_set, print, printNumber, read } from 'zeos-galaxian/libc';
import { set_voice, shmat, wait_frame, wordsAt } from 'zeos-galaxian/libc';

const key = new Uint8Array(1);
const mouse = new Int32Array(8);
const own = new Int32Array(2000);

function churn(shared: Int32Array, rounds: number): void {
  for (let i = 0; i < rounds; i++) {
    own[(shared[0] & 0xffff) % 2000] += i;
    shared[0] = shared[0] * 3 + gettime() + 1;
  }
}

function obey(code: number): void {
  printNumber(code + nvram_get(0));
  nvram_set(0, nvram_get(0) + 1);
  set_voice(0, 100 + code, 5);
  if (fork() !== 0) return;
  print('child');
  if (code === 107) own[1] = wordsAt(0, 1)[0];
  exit();
}

export function main(): void {
  const shared = wordsAt(shmat(0, 0x200000), 4);
  const isChild = fork() === 0;
  for (;;) {
    churn(shared, isChild ? 300 : 20);
    get_mouse(mouse);
    if (!isChild && read(key, 1) === 1) obey(key[0]);
    if ((shared[0] & 3) === 0) wait_frame();
  }
}`;

export const SHARED_WORD = 0x200000;

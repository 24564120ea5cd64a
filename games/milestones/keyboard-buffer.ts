// Milestone 1. It is sent the alphabet over and over: 200 letters at 0.1 s, and 300 at 1 s.
import { read } from 'zeos-galaxian/libc';
import { expect, pass, sleepUntil } from './expect';

const keys = new Uint8Array(300);

function isAlphabet(count: number): boolean {
  for (let i = 0; i < count; i++) {
    if (keys[i] !== 'a'.charCodeAt(0) + (i % 26)) return false;
  }
  return true;
}

export function main(): void {
  sleepUntil(9);
  expect(read(keys, keys.length) === 200, 'keys are kept while the process sleeps');
  expect(isAlphabet(200), 'keys come oldest first');
  sleepUntil(27);
  expect(read(keys, keys.length) === 256, 'the buffer holds 256 keys');
  expect(isAlphabet(256), 'the buffer wraps round, and drops only new keys');
  pass();
}

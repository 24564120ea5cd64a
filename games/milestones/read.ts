// Milestone 2. It is sent a, b and c at 1 s.
import { bytesAt, Errno, gettime, read } from 'zeos-galaxian/libc';
import { expect, expectError, pass, sleepUntil } from './expect';

const keys = new Uint8Array(8);

export function main(): void {
  for (let i = 0; i < 100; i++) {
    expect(read(keys, keys.length) === 0, 'read gives 0 when no key waits');
    expect(gettime() === 0, 'read returns at once');
  }
  expectError(read(keys, -1), Errno.EINVAL, 'a negative count is EINVAL');
  sleepUntil(27);
  expectError(read(bytesAt(0x1000, 8), 8), Errno.EFAULT, 'a bad buffer is EFAULT');
  expect(read(keys, 2) === 2 && keys[2] === 0, 'read gives no more than maxchars');
  expect(keys[0] === 'a'.charCodeAt(0) && keys[1] === 'b'.charCodeAt(0), 'a failed read loses no key');
  expect(read(keys, keys.length) === 1 && keys[0] === 'c'.charCodeAt(0), 'the other keys stay for later');
  pass();
}

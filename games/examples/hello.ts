// The smallest program. `print` is the `write` system call, and returning from `main` is `exit`.
import { getpid, print, printNumber } from 'zeos-galaxian/libc';

export function main(): void {
  print('Hello from ZeOS! I am process ');
  printNumber(getpid());
  print('.\n');
}

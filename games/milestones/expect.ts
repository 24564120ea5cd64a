import { errno, exit, gettime, print, wait_frame, type Errno } from 'zeos-galaxian/libc';

/** Ends the process with the broken rule, unless `condition` holds. */
export function expect(condition: boolean, rule: string): void {
  if (condition) return;
  print('\nFAILED: ');
  print(rule);
  print('\n');
  exit();
}

export function expectError(result: number, error: Errno, rule: string): void {
  expect(result === -1 && errno() === error, rule);
}

export function pass(): void {
  print('\nPASSED\n');
}

export function sleepUntil(tick: number): void {
  while (gettime() < tick) wait_frame();
}

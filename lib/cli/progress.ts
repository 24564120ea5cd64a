import { isatty } from 'node:tty';
import { writeToStderr } from './messages';

/** One line that is written over, so only in a terminal. An empty one takes it away. */
export function showProgress(line: string): void {
  if (isatty(2)) writeToStderr(`\r\x1b[K${line}`);
}

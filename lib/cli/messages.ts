import type { Chalk } from 'chalk';
import { isatty } from 'node:tty';
import { writeFully } from './output';

const COLORS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

/** Writes one line to stderr. */
export function tell(kind: keyof typeof COLORS, message: string): void {
  writeToStderr(`${paint('stderr')[COLORS[kind]](`${kind}:`)} ${harmless(message)}\n`);
}

/** For a message whose further lines belong to the first, as a backtrace does. */
export function tellWithDetails(kind: keyof typeof COLORS, message: string): void {
  const [first, ...details] = message.split('\n');
  tell(kind, first);
  for (const line of details) writeToStderr(`${harmless(line)}\n`);
}

/** Messages quote files and arguments, which must not steer the terminal. */
function harmless(line: string): string {
  return line.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
}

/** Colours for a stream that has them. chalk is loaded late, because most games end with nothing to tell. */
export function paint(stream: 'stdout' | 'stderr'): Chalk {
  const chalk = require('chalk') as typeof import('chalk');
  // chalk 4 does not know NO_COLOR, and takes our own --colors for an order to colour even a pipe.
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (NO_COLOR || !(FORCE_COLOR || isatty(stream === 'stdout' ? 1 : 2)))
    return new chalk.Instance({ level: 0 });
  return stream === 'stdout' ? chalk : chalk.stderr;
}

export function writeToStderr(text: string): void {
  try {
    writeFully(2, Buffer.from(text));
  } catch {
    // The terminal is gone, and there is nobody left to tell.
  }
}

import type { Chalk } from 'chalk';
import { writeFully } from './output';

const COLORS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

/** Writes one line to stderr. Messages quote files and arguments, which must not steer the terminal. */
export function tell(kind: keyof typeof COLORS, message: string): void {
  const line = message.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
  writeToStderr(`${paint('stderr')[COLORS[kind]](`${kind}:`)} ${line}\n`);
}

/** Colours for a stream that has them. chalk is loaded late, because most games end with nothing to tell. */
export function paint(stream: 'stdout' | 'stderr'): Chalk {
  const chalk = require('chalk') as typeof import('chalk');
  // chalk 4 does not know NO_COLOR.
  if (process.env.NO_COLOR) return new chalk.Instance({ level: 0 });
  return stream === 'stdout' ? chalk : chalk.stderr;
}

export function writeToStderr(text: string): void {
  try {
    writeFully(2, Buffer.from(text));
  } catch {
    // The terminal is gone, and there is nobody left to tell.
  }
}

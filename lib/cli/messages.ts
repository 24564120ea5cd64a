import chalk from 'chalk';
import { writeFully } from './output';

const COLORS = { error: 'red', warning: 'yellow', note: 'cyan' } as const;

/** Writes one line to stderr. Messages quote files and arguments, which must not steer the terminal. */
export function tell(kind: keyof typeof COLORS, message: string): void {
  const line = message.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '?');
  writeToStderr(`${paint(chalk.stderr)[COLORS[kind]](`${kind}:`)} ${line}\n`);
}

/** chalk 4 does not know NO_COLOR. */
export function paint(detected: chalk.Chalk = chalk): chalk.Chalk {
  return process.env.NO_COLOR ? new chalk.Instance({ level: 0 }) : detected;
}

export function writeToStderr(text: string): void {
  try {
    writeFully(2, Buffer.from(text));
  } catch {
    // The terminal is gone, and there is nobody left to tell.
  }
}

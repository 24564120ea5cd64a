import { type Command, Option } from 'commander';
import { UsageError } from '../abi/usage-error';
import { addRunOptions, checkOptions, type RunOptions } from './options';

export interface CheckOptions extends RunOptions {
  project?: '2023' | '2026';
  case?: string;
}

/** Any of these makes `--case` play its case again, for somebody to watch. */
const WATCHING = [
  'debug',
  'paused',
  'break',
  'gdb',
  'headless',
  'trace',
  'traceOnly',
  'seconds',
  'colors',
  'glyphs',
];

export function addCheckOptions(command: Command): Command {
  const known = addRunOptions(command.createCommand(), 'their kernel').options;
  command
    .option('--kernel <folder>', "test a student's kernel in place of ours")
    .addOption(
      new Option('--project <year>', 'the statement to judge it by, if not as guessed').choices([
        '2023',
        '2026',
      ]),
    )
    .option('--report <file>', 'write the results as JSON (- is stdout)')
    .option('--case <name>', 'run this case alone, and show its steps');
  for (const option of known)
    if (WATCHING.includes(option.attributeName())) command.addOption(option.helpGroup('To watch a --case:'));
  return command;
}

/** Throws a UsageError for options that do not go together. */
export function isWatching(options: CheckOptions): boolean {
  const watching = WATCHING.find((name) => name in options);
  if (watching && options.case === undefined)
    throw new UsageError(
      `--${watching.replace('Only', '-only')} is an option of check only with --case NAME`,
    );
  if (options.project && options.kernel === undefined)
    throw new UsageError('--project needs --kernel FOLDER: our own kernel is one for 2023');
  if (options.report !== undefined && options.case !== undefined)
    throw new UsageError('--report cannot be used with --case');
  checkOptions(options, 'their kernel');
  return watching !== undefined;
}

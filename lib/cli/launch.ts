/* Puts a program, the machine and a front end together, for playing and for `run`. */
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { UsageError } from '../abi/usage-error';
import { bootKernel } from '../kernel/boot';
import type { Target } from '../target/target';
import { LoadError } from '../elf/load-error';
import type { Nvram } from '../machine/nvram';
import { GAME } from './shipped-programs';
import { ExitStatus } from './errors';
import { runHeadless } from './headless';
import { scheduleKeys } from '../target/key-script';
import type { ProgramFile } from './inputs/program-file';
import { tell } from './messages';
import { openNvramFile } from '../host/nvram/file';
import type { RunOptions } from './options';
import { Output, STDOUT_PATH } from './output';
import { Records } from './records';

/** Where the call numbers come from, if there is a choice. */
interface Numbering {
  callNames?: string[];
  note?: string;
}

/** A fork bomb whose children crash should not bury the first message. */
const MAX_DEATHS_TOLD = 20;

export async function launch(
  program: ProgramFile,
  options: RunOptions,
  numbering: Numbering = {},
): Promise<number> {
  if (options.paused && options.headless) throw new UsageError('--paused cannot be used with --headless');
  const nvram = options.headless ? undefined : openNvramFile(program.identity);
  const target = boot(program, options, numbering, nvram);
  if (!options.headless) requireTerminal(options);
  const records = new Records(target, options, [program.name, options.syscalls ?? program.name]);
  if (numbering.note) tell('note', numbering.note);

  const tellNews = newsTeller(target);
  try {
    const signal = options.headless
      ? await withoutTerminal(target, options, records, tellNews)
      : await inTerminal(target, options, program.identity === GAME);
    if (signal) return ExitStatus.Signalled + constants.signals[signal];
    return target.journal.deaths.length > 0 ? ExitStatus.ProcessKilled : ExitStatus.Success;
  } finally {
    tellNews();
    const untold = target.journal.counters.fatalFaults - MAX_DEATHS_TOLD;
    if (untold > 0) tell('error', `and ${untold} more killed`);
    const trouble = nvram?.close();
    if (trouble) tell('warning', trouble);
    records.close();
  }
}

function boot(program: ProgramFile, options: RunOptions, { callNames }: Numbering, nvram?: Nvram): Target {
  try {
    const target = bootKernel(program.elf, {
      ...options,
      callNames,
      argumentRegisters: options.argRegisters,
      nvram,
    });
    scheduleKeys(target.machine, options.keys ?? []);
    return target;
  } catch (error) {
    throw error instanceof LoadError ? new UsageError(`${program.name} ${error.message}`) : error;
  }
}

function requireTerminal({ trace }: RunOptions): void {
  if (!isatty(0) || !isatty(1)) {
    throw new UsageError(
      `${isatty(1) ? 'stdin' : 'stdout'} is not a terminal; use --headless to run without one`,
    );
  }
  if (trace === STDOUT_PATH)
    throw new UsageError('--trace - would write over the picture; name a file, or add --headless');
}

function withoutTerminal(
  target: Target,
  { seconds = Infinity }: RunOptions,
  records: Records,
  tellNews: () => void,
): Promise<NodeJS.Signals | undefined> {
  const stdout = new Output(STDOUT_PATH);
  if (!records.useStdout) target.journal.onText = (text) => stdout.write(text);
  return runHeadless(target, seconds, () => {
    stdout.flush();
    records.flush();
    tellNews();
  });
}

async function inTerminal(
  target: Target,
  options: RunOptions,
  isGame: boolean,
): Promise<NodeJS.Signals | undefined> {
  // Loaded late: a headless run needs no blessed, and a plain game no debug view.
  const { runInTerminal } = require('../terminal/session') as typeof import('../terminal/session');
  const { colors, steer = 'hold', seconds, paused = false, debug = false } = options;
  const debugging =
    debug || paused ? (require('../inspector/view') as typeof import('../inspector/view')) : undefined;
  const overlay = debugging && new debugging.DebugView(target, paused);
  return (await runInTerminal(target, { colors, steer, seconds, overlay, keepLastScreen: !isGame })).signal;
}

/** Gives a function that tells the warnings and deaths that it has not told yet. */
function newsTeller({ journal: { warnings, deaths } }: Target): () => void {
  let [warningsTold, deathsTold] = [0, 0];
  return () => {
    while (warningsTold < warnings.length) tell('warning', warnings[warningsTold++]);
    while (deathsTold < Math.min(deaths.length, MAX_DEATHS_TOLD)) tell('error', deaths[deathsTold++].message);
  };
}

/* Puts a booted system and a front end together, whoever's kernel it is. */
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { UsageError } from '../abi/usage-error';
import { scheduleKeys } from '../target/key-script';
import type { Target } from '../target/target';
import { ExitStatus } from './errors';
import { runHeadless } from './headless';
import { tell, tellWithDetails } from './messages';
import type { RunOptions } from './options';
import { Output, STDOUT_PATH } from './output';
import { Records } from './records';

/** A system that stands before its first instruction. */
export interface Run {
  target: Target;
  /** The files that it was made from, which no output may replace. */
  inputs: string[];
  isGame?: boolean;
  /** Told before it starts, once nothing can be refused any more. */
  notes?: string[];
  warnings?: string[];
  /** Its score file. Closing it gives one line if anything was amiss. */
  nvram?: { close(): string | undefined };
}

/** A fork bomb whose children crash should not bury the first message. */
const MAX_DEATHS_TOLD = 20;

/** Runs it to its end, and gives the exit status. The options have passed `checkOptions`. */
export async function launch(run: Run, options: RunOptions): Promise<number> {
  const { target } = run;
  if (!options.headless) requireTerminal(options);
  scheduleKeys(target.machine, options.keys ?? []);
  const records = new Records(target, options, run.inputs);
  for (const note of run.notes ?? []) tell('note', note);
  for (const warning of run.warnings ?? []) tell('warning', warning);

  const tellNews = newsTeller(target, records);
  try {
    const signal = options.headless
      ? await withoutTerminal(target, options, records, tellNews)
      : await inTerminal(run, options);
    if (signal) return ExitStatus.Signalled + constants.signals[signal];
    return target.journal.deaths.length > 0 ? ExitStatus.ProcessKilled : ExitStatus.Success;
  } finally {
    tellNews();
    const untold = target.journal.counters.fatalFaults - MAX_DEATHS_TOLD;
    if (untold > 0) tell('error', `and ${untold} more killed`);
    const trouble = run.nvram?.close();
    if (trouble) tell('warning', trouble);
    records.close();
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

async function inTerminal({ target, isGame }: Run, options: RunOptions): Promise<NodeJS.Signals | undefined> {
  // Loaded late: a headless run needs no blessed, and a plain game no debug view.
  const { runInTerminal } = require('../terminal/session') as typeof import('../terminal/session');
  const { colors, steer = 'hold', seconds, paused = false, debug = false } = options;
  const debugging =
    debug || paused ? (require('../inspector/view') as typeof import('../inspector/view')) : undefined;
  const overlay = debugging && new debugging.DebugView(target, paused);
  return (await runInTerminal(target, { colors, steer, seconds, overlay, keepLastScreen: !isGame })).signal;
}

/** Gives a function that tells the warnings and deaths that it has not told yet. */
function newsTeller({ journal: { warnings, deaths } }: Target, records: Records): () => void {
  let [warningsTold, deathsTold] = [0, 0];
  return () => {
    const note = records.takeNote();
    if (note) tell('note', note);
    while (warningsTold < warnings.length) tellWithDetails('warning', warnings[warningsTold++]);
    while (deathsTold < Math.min(deaths.length, MAX_DEATHS_TOLD))
      tellWithDetails('error', deaths[deathsTold++].message);
  };
}

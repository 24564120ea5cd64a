/* Puts a booted system and a front end together, whoever's kernel it is. */
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { UsageError } from '../abi/usage-error';
import { scheduleKeys } from '../target/key-script';
import type { Target } from '../target/target';
import { ExitStatus } from './errors';
import { runHeadless } from './headless';
import { tell, tellWithDetails } from './messages';
import { News } from './news';
import type { RunOptions } from './options';
import { Output, refuseOverwriting, STDOUT_PATH } from './output';
import { Records } from './records';
import { SoundOutputs } from './sound';

/** A system that stands before its first instruction. */
export interface Run {
  target: Target;
  /** The files that it was made from, which no output may replace. */
  inputs: string[];
  isGame?: boolean;
  /** A student's kernel, where a crash ends everything. */
  isTheirs?: boolean;
  /** Told before it starts, once nothing can be refused any more. */
  notes?: string[];
  warnings?: string[];
  /** Told at its end. */
  closingNotes?: () => string[];
  /** Its score file. Closing it gives one line if anything was amiss. */
  nvram?: { close(): string | undefined };
}

/** Runs it to its end, and gives the exit status. The options have passed `checkOptions`. */
export async function launch(run: Run, options: RunOptions): Promise<number> {
  const { target } = run;
  if (!options.headless) requireTerminal(options);
  scheduleKeys(target.machine, options.keys ?? []);
  const otherFiles = [...run.inputs, options.trace, options.report].filter((path) => path !== undefined);
  refuseOverwriting('--wav', options.wav, otherFiles);
  const records = new Records(target, options, run.inputs);
  const sound = new SoundOutputs(target.machine, options);
  for (const note of run.notes ?? []) tell('note', note);
  for (const warning of run.warnings ?? []) tell('warning', warning);

  const news = new News(target.journal);
  try {
    const signal = options.headless
      ? await withoutTerminal(target, options, records, news)
      : await inTerminal(run, options, sound);
    if (signal) return ExitStatus.Signalled + constants.signals[signal];
    return news.deaths > 0 ? ExitStatus.ProcessKilled : ExitStatus.Success;
  } finally {
    news.tellLast();
    for (const note of run.closingNotes?.() ?? []) tellWithDetails('note', note);
    records.tellIfLarge();
    const trouble = run.nvram?.close();
    if (trouble) tell('warning', trouble);
    try {
      records.close();
    } finally {
      sound.close();
    }
  }
}

function requireTerminal({ trace }: RunOptions): void {
  if (!isatty(0) || !isatty(1)) {
    throw new UsageError(
      `${isatty(1) ? 'stdin' : 'stdout'} is not a terminal; use --headless to run without one`,
    );
  }
  const { TERM = '' } = process.env;
  if (/^(dumb|unknown)$/.test(TERM))
    throw new UsageError(`TERM=${TERM} cannot show pictures; use another terminal, or --headless`);
  if (trace === STDOUT_PATH)
    throw new UsageError('--trace - would write over the picture; name a file, or add --headless');
}

function withoutTerminal(
  target: Target,
  { seconds = Infinity }: RunOptions,
  records: Records,
  news: News,
): Promise<NodeJS.Signals | undefined> {
  const stdout = new Output(STDOUT_PATH);
  if (!records.useStdout) target.journal.onText = (text) => stdout.write(text);
  return runHeadless(target, seconds, () => {
    stdout.flush();
    records.flush();
    records.tellIfLarge();
    news.tell();
  });
}

async function inTerminal(
  { target, isGame, isTheirs }: Run,
  options: RunOptions,
  { speaker }: SoundOutputs,
): Promise<NodeJS.Signals | undefined> {
  // Loaded late: a headless run needs no blessed, and a plain game no debug view.
  const { runInTerminal } = require('../terminal/session') as typeof import('../terminal/session');
  const { colors, glyphs, maxFps, steer = 'hold', seconds, paused = false, debug = false } = options;
  const debugging =
    debug || paused ? (require('../inspector/view') as typeof import('../inspector/view')) : undefined;
  const overlay = debugging && new debugging.DebugView(target, paused);
  return (
    await runInTerminal(target, {
      colors,
      glyphs,
      maxFps,
      speaker,
      steer,
      seconds,
      overlay,
      keepLastScreen: !isGame,
      holdOnCrash: isTheirs,
    })
  ).signal;
}

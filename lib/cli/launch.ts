/* Puts a booted system and a front end together, whoever's kernel it is. */
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { UsageError } from '../abi/usage-error';
import { scheduleKeys } from '../target/key-script';
import type { Target } from '../target/target';
import type { Overlay } from '../terminal/overlay';
import type { Debugging } from './debugging';
import { ExitStatus } from './errors';
import { runHeadless } from './headless';
import { tell, tellWithDetails, writeToStderr } from './messages';
import { News } from './news';
import type { RunOptions } from './options';
import { Output, refuseOverwriting, STDOUT_PATH } from './output';
import type { Run } from './prepared-run';
import { Records } from './records';
import { SoundOutputs } from './sound';

/** Runs it to its end, and gives the exit status. The options have passed `checkOptions`. */
export async function launch(run: Run, options: RunOptions): Promise<number> {
  if (!options.headless) requireTerminal(options);
  scheduleKeys(run.target.machine, options.keys ?? []);
  const debugging = debuggingFor(run, options);
  const target = debugging?.target ?? run.target;
  const otherFiles = [...run.inputs, options.trace, options.report].filter((path) => path !== undefined);
  refuseOverwriting('--wav', options.wav, otherFiles);
  const records = new Records(target, options, run.inputs);
  const sound = new SoundOutputs(target.machine, options);
  for (const note of run.notes ?? []) tell('note', note);
  for (const warning of run.warnings ?? []) tell('warning', warning);

  const news = new News(target.journal);
  try {
    await debugging?.open();
    const signal = options.headless
      ? await withoutTerminal(target, options, records, news, debugging)
      : await inTerminal({ ...run, target }, options, sound, debugging && overlayFor(run, debugging));
    if (signal) return ExitStatus.Signalled + constants.signals[signal];
    return news.deaths > 0 ? ExitStatus.ProcessKilled : ExitStatus.Success;
  } finally {
    debugging?.close();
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

/** Loaded late, so that a run with no debugging pays nothing for it. */
function debuggingFor(run: Run, options: RunOptions): Debugging | undefined {
  const wantsView = !options.headless && (options.debug || options.paused || options.break);
  if (!wantsView && options.gdb === undefined) return undefined;
  return new (require('./debugging') as typeof import('./debugging')).Debugging(run, options);
}

function overlayFor(run: Run, debugging: Debugging): Overlay {
  if (!debugging.hasView) return debugging.statusOverlay();
  return (require('./debug-view') as typeof import('./debug-view')).openDebugView(debugging.target, run);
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
  { seconds = Infinity, gdb }: RunOptions,
  records: Records,
  news: News,
  debugging: Debugging | undefined,
): Promise<NodeJS.Signals | undefined> {
  const stdout = new Output(STDOUT_PATH);
  if (gdb === STDOUT_PATH) target.journal.onText = writeToStderr;
  else if (!records.useStdout) target.journal.onText = (text) => stdout.write(text);
  return runHeadless(target, seconds, () => {
    stdout.flush();
    records.flush();
    records.tellIfLarge();
    news.tell();
    return debugging?.whileStopped();
  });
}

async function inTerminal(
  { target, isGame, isTheirs }: Run,
  options: RunOptions,
  { speaker }: SoundOutputs,
  overlay: Overlay | undefined,
): Promise<NodeJS.Signals | undefined> {
  // Loaded late: a headless run needs no blessed.
  const { runInTerminal } = require('../terminal/session') as typeof import('../terminal/session');
  const { colors, glyphs, maxFps, steer = 'hold', seconds } = options;
  const ending = { keepLastScreen: !isGame, holdOnCrash: isTheirs };
  return (
    await runInTerminal(target, { colors, glyphs, maxFps, speaker, steer, seconds, overlay, ...ending })
  ).signal;
}

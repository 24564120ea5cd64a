/* Puts a debugger around a run, for `--debug`, `--break` and `--gdb`. Nothing else loads this. */
import { basename, dirname } from 'node:path';
import { Color, SCREEN_ROWS } from '../abi/screen';
import { UsageError } from '../abi/usage-error';
import { Debugger } from '../debugger/debugger';
import type { Program } from '../debugger/gdb/files';
import { GdbServer, HOST } from '../debugger/gdb/server';
import type { Target } from '../target/target';
import type { Overlay } from '../terminal/overlay';
import { isTypeScript, type ProgramFile } from './inputs/program-file';
import { tellWithDetails } from './messages';
import type { RunOptions } from './options';
import { STDOUT_PATH } from './output';
import { PACKAGE_ROOT } from './shipped-programs';

/** While gdb holds a headless run, signals are looked at this often. */
const DOZE_MS = 50;
const STDIO = '-';

/** What is needed of a run. */
interface Run {
  target: Target;
  inputs: string[];
  isTheirs?: boolean;
  program?: Pick<ProgramFile, 'name' | 'shipped' | 'elf'>;
}

export class Debugging {
  /** What front ends are given in place of the run's own target. */
  readonly target: Debugger;
  readonly hasView: boolean;
  private readonly server: GdbServer | undefined;
  private invitation: string[] = [];

  /** No front end may have listened to the run's journal yet. */
  constructor(
    private readonly run: Run,
    private readonly options: RunOptions,
  ) {
    const { gdb, paused, seconds, headless } = options;
    if (gdb === STDIO) requireFreeStdio(options);
    this.hasView = !headless && Boolean(options.debug || paused || options.break);
    this.target = new Debugger(run.target, { paused, lastSecond: seconds });
    for (const where of options.break ?? []) this.target.breakAt(where);
    if (gdb === undefined) return;
    this.server = new GdbServer(this.target, { program: programFor(run), hasView: this.hasView });
  }

  /** Lets gdb in, once all that follows the run is in place. */
  async open(): Promise<void> {
    const { gdb } = this.options;
    if (!this.server || gdb === undefined) return;
    if (gdb === STDIO) return void this.server.serve(process.stdin, process.stdout);
    const port = await this.server.listen(gdb).catch((error: NodeJS.ErrnoException) => {
      const problem = error.code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${error.code})`;
      throw new UsageError(`--gdb: port ${gdb} of ${HOST} ${problem}; choose another`);
    });
    this.invitation = invite(port, this.run);
    tellWithDetails('note', this.invitation.join('\n'));
  }

  /** For a headless run, which must not spin while gdb has stopped it. */
  whileStopped(): Promise<void> | undefined {
    const { server, target } = this;
    if (!server || target.running) return undefined;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, DOZE_MS);
      server.onActivity = () => target.running && (clearTimeout(timer), resolve());
    });
  }

  /** For a terminal without the debug view. It covers the machine's screen only while that waits for gdb. */
  statusOverlay(): Overlay {
    const { target, server, invitation } = this;
    return {
      get speed() {
        return target.running ? 1 : 0;
      },
      placeScreen: () => undefined,
      onFunctionKey: () => {},
      draw(canvas) {
        const { columns, rows } = canvas;
        const status =
          target.running || rows <= SCREEN_ROWS ? [] : ['Stopped by gdb. Ctrl+C here ends the run.'];
        const pieces = RegExp(`.{1,${columns}}`, 'g');
        const lines =
          server?.state === 'waiting' ? invitation.flatMap((it) => it.match(pieces) ?? []) : status;
        lines.forEach((line, i) =>
          canvas.print(0, rows - lines.length + i, line.padEnd(columns), Color.White, Color.Blue),
        );
      },
    };
  }

  close(): void {
    this.server?.close();
  }
}

function requireFreeStdio({ headless, trace, report, wav }: RunOptions): void {
  if (!headless) throw new UsageError('--gdb - takes stdin and stdout, and so needs --headless');
  if ([trace, report, wav].includes(STDOUT_PATH))
    throw new UsageError('--gdb - takes stdout; name a file for the other output');
}

/** Only a program whose ELF file the user does not have. */
function programFor({ program, isTheirs }: Run): Program | undefined {
  if (!program || (program.shipped === undefined && !isTypeScript(program.name))) return undefined;
  const name = basename(program.name)
    .replace(/\.\w+$/, '')
    .replace(/[^\w-]/g, '_');
  return { path: `/${name}.elf`, elf: program.elf, isMain: !isTheirs };
}

/** The command that attaches gdb with the right files. */
function invite(port: number, run: Run): string[] {
  const { program, inputs } = run;
  const served = programFor(run);
  const [system, user] = ['system', 'user'].map((name) => inputs.find((path) => basename(path) === name));
  const file = system ?? (served ? undefined : (program?.name ?? user));
  const extra = served ? !served.isMain && `target:${served.path}` : system && user;
  const words = ['gdb', '-q', ...(file ? [file] : [])];
  if (file && dirname(file) !== '.') words.push('-d', dirname(file));
  if (program?.shipped !== undefined) words.push('-d', PACKAGE_ROOT);
  words.push('-ex', `target remote localhost:${port}`);
  if (extra) words.push('-ex', `add-symbol-file ${/\s/.test(extra) ? `"${extra}"` : extra}`);
  const quote = (word: string): string =>
    /^[\w./@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return [`waiting for gdb on ${HOST}:${port}. In another terminal:`, `  ${words.map(quote).join(' ')}`];
}

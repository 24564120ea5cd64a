import { closeSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';

/** What happens to a terminal, and to the process that has it. */
export interface TtyListener {
  onInput(bytes: Uint8Array): void;
  /** The window may have a new size, or have been written on by another program. */
  onDisturbed(): void;
  /** A closed terminal counts as SIGHUP. */
  onSignal(signal: NodeJS.Signals): void;
  onError(error: unknown): void;
  /** The process is exiting now: only what is done at once will be done. */
  onExit(): void;
}

/** All that the session needs of the host, so that a test can stand in for it. */
export interface Tty {
  readonly env: NodeJS.ProcessEnv;
  readonly columns: number;
  readonly rows: number;
  /** Windows has no job control. */
  readonly canStop: boolean;
  /** Enters raw mode, and reports to `listener` until `close`. */
  open(listener: TtyListener): void;
  close(): void;
  /** Never blocks. Returns how many of the bytes the terminal took. */
  write(bytes: Uint8Array): number;
  /** Stops the process, as Ctrl+Z does outside raw mode. Returns when it is continued. */
  stop(): void;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGTSTP'] as const;

type Subscription = [source: NodeJS.EventEmitter, event: string, handler: (argument: never) => void];

/** The terminal on this process's standard input and output. */
export class ProcessTty implements Tty {
  readonly env = process.env;
  private readonly isWindows = process.platform === 'win32';
  readonly canStop = !this.isWindows;
  private subscriptions: Subscription[] = [];
  private listener?: TtyListener;

  constructor() {
    // For good: a terminal that has gone may fail again after `close`.
    process.stdin.on('error', () => this.hangUp());
    process.stdout.on('error', () => this.hangUp());
    // As it exits, Node resets the modes of its terminals, and aborts if one has gone and is still open.
    const terminals = [0, 1, 2].filter((fd) => isatty(fd));
    process.on('exit', () => terminals.filter((fd) => !isatty(fd)).forEach((fd) => closeSync(fd)));
  }

  /** A serial line or a bare pty has no size, and says 0. */
  get columns(): number {
    return process.stdout.columns || 80;
  }

  get rows(): number {
    return process.stdout.rows || 24;
  }

  open(listener: TtyListener): void {
    // In the background this stops the process, which signals must still be able to kill: so it comes first.
    process.stdin.setRawMode(true);
    setBlocking(false);
    this.listener = listener;
    this.subscriptions = [
      [process.stdin, 'data', (bytes: Buffer) => listener.onInput(bytes)],
      [process.stdin, 'end', () => this.hangUp()],
      [process.stdout, 'resize', () => listener.onDisturbed()],
      [process, 'SIGCONT', () => this.recover()],
      [process, 'uncaughtException', (error: unknown) => listener.onError(error)],
      [process, 'exit', () => listener.onExit()],
      ...SIGNALS.map((signal): Subscription => [process, signal, () => listener.onSignal(signal)]),
    ];
    for (const [source, event, handler] of this.subscriptions) source.on(event, handler as () => void);
    process.stdin.resume();
  }

  close(): void {
    this.listener = undefined;
    process.stdin.setRawMode(false).pause();
    setBlocking(true);
    for (const [source, event, handler] of this.subscriptions) source.off(event, handler as () => void);
  }

  write(bytes: Uint8Array): number {
    if (this.isWindows) return writeToConsole(bytes);
    try {
      return writeSync(process.stdout.fd, bytes);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return 0;
      process.nextTick(() => this.hangUp());
      return bytes.length;
    }
  }

  stop(): void {
    // The whole process group, or the shell would go on waiting for npm or npx.
    process.kill(0, 'SIGTSTP');
    refreshSize();
  }

  /** After SIGSTOP, which cannot be caught, the shell has had the terminal and put it in its own mode. */
  private recover(): void {
    process.stdin.setRawMode(false).setRawMode(true);
    refreshSize();
    this.listener?.onDisturbed();
  }

  private hangUp(): void {
    this.listener?.onSignal('SIGHUP');
  }
}

/**
 * Node makes a terminal block its writer, so a stalled one would freeze the game, keys and signals included.
 * Nothing public undoes that: opening the terminal again by name fails after `su`, and /dev/tty may be another.
 */
function setBlocking(blocking: boolean): void {
  (process.stdout as { _handle?: { setBlocking?(blocking: boolean): void } })._handle?.setBlocking?.(
    blocking,
  );
}

/** Windows reads what `writeSync` sends in its own code page. Only the stream translates from UTF-8. */
function writeToConsole(bytes: Uint8Array): number {
  if (process.stdout.writableNeedDrain) return 0;
  process.stdout.write(bytes);
  return bytes.length;
}

/** A stopped process is not told of a resize, and Node looks at the size only when it is told. */
function refreshSize(): void {
  process.kill(process.pid, 'SIGWINCH');
}

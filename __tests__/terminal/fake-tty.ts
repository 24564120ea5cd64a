import { bootKernel, type BootOptions } from '../../lib/kernel/boot';
import { runInTerminal } from '../../lib/terminal/session';
import type { SessionOptions } from '../../lib/terminal/session-options';
import type { Tty, TtyListener } from '../../lib/terminal/tty';
import { Emulator } from './emulator';

/** A terminal emulator at the far end of a link that can be slow. It needs jest's fake timers. */
export class FakeTty implements Tty {
  env: NodeJS.ProcessEnv = { TERM: 'xterm-256color' };
  readonly emulator: Emulator;
  listener?: TtyListener;
  /** All that was written, and when each picture was. */
  written = '';
  readonly pictureTimes: number[] = [];
  /** What the terminal sent while nobody was reading: the shell would get it. */
  leftForShell = '';
  canStop = true;
  answers = true;
  latency = 0;
  bytesPerSecond = Infinity;
  /** How much the buffers on the way can hold, and how much they do. */
  capacity = Infinity;
  queued = Buffer.alloc(0);
  onStop = () => {};

  constructor(
    public columns = 80,
    public rows = 25,
  ) {
    this.emulator = new Emulator(columns, rows);
    this.emulator.terminal.onData(
      (reply) => this.answers && setTimeout(() => this.type(reply), this.latency),
    );
    setInterval(() => this.deliver(this.bytesPerSecond / 50), 20);
  }

  open(listener: TtyListener): void {
    this.listener = listener;
  }

  close(): void {
    this.listener = undefined;
  }

  stop(): void {
    this.onStop();
  }

  write(bytes: Uint8Array): number {
    const taken = Buffer.from(bytes.subarray(0, this.capacity - this.queued.length));
    this.written += taken.toString();
    if (taken.includes('\x1b[?2026h')) this.pictureTimes.push(performance.now());
    this.queued = Buffer.concat([this.queued, taken]);
    if (this.bytesPerSecond === Infinity) this.deliver(Infinity);
    return taken.length;
  }

  type(text: string): void {
    if (this.listener) this.listener.onInput(Buffer.from(text));
    else this.leftForShell += text;
  }

  resize(columns: number, rows: number): void {
    Object.assign(this, { columns, rows });
    this.emulator.terminal.resize(columns, rows);
    this.listener?.onDisturbed();
  }

  picturesInLast(milliseconds: number): number {
    return this.pictureTimes.filter((time) => time > performance.now() - milliseconds).length;
  }

  private deliver(count: number): void {
    const bytes = this.queued.subarray(0, count);
    this.queued = this.queued.subarray(count);
    if (bytes.length > 0) this.emulator.print(bytes);
  }
}

export const wait = (milliseconds: number) => jest.advanceTimersByTimeAsync(milliseconds);

const running: { tty: FakeTty }[] = [];

/** Boots a program and starts a session. `outcome` is set once the session has settled. */
export function start(
  elf: Uint8Array,
  tty = new FakeTty(),
  options: Partial<SessionOptions & BootOptions> = {},
) {
  const kernel = bootKernel(elf, options);
  const session = { kernel, tty, emulator: tty.emulator, outcome: undefined as object | undefined };
  runInTerminal(kernel, { steer: 'hold', keepLastScreen: false, ...options }, tty).then(
    (result) => (session.outcome = result),
    (error) => (session.outcome = { error }),
  );
  running.push(session);
  return session;
}

/** Gives each test of the file fake timers, and ends the sessions that it leaves running. */
export function useFakeSessions(): void {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick'] }));
  afterEach(async () => {
    for (const { tty } of running.splice(0)) tty.listener?.onSignal('SIGTERM');
    await wait(10);
    jest.restoreAllMocks();
    jest.useRealTimers();
  });
}

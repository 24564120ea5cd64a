import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Emulator } from '../terminal/emulator';

const PICTURE_END = '\x1b[?2026l';

/** What a program has cost so far. */
export interface Meter {
  seconds: number;
  cpuSeconds: number;
  bytes: number;
  pictures: number;
}

/** A program in a real 80x24 pty, which util-linux's `script` opens, with an emulator at the other end. */
export class PtyProgram {
  private readonly folder = mkdtempSync(join(tmpdir(), 'zeos-bench-'));
  private readonly emulator = new Emulator(80, 24);
  private readonly script: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<unknown>;
  private bytes = 0;
  private pictures = 0;
  private firstByteAt = NaN;
  private onOutput?: (arrivedAt: number) => void;

  constructor(command: string) {
    const env = {
      PATH: process.env.PATH,
      TERM: 'xterm-256color',
      LANG: 'C.UTF-8',
      XDG_STATE_HOME: this.folder,
    };
    // The newline marks the moment of the launch.
    const line = `stty cols 80 rows 24; echo $$ > '${this.folder}/pid'; echo; exec ${command}`;
    this.script = spawn('script', ['-qfec', line, '/dev/null'], { env });
    this.closed = once(this.script, 'close');
    this.script.stdin.on('error', () => {});
    this.emulator.terminal.onData((reply) => this.type(reply));
    this.script.stdout.on('data', (chunk: Buffer) => {
      const arrivedAt = performance.now();
      this.firstByteAt ||= arrivedAt;
      this.bytes += chunk.length;
      this.pictures += chunk.toString('latin1').split(PICTURE_END).length - 1;
      this.emulator.print(chunk);
      this.onOutput?.(arrivedAt);
    });
  }

  get pid(): number {
    return Number(readFileSync(join(this.folder, 'pid'), 'utf8'));
  }

  get launchedAt(): number {
    return this.firstByteAt;
  }

  lines(): string[] {
    return this.emulator.lines();
  }

  type(text: string): void {
    this.script.stdin.write(text);
  }

  /** When the output arrived after which the window first passed `test`, unless that took too long. */
  until(test: (lines: string[]) => boolean, patienceMs: number): Promise<number | undefined> {
    return new Promise((resolve) => {
      const finish = (time?: number): void => {
        clearTimeout(timer);
        this.onOutput = undefined;
        resolve(time);
      };
      const timer = setTimeout(finish, patienceMs);
      this.onOutput = (arrivedAt) => test(this.lines()) && finish(arrivedAt);
    });
  }

  meter(): Meter {
    const tasks = `/proc/${this.pid}/task`;
    const nanoseconds = readdirSync(tasks).map((task) =>
      parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8')),
    );
    const cpuSeconds = nanoseconds.reduce((sum, time) => sum + time) / 1e9;
    return { seconds: performance.now() / 1000, cpuSeconds, bytes: this.bytes, pictures: this.pictures };
  }

  residentMegabytes(): number {
    const status = readFileSync(`/proc/${this.pid}/status`, 'utf8');
    return (Number(/VmRSS:\s*(\d+)/.exec(status)?.[1]) * 1024) / 1e6;
  }

  async close(): Promise<void> {
    if (this.script.exitCode === null) process.kill(this.pid, 'SIGKILL');
    await this.closed;
    rmSync(this.folder, { recursive: true });
  }
}

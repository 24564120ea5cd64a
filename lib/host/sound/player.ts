import { type ChildProcess, spawn } from 'node:child_process';
import { SAMPLE_RATE } from './synthesizer';

/** A program that plays the samples on its stdin, and its arguments. */
export type PlayerCommand = [program: string, ...args: string[]];

/** The players to try, in order, each with a buffer of about 30 ms. `ownPlayer` is the path of own-player.js. */
export function playerCommands(ownPlayer: string): PlayerCommand[] {
  const rate = String(SAMPLE_RATE);
  return [
    [
      'pacat',
      '--raw',
      '--format=s16le',
      '--channels=1',
      `--rate=${rate}`,
      '--latency-msec=30',
      '--client-name=zeos-galaxian',
    ],
    [process.execPath, ownPlayer],
    ['aplay', '-q', '-t', 'raw', '-f', 'S16_LE', '-c', '1', '-r', rate, '--buffer-time=40000'],
    ['play', '-q', '--buffer', '1024', '-t', 's16', '-L', '-c', '1', '-r', rate, '-'],
  ];
}

/** Why there is no use in trying a player, if there is none. A forwarded PulseAudio does reach the user. */
export function whyNoPlayer({
  SSH_CONNECTION,
  SSH_CLIENT,
  SSH_TTY,
  PULSE_SERVER,
}: NodeJS.ProcessEnv): string | undefined {
  const isRemote = (SSH_CONNECTION || SSH_CLIENT || SSH_TTY) && !PULSE_SERVER;
  return isRemote ? 'No sound over ssh: it would play on the far computer.' : undefined;
}

/** The way to the audio device. It is another process, so that nothing it prints or waits for can spoil the game. */
export class Player {
  private child?: ChildProcess;

  /** A command that is missing, or that ends by itself, is given up for the next. */
  constructor(private commands: PlayerCommand[]) {}

  get hasFailed(): boolean {
    return this.commands.length === 0;
  }

  get isOpen(): boolean {
    return this.child !== undefined;
  }

  /** Starts a player if need be. What a stalled one has no room for is dropped. */
  write(samples: Uint8Array): void {
    this.open();
    const input = this.child?.stdin;
    if (input?.writableLength === 0) input.write(samples);
  }

  close(): void {
    this.child?.stdin?.destroy();
    // Asked more gently, some would first play what they have.
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  open(): void {
    if (this.child || this.hasFailed) return;
    const [program, ...args] = this.commands[0];
    try {
      const child = (this.child = spawn(program, args, {
        stdio: ['pipe', 'ignore', 'ignore'],
        windowsHide: true,
      }));
      const onEnd = (): void => void (this.child === child && this.tryNext());
      child.on('error', onEnd).on('exit', onEnd).stdin?.on('error', onEnd);
    } catch {
      this.tryNext();
    }
  }

  private tryNext(): void {
    this.close();
    this.commands = this.commands.slice(1);
    this.open();
  }
}

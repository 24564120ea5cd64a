import { closeSync, fstatSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { isatty } from 'node:tty';
import { UsageError } from '../abi/usage-error';
import { withFile } from './errors';
import { sleep } from '../host/sleep';
import { isSameFile } from './inputs/read-file';

export const STDOUT_PATH = '-';

const BUFFER_LIMIT = 1 << 16;
const FULL_PIPE_WAIT_MS = 2;

/** A file or stdout. Writing waits for a slow reader, so that output never piles up in memory. */
export class Output {
  private readonly descriptor: number;
  private readonly name: string;
  private pending = '';
  private started = false;

  /** Finds out at once whether the file can be written, but leaves its old content until there is new. */
  constructor(
    private readonly path: string,
    mode = 0o666,
  ) {
    this.name = path === STDOUT_PATH ? 'to stdout' : path;
    this.descriptor = path === STDOUT_PATH ? 1 : withFile('write', path, () => openSync(path, 'a', mode));
  }

  /** Buffers the text until `flush`, or until there is much of it. */
  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= BUFFER_LIMIT) this.flush();
  }

  flush(): void {
    const text = this.pending;
    this.pending = '';
    if (text !== '') this.writeBytes(Buffer.from(text));
  }

  writeBytes(bytes: Uint8Array): void {
    withFile('write', this.name, () => {
      if (!this.started && this.isOwnFile()) ftruncateSync(this.descriptor);
      this.started = true;
      writeFully(this.descriptor, bytes);
    });
  }

  close(): void {
    this.writeBytes(Buffer.from(this.pending));
    this.pending = '';
    if (this.path !== STDOUT_PATH) closeSync(this.descriptor);
  }

  /** Not a device, and not where stdout or stderr is going under another name, such as /dev/stderr. */
  private isOwnFile(): boolean {
    const file = fstatSync(this.descriptor);
    const isStream = [1, 2]
      .map((stream) => fstatSync(stream))
      .some(({ dev, ino }) => dev === file.dev && ino === file.ino);
    return file.isFile() && !isStream;
  }
}

export function printOut(text: string): void {
  new Output(STDOUT_PATH).writeBytes(Buffer.from(text));
}

export function writeFully(descriptor: number, bytes: Uint8Array): void {
  // A Windows console takes raw bytes for its own code page. Only Node's streams convert them.
  if (process.platform === 'win32' && isatty(descriptor))
    return void (descriptor === 2 ? process.stderr : process.stdout).write(bytes);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      sleep(FULL_PIPE_WAIT_MS);
    }
  }
}

export function refuseOverwriting(flag: string, path: string | undefined, others: string[]): void {
  if (path === undefined || path === STDOUT_PATH) return;
  const isDevice = path.startsWith('/dev/');
  if (others.some((other) => isSameFile(path, other) || (!isDevice && resolve(path) === resolve(other)))) {
    throw new UsageError(`${flag} ${path} would write over a file that this run uses; choose another name`);
  }
}

import { closeSync, constants, fstatSync, ftruncateSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { SAMPLE_BYTES, SAMPLE_RATE, type Synthesizer } from './synthesizer';

const HEADER_BYTES = 44;
/** A size has 32 bits, and many readers take it as signed. That is 6 hours and 45 minutes. */
const MOST_SAMPLES = Math.floor((2 ** 31 - HEADER_BYTES) / SAMPLE_BYTES);
const BLOCK_SAMPLES = SAMPLE_RATE / 2;

/** The machine's sound from boot on, in machine time. The file is valid after every write, however the run ends. */
export class WavFile {
  /** A note has been written. */
  hasSound = false;
  private readonly descriptor: number;
  /** A pipe cannot be gone back in, so its header says that it is as long as can be. */
  private readonly isFile: boolean;
  private pending: Buffer[] = [];
  private samplesMade = 0;
  private samplesWritten = 0;
  private failure?: Error;

  /** Finds out at once whether the file can be written, but leaves any old content until there is new. */
  constructor(
    path: string,
    private readonly synthesizer: Synthesizer,
  ) {
    this.descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT);
    const stats = fstatSync(this.descriptor);
    this.isFile = stats.isFile();
    if (this.isFile && stats.size === 0) writeSync(this.descriptor, header(0), 0, HEADER_BYTES, 0);
  }

  get isFull(): boolean {
    return this.samplesMade === MOST_SAMPLES;
  }

  /** It runs inside a system call, so a failure is kept for `close`. Time that a debugger repeats is written once. */
  catchUp(): void {
    const { synthesizer } = this;
    while (synthesizer.due > 0 && !this.isFull && !this.failure) {
      const count = Math.min(synthesizer.due, BLOCK_SAMPLES, MOST_SAMPLES - this.samplesMade);
      this.hasSound ||= synthesizer.holdsNote;
      this.pending.push(synthesizer.render(count));
      this.samplesMade += count;
      if (this.samplesMade - this.samplesWritten >= BLOCK_SAMPLES) this.flush();
    }
  }

  /** Throws what the file system threw, now or earlier. */
  close(): void {
    this.catchUp();
    if (this.pending.length > 0 || this.samplesMade === 0) this.flush();
    closeSync(this.descriptor);
    if (this.failure) throw this.failure;
  }

  private flush(): void {
    const { descriptor, isFile } = this;
    try {
      if (this.samplesWritten === 0) {
        if (isFile) ftruncateSync(descriptor);
        writeFileSync(descriptor, header(isFile ? 0 : MOST_SAMPLES));
      }
      writeFileSync(descriptor, Buffer.concat(this.pending));
      if (isFile) writeSync(descriptor, header(this.samplesMade), 0, HEADER_BYTES, 0);
      this.samplesWritten = this.samplesMade;
    } catch (error) {
      this.failure = error as Error;
    }
    this.pending = [];
  }
}

function header(samples: number): Buffer {
  const word = (value: number): Buffer => Buffer.of(value, value >> 8);
  const long = (value: number): Buffer => Buffer.of(value, value >> 8, value >> 16, value >> 24);
  const [pcm, channels, formatBytes, dataBytes] = [1, 1, 16, samples * SAMPLE_BYTES];
  return Buffer.concat([
    ...[Buffer.from('RIFF'), long(HEADER_BYTES - 8 + dataBytes), Buffer.from('WAVE')],
    ...[Buffer.from('fmt '), long(formatBytes), word(pcm), word(channels), long(SAMPLE_RATE)],
    ...[long(SAMPLE_RATE * SAMPLE_BYTES), word(SAMPLE_BYTES), word(8 * SAMPLE_BYTES)],
    ...[Buffer.from('data'), long(dataBytes)],
  ]);
}

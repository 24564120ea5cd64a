/*
 * A program that plays the samples on its stdin, for computers that come with none, as macOS and Windows do.
 * It ends with an error if its optional package, or an audio device, is missing.
 */
import { SAMPLE_BYTES, SAMPLE_RATE } from './synthesizer';

interface AudioIo {
  createAudioOutput(settings: object, fill: (samples: Int16Array) => void): Promise<unknown>;
}

/** Not written in the `import`, so that the project builds without it. */
const PACKAGE = '@echogarden/audio-io';
const BUFFER_MS = 15;
/** Samples come a frame at a time, so a little has to be in hand. More than `most` would only be late. */
const QUEUE_MS = { toStart: 30, most: 60 };

const bytesIn = (milliseconds: number): number =>
  Math.round((milliseconds * SAMPLE_RATE) / 1000) * SAMPLE_BYTES;

let queue = Buffer.alloc(0);
let isDry = true;

function fill(samples: Int16Array): void {
  samples.fill(0);
  if (isDry && queue.length < bytesIn(QUEUE_MS.toStart)) return;
  const excess = queue.length - samples.byteLength - bytesIn(QUEUE_MS.most);
  if (excess > 0) queue = queue.subarray(excess - (excess % SAMPLE_BYTES));
  const count = Math.min(samples.length, Math.floor(queue.length / SAMPLE_BYTES));
  for (let i = 0; i < count; i++) samples[i] = queue.readInt16LE(i * SAMPLE_BYTES);
  queue = queue.subarray(count * SAMPLE_BYTES);
  isDry = count < samples.length;
}

async function main(): Promise<void> {
  const { createAudioOutput } = (await import(PACKAGE)) as AudioIo;
  await createAudioOutput({ sampleRate: SAMPLE_RATE, channelCount: 1, bufferDuration: BUFFER_MS }, fill);
  process.stdin.on('data', (bytes: Buffer) => (queue = Buffer.concat([queue, bytes])));
  process.stdin.on('end', () => process.exit());
}

void main();

import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Voice } from '../../lib/abi/sound';
import { Player, type PlayerCommand, whyNoPlayer } from '../../lib/host/sound/player';
import { Speaker } from '../../lib/host/sound/speaker';
import { SAMPLE_RATE, Synthesizer } from '../../lib/host/sound/synthesizer';
import { WavFile } from '../../lib/host/sound/wav-file';
import { Clock } from '../../lib/machine/clock';
import { Sound } from '../../lib/machine/sound';

let folder, path, machine;

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'sound-'));
  path = join(folder, 'sound.wav');
  machine = { clock: new Clock(1e6), sound: new Sound() };
});

afterEach(() => {
  jest.useRealTimers();
  fs.rmSync(folder, { recursive: true });
});

const goTo = (seconds: number) => (machine.clock.now = machine.clock.timeAt(seconds));

describe('a WAV file', () => {
  function record() {
    const wav = new WavFile(path, new Synthesizer(machine));
    machine.sound.beforeChange = () => wav.catchUp();
    return wav;
  }

  function readSamples() {
    const bytes = fs.readFileSync(path);
    expect(bytes.toString('latin1', 0, 16)).toMatch(/^RIFF[^]{4}WAVEfmt $/);
    expect([4, 24, 40].map((at) => bytes.readUInt32LE(at))).toEqual([
      bytes.length - 8,
      44_100,
      bytes.length - 44,
    ]);
    return Array.from({ length: (bytes.length - 44) / 2 }, (_, i) => bytes.readInt16LE(44 + 2 * i));
  }

  const risings = (samples: number[]) =>
    samples.filter((value, i) => value > 0 && samples[i - 1] <= 0).length;

  test.each([
    [Voice.Square1, 440, 440],
    [Voice.Square2, 5000, 5000],
    [Voice.Triangle, 55, 55],
    // A quarter of random levels are a high one after a low one.
    [Voice.Noise, 8000, 2000],
  ])('has voice %i at %i Hz, from the moment that it is set', (voice, hertz, expected) => {
    const wav = record();
    goTo(0.25);
    machine.sound.set(voice, hertz, 15);
    goTo(1.25);
    machine.sound.set(voice, hertz, 0);
    goTo(1.5);
    wav.close();
    const samples = readSamples();
    expect(samples).toHaveLength(1.5 * SAMPLE_RATE);
    expect(samples.findIndex(Boolean) / SAMPLE_RATE).toBeCloseTo(0.25, 3);
    expect(samples.findLastIndex(Boolean) / SAMPLE_RATE).toBeCloseTo(1.25, 2);
    expect(Math.abs(risings(samples) - expected)).toBeLessThanOrEqual(
      voice === Voice.Noise ? 60 : 1 + hertz / 400,
    );
  });

  test('has the same bytes however it is cut, and when a debugger repeats a stretch', () => {
    function take(stops: number[]) {
      machine = { clock: new Clock(1e6), sound: new Sound() };
      const wav = record();
      for (const voice of [0, 1, 2, 3]) machine.sound.set(voice, 300 + 777 * voice, 15);
      for (const seconds of stops) {
        goTo(seconds);
        wav.catchUp();
      }
      wav.close();
      return fs.readFileSync(path);
    }
    expect(take([0.001, 0.3333, 0.1, 0.6, 0.7]).equals(take([0.7]))).toBe(true);
  });

  test('keeps its old content until there is new, and is valid before it is closed', () => {
    fs.writeFileSync(path, 'old'.repeat(100_000));
    const wav = record();
    expect(fs.statSync(path).size).toBe(300_000);
    goTo(0.6);
    wav.catchUp();
    expect(readSamples().length).toBeGreaterThan(0);
    wav.close();
  });

  test('is valid after no time at all', () => {
    record().close();
    expect(readSamples()).toEqual([]);
  });
});

describe('the speaker', () => {
  function listen(refusal?: string) {
    jest.useFakeTimers();
    const player = {
      milliseconds: 0,
      isOpen: false,
      write(samples) {
        this.isOpen = true;
        this.milliseconds += (500 * samples.length) / SAMPLE_RATE;
      },
      open: () => (player.isOpen = true),
      close: () => (player.isOpen = false),
    };
    const speaker = new Speaker(new Synthesizer(machine), player as never, refusal);
    machine.sound.beforeChange = () => speaker.catchUp();
    /** Gives how many milliseconds of sound the player got. */
    function play(frames: number, { frameMs = 20, inRealTime = true } = {}) {
      player.milliseconds = 0;
      for (let i = 0; i < frames; i++) {
        jest.advanceTimersByTime(frameMs);
        goTo(machine.clock.seconds + frameMs / 1000);
        speaker.play(inRealTime);
      }
      return Math.round(player.milliseconds);
    }
    return { speaker, player, play };
  }

  test('starts its player at the first note, sends no long silence, and ends it after one', () => {
    const { speaker, play } = listen();
    expect([play(50), speaker.isPlaying]).toEqual([0, false]);
    machine.sound.set(0, 440, 15);
    expect([play(50), speaker.isPlaying]).toEqual([1000, true]);
    machine.sound.set(0, 0, 0);
    expect([play(50), speaker.isPlaying]).toEqual([40, true]);
    expect([play(500), speaker.isPlaying]).toEqual([0, false]);
  });

  test('keeps a player ready while a silent voice has a pitch, and lets the machine doze', () => {
    const { speaker, player, play } = listen();
    machine.sound.set(0, 440, 0);
    expect([play(600), player.isOpen, speaker.isPlaying]).toEqual([0, true, false]);
    machine.sound.set(0, 0, 0);
    expect([play(1), player.isOpen]).toEqual([0, false]);
  });

  test('drops what a stalled host has made too late', () => {
    const { play } = listen();
    machine.sound.set(0, 440, 15);
    expect(play(1, { frameMs: 900 }) + play(50)).toBeLessThanOrEqual(1050);
  });

  test('is silent in a pause, and goes on from wherever a debugger has gone', () => {
    const { play } = listen();
    machine.sound.set(0, 440, 15);
    play(100);
    play(1, { inRealTime: false });
    expect(play(50, { inRealTime: false })).toBe(0);
    goTo(0);
    expect(play(51)).toBe(1000);
  });

  test('over ssh it says so at the first note, and starts nothing', () => {
    const { speaker, player, play } = listen(whyNoPlayer({ SSH_TTY: '/dev/pts/1' }));
    machine.sound.set(0, 440, 0);
    expect([play(5), player.isOpen, speaker.trouble]).toEqual([0, false, undefined]);
    machine.sound.set(0, 440, 15);
    expect([play(5), speaker.trouble]).toEqual([0, expect.stringContaining('over ssh')]);
    expect(whyNoPlayer({ SSH_TTY: '/dev/pts/1', PULSE_SERVER: 'unix:/forwarded' })).toBeUndefined();
  });
});

describe('a player', () => {
  const missing: PlayerCommand = ['no-such-player'];
  const failing: PlayerCommand = [process.execPath, '-e', 'process.exit(1)'];

  async function feedUntil(player: Player, isDone: () => boolean) {
    while (!isDone()) {
      player.write(Buffer.from('samples'));
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  test('that is missing or fails is given up for the next', async () => {
    const copying = `process.stdin.pipe(fs.createWriteStream(process.argv[1]))`;
    const player = new Player([missing, failing, [process.execPath, '-e', copying, path]]);
    await feedUntil(player, () => Boolean(fs.statSync(path, { throwIfNoEntry: false })?.size));
    player.close();
    expect(fs.readFileSync(path, 'utf8')).toMatch(/^samples/);
    expect([player.hasFailed, player.isOpen]).toEqual([false, false]);
  });

  test('has failed when none is left', async () => {
    const player = new Player([failing, missing]);
    await feedUntil(player, () => player.hasFailed);
    expect(player.isOpen).toBe(false);
  });
});

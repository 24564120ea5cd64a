import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bootKernel } from '../../../lib/kernel/boot';
import { volatileNvram } from '../../../lib/machine/nvram';
import { parseKeyScript, scheduleKeys } from '../../../lib/target/key-script';
import { scratchFolder } from '../../support/cli';
import { builtGame } from '../../games/random-play';

describe('on the machine', () => {
  function play(keys, seconds, nvram = volatileNvram()) {
    const kernel = bootKernel(builtGame(), { nvram });
    scheduleKeys(kernel.machine, parseKeyScript(keys));
    kernel.runUntil(seconds);
    return kernel;
  }
  const isHeard = ({ machine }) => machine.sound.voices.some(({ volume }) => volume > 0);

  test('it is off at first, and then makes no call', () => {
    expect(play('0.1:+space', 2).listProcesses()[1].syscalls).not.toHaveProperty('set_voice');
  });

  test('M is remembered in word 17, and the title says so', () => {
    const nvram = volatileNvram();
    play('0.1:m', 0.2, nvram);
    expect(nvram.read(17)).toBe(1);
    expect(play('', 0.208, nvram).machine.vga.text().join()).toMatch(/M +sound is on/);
    expect(isHeard(play('0.1:space', 0.3, nvram))).toBe(true);
    play('0.1:m', 0.2, nvram);
    expect(isHeard(play('0.1:space', 0.3, nvram))).toBe(false);
  });

  test('its voices have a pitch exactly while it is on, which keeps a player ready', () => {
    const nvram = volatileNvram();
    nvram.write(17, 1);
    const isTuned = (keys) => play(keys, 0.2, nvram).machine.sound.voices.some(({ hertz }) => hertz > 0);
    expect([isTuned(''), isTuned('0.1:m')]).toEqual([true, false]);
  });

  test.each(['p', 'm', 'q'])('%s silences it within a frame', (key) => {
    const heard = [0.49, 0.52].map((seconds) => isHeard(play(`0.1:m 0.2:space 0.495:${key}`, seconds)));
    expect(heard).toEqual([true, false]);
  });
});

describe('as --wav records it', () => {
  const folder = scratchFolder();
  /** The first frame of the game. */
  const START = 0.5;
  let samples, rate;

  beforeAll(() => {
    folder.run('--headless', '--seconds', '7', '--keys', '0.1:m 0.49:space 2.49:space', '--wav', 'game.wav');
    const wav = readFileSync(join(folder.path, 'game.wav'));
    rate = wav.readUInt32LE(24);
    samples = new Int16Array(new Uint8Array(wav.subarray(44)).buffer);
  });

  const during = (from, seconds) =>
    samples.subarray(Math.round(from * rate), Math.round((from + seconds) * rate));
  const peak = (from, seconds) => Math.max(...during(from, seconds));

  /** The strongest pitch from `lowest` up, to 5 Hz. */
  function pitch(from, seconds, lowest = 400) {
    const part = during(from, seconds);
    const sum = (wave, hertz) =>
      part.reduce((total, value, i) => total + value * wave((2 * Math.PI * hertz * i) / rate), 0);
    const strengths = Array.from({ length: 400 }, (_, i) =>
      Math.hypot(sum(Math.sin, lowest + 5 * i), sum(Math.cos, lowest + 5 * i)),
    );
    return lowest + 5 * strengths.indexOf(Math.max(...strengths));
  }

  test('the start tune begins with the game, at ten notes a second', () => {
    expect(peak(START - 0.1, 0.1)).toBe(0);
    expect(peak(START, 0.02)).toBeGreaterThan(1000);
    expect([0, 1, 2, 3].map((note) => pitch(START + 0.1 * note + 0.02, 0.06))).toEqual([585, 440, 585, 700]);
  });

  test('a shot is heard in the frame that fires it, and falls', () => {
    expect(pitch(2.503, 0.013)).toBeCloseTo(2010, -2);
    expect(pitch(2.603, 0.013)).toBeCloseTo(1230, -2);
  });

  test('the full swarm throbs every 0.65 s', () => {
    expect([peak(3.24, 0.03), peak(3.29, 0.03) > 1000]).toEqual([0, true]);
    expect(pitch(3.29, 0.04, 100)).toBeCloseTo(280, -1.3);
  });

  test('a whistle falls with the first diver', () => {
    const pitches = [4.8, 5.2, 5.6].map((seconds) => pitch(seconds, 0.05));
    expect(pitches[0]).toBeGreaterThan(pitches[1] + 70);
    expect(pitches[1]).toBeGreaterThan(pitches[2] + 70);
  });
});

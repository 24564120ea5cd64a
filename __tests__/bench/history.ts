/* What going backwards costs after ten minutes of the game, and what keeping history costs meanwhile. */
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { keystrokeNamed } from '../../lib/abi/key-names';
import { FRAME_RATE } from '../../lib/abi/screen';
import { Debugger } from '../../lib/debugger/debugger';
import { bootKernel } from '../../lib/kernel/boot';
import { go } from '../debugger/support/driving';
import { builtGame } from '../games/random-play';
import { Random } from '../machine/support/random';

const MINUTES = 10;
const KEYS = ['left', 'right', 'space', 'space', 'enter'].map((name) => keystrokeNamed(name).key);
const SAMPLES = 20;
const GAME_PID = 1001;

function cpuMs(action) {
  const before = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function bytesInUse() {
  setFlagsFromString('--expose-gc');
  for (let i = 0; i < 3; i++) runInNewContext('gc')();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** As the terminal runs it: a skip and a frame for each beat, with keys in between. */
function play(target, firstBeat, beats) {
  const random = new Random(firstBeat);
  const { keyboard } = target.machine;
  for (let beat = firstBeat; beat < firstBeat + beats; beat++) {
    if (beat % 6 === 0) keyboard[random.pick(['press', 'release'])](random.pick(KEYS));
    target.skipTo(beat / FRAME_RATE);
    target.runUntilIdle((beat + 1) / FRAME_RATE);
  }
}

export function benchHistory() {
  const beats = MINUTES * 60 * FRAME_RATE;
  const plain = bootKernel(builtGame());
  const plainMs = cpuMs(() => play(plain, 0, beats));
  const debuggee = new Debugger(bootKernel(builtGame()));
  const before = bytesInUse();
  const keptMs = cpuMs(() => play(debuggee, 0, beats));
  const { bytes, startSeconds } = debuggee.history;
  const megabytes = (count) => `${(count / 1e6).toFixed(1)} MB`;
  console.log(`History after ${MINUTES} minutes of the game, from ${startSeconds.toFixed(1)} s on`);
  console.log(
    `  memory: ${megabytes(bytesInUse() - before)} measured, ${megabytes(bytes)} by its own estimate`,
  );
  console.log(`  keeping it: ${(keptMs / plainMs).toFixed(2)} times the CPU time of a plain run`);

  // Each sample is the first step back from a new moment, which is the dearest.
  const random = new Random(1);
  let beat = beats;
  for (const stride of ['instruction', 'line', 'over', 'frame']) {
    const times = Array.from({ length: SAMPLES }, () => {
      const more = 30 + random.below(120);
      debuggee.resume();
      play(debuggee, beat, more);
      beat += more;
      return cpuMs(() => go(debuggee, stride, 'backwards', GAME_PID));
    }).sort((a, b) => a - b);
    const [median, most] = [times[SAMPLES / 2], times.at(-1)].map((ms) => ms.toFixed(0));
    console.log(`  a step back by ${stride}: ${median} ms of CPU time, ${most} ms at most`);
  }
}

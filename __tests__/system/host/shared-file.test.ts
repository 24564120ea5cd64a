import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Scancode } from '../../../lib/abi/scancodes';
import { openNvramFile } from '../../../lib/host/nvram/file';
import { bootKernel } from '../../../lib/kernel/boot';
import { builtGame } from '../../games/random-play';

const RUNS = 4;
const ROUNDS = 150;

/** Keeps a record in word 0, as the game does. */
const WRITER = `
  const { openNvramFile } = require(process.argv[1]);
  const run = Number(process.argv[2]);
  for (let round = 1; round <= ${ROUNDS}; round++) {
    const nvram = openNvramFile('galaxian');
    nvram.write(0, Math.max(nvram.read(0), round * ${RUNS} + run));
    process.stdout.write(nvram.close() ?? '');
  }`.trim();

let home;
beforeEach(() => (home = fs.mkdtempSync(join(tmpdir(), 'nvram-'))));
afterEach(() => {
  jest.useRealTimers();
  fs.rmSync(home, { recursive: true });
});

test('real processes that save at once never damage the file or lose the best score', async () => {
  const module = join(__dirname, '../../../dist/lib/host/nvram/file.js');
  const env = { ...process.env, XDG_STATE_HOME: home };
  const start = (_, run) => promisify(execFile)(process.execPath, ['-e', WRITER, module, `${run}`], { env });
  const results = await Promise.all(Array.from({ length: RUNS }, start));
  const files = fs.readdirSync(join(home, 'zeos-galaxian'));
  const { words } = JSON.parse(fs.readFileSync(join(home, 'zeos-galaxian/galaxian.json'), 'utf8'));
  expect(results.map(({ stdout }) => stdout).join('')).toBe('');
  expect([files, words[0]]).toEqual([['galaxian.json'], ROUNDS * RUNS + RUNS - 1]);
}, 120_000);

test('two games that score at the same time both end up in the file, once each', () => {
  jest.useFakeTimers({ now: Date.now() });
  const open = () => openNvramFile('galaxian', { XDG_STATE_HOME: home });
  const files = [open(), open()];
  const kernels = files.map((nvram) => bootKernel(builtGame(), { nvram }));
  for (let step = 1; step <= 200; step++) {
    if (step === 3) kernels[1].machine.keyboard.press(Scancode.Left);
    for (const kernel of kernels) {
      if (step === 3) kernel.machine.keyboard.press(Scancode.Space);
      if (step === 160) kernel.machine.keyboard.release(Scancode.Space);
      kernel.runUntil(step / 20);
    }
    jest.advanceTimersByTime(50);
  }
  for (const file of files) file.close();
  const figures = (pattern) => kernels.map(({ machine }) => Number(pattern.exec(machine.vga.text()[0])[1]));
  const [best, second] = figures(/SCORE (\d+)/).sort((a, b) => b - a);
  const after = open();
  expect(second).toBeGreaterThan(0);
  expect([0, 3, 6].map((word) => after.read(word))).toEqual([best, second, 0]);
  expect(figures(/HIGH (\d+)/)).toEqual([best, best]);
});

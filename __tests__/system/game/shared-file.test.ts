import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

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

test('real processes that save at once never damage the file or lose the best score', async () => {
  const home = fs.mkdtempSync(join(tmpdir(), 'nvram-'));
  const module = join(__dirname, '../../../dist/lib/cli/nvram-file.js');
  const env = { ...process.env, XDG_STATE_HOME: home };
  const start = (_, run) => promisify(execFile)(process.execPath, ['-e', WRITER, module, `${run}`], { env });
  const results = await Promise.all(Array.from({ length: RUNS }, start));
  const files = fs.readdirSync(join(home, 'zeos-galaxian'));
  const { words } = JSON.parse(fs.readFileSync(join(home, 'zeos-galaxian/galaxian.json'), 'utf8'));
  fs.rmSync(home, { recursive: true });
  expect(results.map(({ stdout }) => stdout).join('')).toBe('');
  expect([files, words[0]]).toEqual([['galaxian.json'], ROUNDS * RUNS + RUNS - 1]);
}, 120_000);

/*
 * The folder 0.1.0 holds two programs written against that release (commit 1857f4b), and what it made: ELF files,
 * a score file, and the results of the runs in runs.json. Never make them again: a later release gets its own folder.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openNvramFile } from '../../lib/host/nvram/file';
import { bootKernel } from '../../lib/kernel/boot';
import { ROOT, scratchFolder } from '../support/cli';

const FIXTURES = join(__dirname, '0.1.0');
const { path, put, run } = scratchFolder();

const text = (folder, name) => readFileSync(join(folder, name), 'utf8');
const json = (folder, name) => JSON.parse(text(folder, name));

/** A message may gain lines after its first. */
const parse = (source) =>
  JSON.parse(source, (key, value) => (key === 'message' ? value.split('\n')[0] : value));
const events = (folder, name) => text(folder, name).trimEnd().split('\n').map(parse);

// toMatchObject lets an object gain fields, and holds everything else to the release's values.
test.each(json(FIXTURES, 'runs.json'))('$name runs as it did', ({ name, options, ...released }) => {
  const [report, trace] = [`${name}.report.json`, `${name}.trace.jsonl`];
  const records = ['--report', report, '--trace', trace];
  const { status, stdout } = run('run', join(FIXTURES, `${name}.elf`), '--headless', ...options, ...records);

  expect({ status, stdout }).toEqual(released);
  expect(json(path, report)).toMatchObject(json(FIXTURES, report));
  expect(events(path, trace)).toMatchObject(events(FIXTURES, trace));
});

test('a program that uses each export of the library and of libc sees what it saw', () => {
  const seen = execFileSync(process.execPath, [join(FIXTURES, 'uses-library.mjs')], { encoding: 'utf8' });
  expect(parse(seen)).toMatchObject(json(FIXTURES, 'uses-library.json'));
});

test("the score file opens whole, and today's game shows its best score", () => {
  const { words } = json(FIXTURES, 'galaxian.json');
  put('zeos-galaxian/galaxian.json', text(FIXTURES, 'galaxian.json'));
  const nvram = openNvramFile('galaxian', { XDG_STATE_HOME: path });
  expect(words.map((_, index) => nvram.read(index))).toEqual(words);

  const kernel = bootKernel(readFileSync(join(ROOT, 'dist/programs/galaxian/main.elf')), { nvram });
  kernel.runUntil(0.5);
  expect(kernel.machine.vga.text()[0]).toContain(`HIGH ${words[0]} `);
  expect(nvram.close()).toBeUndefined();
});

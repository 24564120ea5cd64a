import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from '../../lib';
import { ROOT, scratchFolder } from '../support/cli';
import { code, makeElf } from '../support/elf';

const { path, put } = scratchFolder();

test("the library page's example prints what its comments say", () => {
  const [, example] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/library.md'), 'utf8'));
  mkdirSync(join(path, 'node_modules'));
  symlinkSync(ROOT, join(path, 'node_modules/zeos-galaxian'), 'junction');
  const { stdout, stderr } = spawnSync(process.execPath, [put('example.js', example)], {
    cwd: path,
    encoding: 'utf8',
  });
  const promised = [...example.matchAll(/; \/\/ (.*)/g)].map(([, line]) => line + '\n');
  expect(promised).toHaveLength(2);
  expect(stderr + stdout).toBe(promised.join(''));
});

test('the library exports what that page lists, and no more', () => {
  expect(Object.keys(library).sort()).toEqual(['CompileError', 'LoadError', 'boot', 'compile']);
});

test('the library names the cause of a wrong call', () => {
  const elf = makeElf([code([0xeb, 0xfe])]);
  expect(() => library.boot('user')).toThrow("boot takes an ELF file's bytes");
  expect(() => library.boot(new Uint8Array(9))).toThrow(library.LoadError);
  expect(() => library.boot(elf, { tasks: 1 })).toThrow('tasks must be a whole number from 2');
  expect(() => library.boot(elf, { fork: 'vfork' })).toThrow('fork must be');
  expect(() => library.boot(elf).run(NaN)).toThrow('0 or more, not the number NaN');
  expect(() => library.boot(elf).run('1')).toThrow('not the string 1');
  expect(() => library.boot(elf).tap('F13')).toThrow('there is no key "F13"');
});

test('every link and picture in the manual leads to a file', () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((it) =>
    it.endsWith('.md'),
  );
  const targets = pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)].map(([, link]) =>
      join(dirname(page), link),
    ),
  );
  expect(targets.length).toBeGreaterThan(30);
  expect(targets.filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
});

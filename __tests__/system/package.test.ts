/* The package as users get it: installed somewhere else, from a tarball or from git. */
import { execFileSync, execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchFolder } from '../support/cli';

const { path, put } = scratchFolder();
const source = join(path, 'source');
const sh = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

// A copy, because packing builds, and other tests are using the build.
beforeAll(() => {
  cpSync(ROOT, source, {
    recursive: true,
    filter: (file) => !/^.(node_modules|dist|\.git)$/.test(file.slice(ROOT.length)),
  });
});

function tarball() {
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  const name = sh(source, 'npm', 'pack', '--silent').trim();
  unlinkSync(join(source, 'node_modules'));
  return join('..', 'source', name);
}

function repository() {
  sh(source, 'git', 'init', '--quiet');
  sh(source, 'git', 'add', '--all');
  sh(
    source,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return `git+${pathToFileURL(source)}`;
}

test.each([tarball, repository])(
  'installed from a %p, it plays, checks and compiles',
  (origin) => {
    const home = join(path, origin.name);
    mkdirSync(home);
    put(`${origin.name}/package.json`, '{ "type": "module" }');
    put(
      `${origin.name}/mine.ts`,
      "import { print } from 'zeos-galaxian/libc'; export function main(): void { print('mine'); }",
    );
    sh(home, 'npm', 'install', '--prefer-offline', '--no-audit', origin());
    const npx = (...args) => sh(home, 'npx', '--no-install', 'zeos-galaxian', ...args);

    expect(JSON.parse(npx('--headless', '--seconds', '3', '--report', '-')).screen[0]).toMatch(
      /SCORE 0.*HIGH \d+.* FPS/,
    );
    expect(npx('check')).toContain('10/10');
    expect(npx('run', 'mine.ts', '--headless')).toBe('mine');
    const script =
      "import { boot, compile } from 'zeos-galaxian'; const it = boot(compile('mine.ts')); it.run(1); console.log(it.output)";
    expect(sh(home, process.execPath, '--input-type=module', '-e', script)).toBe('mine\n');
  },
  600_000,
);

test('npm run dev runs from source', () => {
  expect(sh(ROOT, 'npm', 'run', '--silent', 'dev', '--', 'run', 'hello', '--headless')).toContain(
    'Hello from ZeOS',
  );
});

test('npx in a built clone does not build again, though npm 10 runs its prepare script', () => {
  const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const env = { ...process.env, npm_command: 'exec' };
  expect(execSync(scripts.prepare, { cwd: ROOT, env, encoding: 'utf8' })).toBe('');
});
